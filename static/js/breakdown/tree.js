// The breakdown's tree: folding, walking by keyboard, and edits sent to the items' own forms.

const tree = document.getElementById("tree");
const dialog = document.getElementById("item-dialog");
const form = dialog?.querySelector("form");
const rows = [...(tree?.tBodies[0].rows ?? [])];
const memory = JSON.parse(sessionStorage.getItem(location.pathname) ?? "{}");
const folded = new Set(memory.folded);

const parents = new Map();
const path = [];
for (const row of rows) {
  path.length = row.ariaLevel - 1;
  parents.set(row, path.at(-1));
  path.push(row);
}
const above = (row) => (parents.get(row) ? [parents.get(row), ...above(parents.get(row))] : []);

function remember(values) {
  Object.assign(memory, values, { folded: [...folded] });
  sessionStorage.setItem(location.pathname, JSON.stringify(memory));
}

function draw() {
  for (const row of rows) {
    if (row.ariaExpanded) row.ariaExpanded = !folded.has(row.dataset.ref);
    row.hidden = above(row).some((one) => folded.has(one.dataset.ref));
  }
  if (!rows.some((row) => row.tabIndex === 0 && !row.hidden) && rows.length) makeCurrent(rows[0]);
  remember({});
}

function fold(row, shut) {
  if (shut) folded.add(row.dataset.ref);
  else folded.delete(row.dataset.ref);
  draw();
}

// Only the current row and its controls are stops of the Tab key.
function makeCurrent(current) {
  for (const row of rows) {
    for (const stop of [row, ...row.querySelectorAll("a, .acts button")]) {
      stop.tabIndex = row === current ? 0 : -1;
    }
  }
}

function fill(act, row, parent) {
  const item = act === "add" ? { quantity: 1 } : row.dataset;
  for (const name of ["name", "quantity", "code", "ref", "revision"]) {
    form.elements[name].value = item[name] ?? "";
  }
  form.elements.parent.value = parent?.dataset.ref ?? "";
  form.action = item.url ?? dialog.dataset.newUrl;
  remember({ focus: row?.dataset.ref, known: rows.map((one) => one.dataset.url) });
}

function ask(act, row) {
  if (!form || (row && !row.draggable)) return;
  fill(act, row, act === "add" ? row : parents.get(row));
  const title = dialog.querySelector("h2");
  title.textContent = `${title.dataset[act]} ${act === "add" ? "" : row.dataset.name}`;
  dialog.showModal();
  const first = form.elements[act === "move" ? "parent" : "name"];
  first.focus();
  first.select();
}

const mayHold = (parent, row) =>
  row.draggable &&
  parent !== parents.get(row) &&
  (!parent || (parent.draggable && parent !== row && !above(parent).includes(row)));

function move(row, parent) {
  if (!mayHold(parent, row)) return;
  fill("move", row, parent);
  form.requestSubmit();
}

function onKey(event) {
  const row = event.target;
  if (!parents.has(row) || event.ctrlKey || event.metaKey || event.altKey) return;
  const shown = rows.filter((one) => !one.hidden);
  const at = shown.indexOf(row);
  const parent = parents.get(row);
  const elder = shown.slice(0, at).findLast((one) => parents.get(one) === parent);
  const plain = {
    ArrowDown: () => shown[at + 1]?.focus(),
    ArrowUp: () => shown[at - 1]?.focus(),
    Home: () => shown[0].focus(),
    End: () => shown.at(-1).focus(),
    ArrowLeft: () => (row.ariaExpanded === "true" ? fold(row, true) : parent?.focus()),
    ArrowRight: () => (row.ariaExpanded === "true" ? shown[at + 1].focus() : fold(row, false)),
    Enter: () => ask("edit", row),
    a: () => ask("add", row),
    m: () => ask("move", row),
  };
  const shifted = {
    ArrowRight: () => elder && move(row, elder),
    ArrowLeft: () => parent && move(row, parents.get(parent)),
  };
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const act = (event.shiftKey && shifted[key]) || plain[key];
  if (!act) return;
  event.preventDefault();
  act();
}

document.addEventListener("click", ({ target }) => {
  const act = target.closest("[data-act]")?.dataset.act;
  const row = target.closest("tbody tr") ?? undefined;
  if (act === "cancel") dialog.close();
  else if (act === "fold") fold(row, row.ariaExpanded === "true");
  else if (act?.endsWith("-all")) {
    folded.clear();
    if (act === "fold-all") for (const one of rows) if (one.ariaExpanded) folded.add(one.dataset.ref);
    draw();
  } else if (act) ask(act, row);
});

function allowDragging() {
  let dragged;
  const unmark = () => tree.querySelector(".receives")?.classList.remove("receives");
  // The heading stands for the top level.
  const parentAt = (target) => target.closest("tbody tr") ?? undefined;
  tree.addEventListener("dragstart", (event) => {
    dragged = event.target.closest?.("tr");
    event.dataTransfer.setData("text/plain", dragged?.dataset.ref ?? "");
    tree.classList.add("dragging");
  });
  tree.addEventListener("dragover", (event) => {
    unmark();
    if (!dragged || !mayHold(parentAt(event.target), dragged)) return;
    event.preventDefault();
    event.target.closest("tr")?.classList.add("receives");
  });
  tree.addEventListener("drop", (event) => {
    event.preventDefault();
    if (dragged) move(dragged, parentAt(event.target));
  });
  tree.addEventListener("dragend", () => {
    dragged = undefined;
    unmark();
    tree.classList.remove("dragging");
  });
}

if (tree) {
  tree.addEventListener("keydown", onKey);
  tree.addEventListener("focusin", ({ target }) => makeCurrent(target.closest("tr")));
  allowDragging();
  // Back from a save: go on from the item that was added, or else from the one worked on.
  const added = memory.known && rows.find((row) => !memory.known.includes(row.dataset.url));
  const current = added ?? rows.find((row) => row.dataset.ref === memory.focus);
  for (const row of above(current)) folded.delete(row.dataset.ref);
  remember({ focus: undefined, known: undefined });
  draw();
  current?.focus();
}
