// What can be done to the ticked rows.

import { Suggestions } from "../suggestions.js";

const byId = (id) => document.getElementById(id);

export function wireBulk(sheet, saver) {
  const form = byId("bulk");

  sheet.table.addEventListener("change", ({ target }) => {
    if (target.id === "tick-all") return sheet.tick(sheet.rows, target.checked);
    const count = sheet.ticked.length;
    form.hidden = !count;
    byId("ticked-count").textContent = `${byId("grid-words").dataset.ticked} ${count}`;
  });

  form.addEventListener("submit", (event) => {
    if (saver.sending) {
      event.preventDefault();
      return setTimeout(() => form.requestSubmit(event.submitter), 100);
    }
    for (const old of form.querySelectorAll("[name=id]")) old.remove();
    const parts = sheet.ticked.flatMap((row) => row.dataset.handle.split(",")).map((part) => part.split(":"));
    for (const [kind, value] of parts) {
      if (kind !== event.submitter.dataset.kind) continue;
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "id", value }));
    }
  });

  const dialog = byId("change");
  const { column, value } = dialog.querySelector("form").elements;
  const suggestions = new Suggestions(value);
  sheet.columns.forEach((one, index) => {
    if (one.editor && one.key !== "ref") column.add(new Option(one.label, index));
  });
  const offer = () => {
    const { suggest, options, editor } = sheet.columns[column.value];
    suggestions.use({ url: suggest, options, several: editor === "links", strict: editor === "choice" });
  };
  column.addEventListener("change", offer);
  byId("bulk-change")?.addEventListener("click", () => {
    dialog.returnValue = value.value = "";
    offer();
    dialog.showModal();
  });
  dialog.addEventListener("close", () => {
    if (dialog.returnValue !== "apply") return;
    const at = (row) => ({ row: sheet.rows.indexOf(row), column: Number(column.value) });
    saver.set(sheet.ticked.map((row) => ({ at: at(row), text: value.value.trim() })));
  });
}
