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
    this.blank = this.body.querySelector("tr.new")?.cloneNode(true);
    this.index();
    this.paint();
  }

  index() {
    this.rows = [...this.body.querySelectorAll("tr[data-handle]")];
    const cut = [...this.body.querySelectorAll("td > div")].filter((box) => box.scrollHeight > box.clientHeight + 1);
    for (const box of cut) box.parentNode.classList.add("long");
  }

  cell({ row, column }) {
    return this.rows[row]?.cells[column + 1];
  }

  position(cell) {
    return { row: this.rows.indexOf(cell.parentNode), column: cell.cellIndex - 1 };
  }

  keyAt({ row }) {
    return keyOf(this.rows[row].dataset.handle);
  }

  // A row keeps answering to its key when a record is added beside its first one.
  rowOf(key) {
    const keys = this.rows.map((row) => keyOf(row.dataset.handle));
    return this.rows[keys.indexOf(key)] ?? this.rows[keys.findIndex((one) => one.startsWith(`${key},`))];
  }

  get newRows() {
    return this.rows.filter((row) => row.dataset.handle.startsWith(NEW_ROW));
  }

  addRow() {
    const row = this.blank.cloneNode(true);
    row.dataset.handle = `${NEW_ROW}-${++this.added}`;
    this.body.append(row);
    this.rows.push(row);
  }

  // The selection and the ticks stay with their records; rows not yet saved stay at the end.
  replace(html, follow) {
    const focused = this.body.contains(document.activeElement);
    const [before, ticked] = [this.rows, this.ticked];
    const pending = this.newRows.filter((row) => follow(row.dataset.handle).startsWith(NEW_ROW));
    this.body.innerHTML = html;
    this.body.append(...pending);
    this.index();
    const now = (row) => this.rowOf(keyOf(follow(row.dataset.handle)));
    [this.active, this.anchor] = [this.active, this.anchor].map(({ row, column }) => {
      const found = this.rows.indexOf(now(before[row]));
      return { row: found < 0 ? Math.min(row, this.rows.length - 1) : found, column };
    });
    this.paint();
    this.tick(ticked.map(now), true);
    if (focused) this.cell(this.active)?.focus({ preventScroll: true });
  }

  select({ row, column }, extend = false, reveal = true) {
    const within = (value, count) => Math.max(0, Math.min(value, count - 1));
    this.active = { row: within(row, this.rows.length), column: within(column, this.columns.length) };
    if (!extend) this.anchor = this.active;
    this.tabbedFrom = null;
    this.paint();
    this.cell(this.active)?.focus({ preventScroll: true });
    if (reveal) this.cell(this.active)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  move(down, right, extend = false) {
    this.select({ row: this.active.row + down, column: this.active.column + right }, extend);
  }

  selectAll() {
    this.active = { row: 0, column: 0 };
    this.anchor = { row: Math.max(0, this.rows.length - this.newRows.length - 1), column: this.columns.length - 1 };
    this.paint();
    this.cell(this.active).focus({ preventScroll: true });
  }

  tab(right) {
    const from = this.tabbedFrom ?? this.active.column;
    this.move(0, right);
    this.tabbedFrom = from;
  }

  // As in a spreadsheet, a row that was tabbed through is followed by the start of the next.
  nextRow() {
    this.select({ row: this.active.row + 1, column: this.tabbedFrom ?? this.active.column });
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
