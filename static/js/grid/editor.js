// The box in which a cell is typed. It lies over the table, so rows can be redrawn beneath it.

import { Suggestions } from "../suggestions.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Editor {
  constructor(sheet, onCommit) {
    this.sheet = sheet;
    this.onCommit = onCommit;
    this.box = Object.assign(document.createElement("textarea"), { className: "cell-editor", hidden: true });
    sheet.table.after(this.box);
    this.suggestions = new Suggestions(this.box, () => this.close(true));
    window.addEventListener("resize", () => this.place());
    this.box.addEventListener("keydown", (event) => this.onKey(event));
    this.box.addEventListener("mousedown", () => (this.editing.replacing = false));
    this.box.addEventListener("blur", () => document.hasFocus() && this.close(true, false));
  }

  // `replacing` is for a key that was typed on the cell, as in a spreadsheet: arrows then leave it.
  open(replacing) {
    const at = this.sheet.active;
    const [cell, column] = [this.sheet.cell(at), this.sheet.columns[at.column]];
    if (!cell || !column.editor) return;
    const { value, hint } = cell.dataset;
    // The revision that the user is looking at, not one that arrives while they type.
    this.editing = { column, replacing, was: value, handle: cell.parentNode.dataset.handle };
    this.box.value = replacing ? "" : value || (hint ?? "");
    if (!replacing && value && column.editor === "links") this.box.value += "; ";
    this.box.ariaLabel = column.label;
    this.box.hidden = false;
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.place();
    this.box.focus();
    if (!replacing && ((column.options.length && column.editor !== "links") || !value)) this.box.select();
    this.suggestions.use({
      url: column.suggest,
      options: column.options,
      several: column.editor === "links",
      strict: ["choice", "flag"].includes(column.editor),
    });
    if (!replacing) this.suggestions.show(false);
  }

  place() {
    if (!this.editing) return;
    const frame = this.box.offsetParent;
    const cell = this.sheet.cell(this.sheet.active).getBoundingClientRect();
    const origin = frame.getBoundingClientRect();
    Object.assign(this.box.style, {
      left: `${cell.left - origin.left + frame.scrollLeft - 1}px`,
      top: `${cell.top - origin.top + frame.scrollTop - 1}px`,
      width: `${Math.max(cell.width, 120)}px`,
      minHeight: `${cell.height}px`,
    });
  }

  close(keep, refocus = true) {
    if (!this.editing) return;
    const { column, was, handle } = this.editing;
    const at = this.sheet.active;
    let text = this.box.value.trim();
    if (column.editor === "links") text = text.replace(/;$/, "");
    this.editing = null;
    if (refocus) this.sheet.cell(at).focus();
    this.box.hidden = true;
    this.suggestions.hide();
    if (keep && text !== was) this.onCommit([{ at, text, handle }]);
  }

  onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Enter" && (event.altKey || event.shiftKey)) {
      event.preventDefault();
      this.box.setRangeText("\n", this.box.selectionStart, this.box.selectionEnd, "end");
    } else if (event.key === "Enter" || event.key === "Tab") {
      event.preventDefault();
      this.close(true);
      if (event.key === "Enter") this.sheet.nextRow();
      else this.sheet.tab(event.shiftKey ? -1 : 1);
    } else if (event.key === "F2") {
      this.editing.replacing = !this.editing.replacing;
    } else if (event.key in ARROWS && this.editing.replacing && !event.defaultPrevented && !event.shiftKey) {
      event.preventDefault();
      this.close(true);
      this.sheet.move(...ARROWS[event.key]);
    } else if (event.key === "Escape") {
      this.close(false);
    }
  }
}
