// The grid's mouse, keys and clipboard.

import { wireBulk } from "./bulk.js";
import { formatBlock, parseBlock } from "./clipboard.js";
import { Editor } from "./editor.js";
import { Saver } from "./saving.js";
import { Sheet } from "./sheet.js";

const PAGE_ROWS = 10;
const words = document.getElementById("grid-words").dataset;
const columns = JSON.parse(document.getElementById("grid-columns").textContent);
const sheet = new Sheet(document.getElementById("grid"), columns);
const saver = new Saver(sheet);
const editor = new Editor(sheet, (changes) => saver.set(changes));
wireBulk(sheet, saver);

saver.onSaved = (follow) => {
  const { editing } = editor;
  if (editing) editing.handle = follow(editing.handle);
  editor.place();
};

const cellOf = (event) => event.target.closest("td[data-value]");
const valueAt = (at) => sheet.cell(at).dataset.value;
const fill = (text) => saver.set(sheet.block.flat().map((at) => ({ at, text })));

let dragging = false;
sheet.body.addEventListener("mousedown", (event) => {
  const cell = cellOf(event);
  if (!cell || event.button || event.target.closest("a")) return;
  editor.close(true, false);
  // Scrolling now would bring another cell under the pointer.
  sheet.select(sheet.position(cell), event.shiftKey, false);
  dragging = true;
});
sheet.body.addEventListener("mouseover", (event) => {
  if (dragging && event.buttons === 1 && cellOf(event)) sheet.select(sheet.position(cellOf(event)), true, false);
});
document.addEventListener("mouseup", () => (dragging = false));
sheet.body.addEventListener("dblclick", (event) => cellOf(event) && editor.open(false));

function fillDown() {
  const [first, ...rest] = sheet.block;
  const source = (at) => ({ row: rest.length ? first[0].row : Math.max(0, at.row - 1), column: at.column });
  saver.set((rest.length ? rest.flat() : first).map((at) => ({ at, text: valueAt(source(at)) })));
}

function tickSelected() {
  const rows = sheet.block.map(([at]) => sheet.rows[at.row]);
  sheet.tick(rows, !sheet.ticked.includes(rows[0]));
}

function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey }) {
  // AltGr, which many keyboards need for letters, arrives as Ctrl with Alt.
  const command = (ctrlKey && !altKey) || metaKey;
  const far = command ? 1e6 : 1;
  const step = {
    ArrowUp: [-far, 0],
    ArrowDown: [far, 0],
    ArrowLeft: [0, -far],
    ArrowRight: [0, far],
    PageUp: [-PAGE_ROWS, 0],
    PageDown: [PAGE_ROWS, 0],
    Home: [command ? -far : 0, -1e6],
    End: [command ? far : 0, 1e6],
  }[key];
  if (step && !altKey) return () => sheet.move(...step, shiftKey);
  if (command) {
    return {
      Enter: () => sheet.cell(sheet.active).querySelector("a")?.click(),
      a: () => sheet.selectAll(),
      d: fillDown,
      z: () => saver.undo(),
    }[key.length === 1 && !shiftKey ? key.toLowerCase() : key];
  }
  return {
    Tab: () => sheet.tab(shiftKey ? -1 : 1),
    Enter: () => editor.open(false),
    F2: () => editor.open(false),
    Delete: () => fill(""),
    Backspace: () => fill(""),
    Escape: () => document.querySelector("#bulk:not([hidden]) button, footer :is(a, summary)").focus(),
    " ": tickSelected,
  }[key];
}

sheet.body.addEventListener("keydown", (event) => {
  if (event.target !== sheet.cell(sheet.active)) return;
  const action = actionFor(event);
  const letter = event.key.length === 1 || ["Dead", "Process"].includes(event.key);
  if (action) {
    event.preventDefault();
    action();
  } else if (letter && !event.metaKey && (!event.ctrlKey || event.altKey)) {
    editor.open(true);
  }
});

function paste(rows) {
  if (rows.length === 1 && rows[0].length === 1) return fill(rows[0][0]);
  const [[start]] = sheet.block;
  const end = start.row + rows.length;
  const width = Math.max(...rows.map((row) => row.findLastIndex(Boolean) + 1));
  if (start.column + width > columns.length) return saver.report(words.tooWide);
  const existing = sheet.rows.length - sheet.newRows.length;
  const overlaps = start.row < existing && sheet.table.dataset.morePages;
  if (end > existing && (!sheet.blank || overlaps)) return saver.report(words.tooLong);
  while (sheet.rows.length < end) sheet.addRow();
  const changes = rows.flatMap((row, down) =>
    row.map((text, right) => ({ at: { row: start.row + down, column: start.column + right }, text })),
  );
  saver.set(changes.filter(({ at }) => at.column < columns.length));
}

const inGrid = () => document.activeElement === sheet.cell(sheet.active);
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!inGrid() || !text) return;
  event.preventDefault();
  paste(parseBlock(text));
});
function copy(event) {
  if (!inGrid()) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", formatBlock(sheet.block.map((row) => row.map(valueAt))));
  if (event.type === "cut") fill("");
}
document.addEventListener("copy", copy);
document.addEventListener("cut", copy);
