// The scheme's editor: cells take the picked class, and names follow what is typed.

const form = document.getElementById("scheme");
const TONES = ["green", "blue", "amber", "red", "grey", "hollow"];

const showing = (key) => form.querySelectorAll(`[data-outcome="${CSS.escape(key)}"]`);

function show(element, label, tone) {
  element.textContent = label || "?";
  element.classList.remove(...TONES);
  element.classList.add(tone);
}

form.querySelector(".board")?.addEventListener("click", ({ target }) => {
  const brush = form.querySelector("[name=brush]:checked");
  if (!brush || !target.matches("button")) return;
  const sample = brush.nextElementSibling;
  target.dataset.outcome = target.previousElementSibling.value = brush.value;
  show(target, sample.textContent, TONES.find((tone) => sample.classList.contains(tone)));
  // The page then warns before it is left unsaved.
  target.dispatchEvent(new Event("input", { bubbles: true }));
});

form.addEventListener("input", ({ target }) => {
  for (const heading of form.querySelectorAll(`[data-shows="${CSS.escape(target.name)}"]`)) {
    heading.textContent = target.value || "?";
  }
  const row = target.closest("[data-class]");
  if (!row) return;
  const [label, tone] = ["label", "tone"].map((name) => row.querySelector(`[name$="-${name}"]`).value);
  for (const element of showing(row.dataset.class)) show(element, label, tone);
});

// Adding, moving and deleting load the page again; it comes back where it was.
form.addEventListener("submit", ({ submitter }) => {
  if (submitter?.value.includes(" ")) sessionStorage.place = JSON.stringify([location.pathname, "", scrollY]);
});
