// Edits on their way to the server. One stays on the page until it is saved or discarded.

import { NEW_ROW, keyOf } from "./sheet.js";

const byId = (id) => document.getElementById(id);
const words = byId("grid-words").dataset;

export class Saver {
  constructor(sheet) {
    this.sheet = sheet;
    // By row key: { handle, cells, errors }.
    this.unsaved = new Map();
    this.sending = null;
    this.undoable = [];
    // Told when rows were redrawn, with the new handles of those just saved.
    this.onSaved = () => {};
    byId("retry").addEventListener("click", () => this.flush());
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
      edit.cells[column.key] = text;
      if (!seen.startsWith(NEW_ROW)) before.push({ at, text: cell.dataset.value });
    }
    if (remember && before.length) this.undoable.push(before);
    this.show();
    this.flush();
  }

  undo() {
    this.set(this.undoable.pop() ?? [], false);
  }

  discard() {
    this.unsaved.clear();
    location.reload();
  }

  show() {
    const { sheet } = this;
    const rows = new Map(sheet.rows.map((row) => [keyOf(row.dataset.handle), row]));
    for (const [key, edit] of [...(this.sending ?? []), ...this.unsaved]) {
      const row = rows.get(key) ?? (key.startsWith(NEW_ROW) && sheet.addRow(key));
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

  report(status, problems = []) {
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
    const waiting = [...this.unsaved].filter(([, edit]) => this.lacking(edit).length);
    const ready = [...this.unsaved].filter(([, edit]) => !this.lacking(edit).length);
    if (!ready.length) {
      if (waiting.length) this.report(`${words.incomplete} ${this.lacking(waiting[0][1]).join(", ")}`);
      return;
    }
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
    const moved = new Map(sent.map(([key], index) => [key, answer.handles[index]]).filter(([, handle]) => handle));
    // What was typed meanwhile follows its row to the revision that we have just made.
    this.unsaved = new Map(
      [...this.unsaved].map(([key, edit]) => {
        edit.handle = moved.get(key) ?? edit.handle;
        return [keyOf(edit.handle), edit];
      }),
    );
    this.sheet.replace(answer.rows);
    byId("grid-empty")?.remove();
    this.show();
    this.onSaved(moved);
    this.report(answer.message);
    this.flush();
  }

  refused(sent, answer) {
    const problems = [answer.message];
    const typedMeanwhile = this.unsaved.size > 0 && sent.some(([key]) => this.unsaved.has(key));
    sent.forEach(([key, edit], index) => {
      edit.errors = answer.errors?.[index] ?? {};
      Object.assign(edit.cells, this.unsaved.get(key)?.cells);
      this.unsaved.set(key, edit);
      const name = this.sheet.rowOf(key)?.cells[1].dataset.value;
      problems.push(...Object.values(edit.errors).map((error) => (name ? `${name} · ${error}` : error)));
    });
    this.show();
    this.report("", answer.clash ? [words.undecided] : problems);
    if (answer.clash) this.ask(sent, answer);
    else if (typedMeanwhile) this.flush();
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
