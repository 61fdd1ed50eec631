// Edits on their way to the server. One stays on the page until it is saved or discarded.

import { NEW_ROW, keyOf } from "./sheet.js";

const byId = (id) => document.getElementById(id);
const words = byId("grid-words").dataset;

// Gives, for a handle from before a save, the handle with the revisions that the save made.
function follower(sent, handles) {
  const [rows, parts] = [new Map(), new Map()];
  sent.forEach(([key, edit], index) => {
    if (!handles[index]) return;
    rows.set(key, handles[index]);
    const after = handles[index].split(",");
    // One record can stand in several rows.
    edit.handle.split(",").forEach((part, place) => part !== after[place] && parts.set(part, after[place]));
  });
  const moved = (part) => parts.get(part) ?? part;
  return (handle) => (rows.get(keyOf(handle)) ?? handle).split(",").map(moved).join(",");
}

export class Saver {
  constructor(sheet) {
    this.sheet = sheet;
    // By row key: { handle, cells, errors, held }. A refused edit is held until it is corrected.
    this.unsaved = new Map();
    this.sending = null;
    this.undoable = [];
    this.problems = [];
    // Told when rows were redrawn, with a function from old handles to new.
    this.onSaved = () => {};
    byId("retry").addEventListener("click", () => {
      this.release();
      this.flush();
    });
    byId("discard").addEventListener("click", () => this.discard());
    window.addEventListener("beforeunload", (event) => this.busy && event.preventDefault());
  }

  get busy() {
    return this.sending !== null || this.unsaved.size > 0;
  }

  // Each change is { at, text }, and perhaps the handle that was seen.
  set(changes, remember = true) {
    const { sheet } = this;
    const before = [];
    for (const { at, text, handle } of changes) {
      const [cell, column] = [sheet.cell(at), sheet.columns[at.column]];
      if (!column.editor || (cell.dataset.value === text && !handle)) continue;
      const seen = handle ?? cell.parentNode.dataset.handle;
      const edit = this.unsaved.get(keyOf(seen)) ?? { handle: seen, cells: {}, errors: {} };
      this.unsaved.set(keyOf(seen), edit);
      if (edit.held) this.release();
      edit.cells[column.key] = text;
      delete edit.errors[column.key];
      if (!seen.startsWith(NEW_ROW)) before.push({ key: sheet.keyAt(at), column: at.column, text: cell.dataset.value });
    }
    if (sheet.blank && this.unsaved.has(sheet.keyAt({ row: sheet.rows.length - 1 }))) sheet.addRow();
    if (remember && before.length) this.undoable.push(before);
    this.show();
    this.flush();
  }

  undo() {
    const { sheet } = this;
    const changes = (this.undoable.pop() ?? [])
      .map(({ key, column, text }) => ({ at: { row: sheet.rows.indexOf(sheet.rowOf(key)), column }, text }))
      .filter(({ at }) => at.row >= 0);
    if (changes.length) sheet.select(changes[0].at);
    this.set(changes, false);
  }

  release() {
    for (const edit of this.unsaved.values()) edit.held = false;
    this.problems = [];
  }

  discard() {
    this.unsaved.clear();
    location.reload();
  }

  show() {
    const { sheet } = this;
    const rows = new Map(sheet.rows.map((row) => [keyOf(row.dataset.handle), row]));
    for (const [key, edit] of [...(this.sending ?? []), ...this.unsaved]) {
      const row = rows.get(key) ?? sheet.rowOf(key);
      if (!row) continue;
      sheet.columns.forEach((column, index) => {
        const cell = row.cells[index + 1];
        cell.classList.toggle("invalid", column.key in edit.errors);
        if (!(column.key in edit.cells)) return;
        cell.classList.add("unsaved");
        cell.firstChild.textContent = cell.dataset.value = edit.cells[column.key];
      });
    }
  }

  report(status) {
    const { problems } = this;
    this.sheet.table.ariaBusy = String(this.sending !== null);
    byId("grid-status").textContent = status;
    byId("grid-problems").hidden = !problems.length;
    byId("grid-problems").firstElementChild.textContent = problems.join("\n");
  }

