// The grid's rows and cells, the selected block and the ticked rows.

export const NEW_ROW = "new";

// A handle names a row's records with their revisions; a key names them without.
export const keyOf = (handle) => handle.replace(/:\d+(?=,|$)/g, "");

export class Sheet {
  constructor(table, columns) {
    this.table = table;
    this.body = table.tBodies[0];
    this.columns = columns;
    this.active = this.anchor = { row: 0, column: 0 };
    this.added = 0;
    this.index();
  }

  index() {
    this.rows = [...this.body.querySelectorAll("tr[data-handle]")];
    const cut = [...this.body.querySelectorAll("td > div")].filter((box) => box.scrollHeight > box.clientHeight + 1);
    for (const box of cut) box.parentNode.classList.add("long");
    this.paint();
  }

  cell({ row, column }) {
    return this.rows[row]?.cells[column + 1];
  }

  position(cell) {
    return { row: this.rows.indexOf(cell.parentNode), column: cell.cellIndex - 1 };
  }

  rowOf(key) {
    return this.rows.find((row) => keyOf(row.dataset.handle) === key);
  }

  get takesRows() {
    return this.rows.at(-1)?.dataset.handle.startsWith(NEW_ROW) ?? false;
  }

  // A further empty row, for a pasted block that runs past the end.
  addRow(handle = `${NEW_ROW}-${++this.added}`) {
    const row = this.rows.at(-1).cloneNode(true);
    row.dataset.handle = handle;
    for (const cell of [...row.cells].slice(1)) {
      cell.className = cell.dataset.value = cell.firstChild.textContent = "";
    }
    this.body.append(row);
    this.rows.push(row);
    return row;
  }

  replace(html) {
    const focused = this.body.contains(document.activeElement);
    const ticked = new Set(this.ticked.map((row) => this.rows.indexOf(row)));
    this.body.innerHTML = html;
    this.index();
    this.tick([...ticked].map((index) => this.rows[index]), true);
    if (focused) this.cell(this.active)?.focus({ preventScroll: true });
  }

  select({ row, column }, extend = false) {
    const within = (value, count) => Math.max(0, Math.min(value, count - 1));
    this.active = { row: within(row, this.rows.length), column: within(column, this.columns.length) };
    if (!extend) this.anchor = this.active;
    this.paint();
    this.cell(this.active)?.focus();
  }

  move(down, right, extend = false) {
    this.select({ row: this.active.row + down, column: this.active.column + right }, extend);
  }

  // The selected positions, row by row.
  get block() {
    const span = (one, other) => Array.from({ length: Math.abs(one - other) + 1 }, (_, n) => Math.min(one, other) + n);
    const columns = span(this.active.column, this.anchor.column);
    return span(this.active.row, this.anchor.row).map((row) => columns.map((column) => ({ row, column })));
  }

  paint() {
    for (const cell of this.body.querySelectorAll("[aria-selected]")) cell.removeAttribute("aria-selected");
    const block = this.block.flat();
    if (block.length > 1) for (const at of block) this.cell(at)?.setAttribute("aria-selected", "true");
    const active = this.cell(this.active);
    for (const cell of this.body.querySelectorAll("td[tabindex='0']")) cell.tabIndex = -1;
    if (active) active.tabIndex = 0;
  }

  get ticked() {
    return this.rows.filter((row) => row.querySelector(".tick :checked"));
  }

  tick(rows, on) {
    for (const row of rows) {
      const box = row?.querySelector(".tick input");
      if (box) box.checked = on;
    }
    this.table.dispatchEvent(new Event("change"));
  }
}