  // The required columns that a new row still lacks.
  lacking(edit) {
    const required = edit.handle.startsWith(NEW_ROW) ? this.sheet.columns.filter((column) => column.required) : [];
    return required.filter((column) => !edit.cells[column.key]).map((column) => column.label);
  }

  async flush() {
    if (this.sending) return;
    for (const [key, edit] of this.unsaved) {
      if (key.startsWith(NEW_ROW) && !Object.values(edit.cells).some(Boolean)) this.unsaved.delete(key);
    }
    const waits = ([, edit]) => edit.held || this.lacking(edit).length > 0;
    const waiting = [...this.unsaved].filter(waits);
    const ready = [...this.unsaved].filter((entry) => !waits(entry));
    if (!ready.length) {
      const lacking = waiting.map(([, edit]) => this.lacking(edit)).find((labels) => labels.length);
      if (lacking) this.report(`${words.incomplete} ${lacking.join(", ")}`);
      return;
    }
    if (!waiting.some(([, edit]) => edit.held)) this.problems = [];
    this.unsaved = new Map(waiting);
    this.sending = ready;
    this.report(words.saving);
    const answer = await this.send(ready.map(([, edit]) => edit));
    this.sending = null;
    if ("rows" in answer) this.saved(ready, answer);
    else this.refused(ready, answer);
  }

  async send(edits) {
    const { sheet } = this;
    try {
      const response = await fetch(sheet.table.dataset.editUrl + location.search, {
        method: "POST",
        headers: { "X-CSRFToken": document.cookie.match(/csrftoken=(\w+)/)?.[1] },
        body: JSON.stringify({
          edits: edits.map(({ handle, cells }) => ({ handle, cells })),
          rows: sheet.rows.map((row) => row.dataset.handle),
          columns: sheet.columns.map((column) => column.key),
        }),
      });
      return await response.json();
    } catch {
      return { message: words.offline };
    }
  }

  saved(sent, answer) {
    const follow = follower(sent, answer.handles);
    // What was typed meanwhile follows its row to the revision that we have just made.
    this.unsaved = new Map(
      [...this.unsaved].map(([, edit]) => {
        edit.handle = follow(edit.handle);
        return [keyOf(edit.handle), edit];
      }),
    );
    this.sheet.replace(answer.rows, follow);
    const count = byId("row-count");
    count.textContent = Number(count.textContent) + sent.filter(([key]) => key.startsWith(NEW_ROW)).length;
    byId("grid-empty")?.remove();
    this.show();
    this.onSaved(follow);
    this.report(answer.message);
    this.flush();
  }

  refused(sent, answer) {
    const problems = [answer.message];
    const corrected = sent.some(([key]) => this.unsaved.has(key));
    const invalid = Boolean(answer.errors) && !answer.clash;
    sent.forEach(([key, edit], index) => {
      edit.errors = answer.errors?.[index] ?? {};
      edit.held = invalid && !corrected;
      Object.assign(edit.cells, this.unsaved.get(key)?.cells);
      const name = this.sheet.rowOf(key)?.cells[1].dataset.value;
      problems.push(...Object.values(edit.errors).map((error) => (name ? `${name} · ${error}` : error)));
    });
    // Twice, so that the rows keep the order in which they were typed.
    this.unsaved = new Map([...sent, ...this.unsaved, ...sent]);
    this.problems = [...new Set([...this.problems, ...(answer.clash ? [words.undecided] : problems)])];
    this.show();
    this.report("");
    if (answer.clash) this.ask(sent, answer);
    else if (invalid) this.flush();
  }

  ask(sent, answer) {
    const dialog = byId("clash");
    byId("clash-body").innerHTML = answer.clash;
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (!dialog.returnValue) return;
      sent.forEach(([key, edit], index) => {
        if (!answer.handles[index]) return;
        edit.handle = answer.handles[index];
        // An edit of no cell still brings the row back as it is now.
        if (dialog.returnValue === "theirs") edit.cells = {};
        this.unsaved.set(key, edit);
      });
      this.flush();
    };
    dialog.showModal();
    // Whatever the user is still typing must not press a button.
    dialog.tabIndex = -1;
    dialog.focus();
  }
}
