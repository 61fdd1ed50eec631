// Small behaviours that any page can ask for with a data attribute.

import { Suggestions } from "./suggestions.js";

const POLL_MS = 700;

for (const input of document.querySelectorAll("input[data-suggest], input[data-options]")) {
  new Suggestions(input).use({
    url: input.dataset.suggest,
    options: input.dataset.options?.split("|"),
    several: "several" in input.dataset,
  });
}

let typed = document.querySelector('[data-guard="dirty"]') !== null;
document.addEventListener("input", () => (typed = true));

// A control that submits its form is found again where it was.
const [path, control, top] = JSON.parse(sessionStorage.place ?? "[]");
sessionStorage.removeItem("place");
if (path === location.pathname) {
  scrollTo(0, top);
  document.getElementsByName(control)[0]?.focus({ preventScroll: true });
}

document.addEventListener("change", ({ target }) => {
  if ("submits" in target.dataset) {
    sessionStorage.place = JSON.stringify([location.pathname, target.name, scrollY]);
    target.form.requestSubmit();
  }
  if (target.dataset.ticks) {
    for (const box of target.form.querySelectorAll(`[name="${target.dataset.ticks}"]`)) {
      box.checked = target.checked;
    }
  }
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-leaves]")) typed = false;
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(target) || target.closest("a")) menu.open = false;
  }
});

// Not form.method: a field named "method" takes that property's place.
const methodOf = (form) => form.getAttribute("method") ?? "get";

// Empty filters stay out of the address.
document.addEventListener("formdata", ({ target, formData }) => {
  if (methodOf(target) !== "get") return;
  const filled = [...formData].filter(([, value]) => value !== "");
  for (const name of new Set(formData.keys())) formData.delete(name);
  for (const [name, value] of filled) formData.append(name, value);
});

// A second click on a slow form must not send it twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (methodOf(form) !== "post" || event.defaultPrevented) return;
  if (form.dataset.sent > Date.now() - 3000) event.preventDefault();
  form.dataset.sent = Date.now();
  typed = false;
});

if (document.querySelector("[data-guard]")) {
  window.addEventListener("beforeunload", (event) => typed && event.preventDefault());
}
document.querySelector(".control:has(.error) :is(input, select, textarea)")?.focus();

// An element with data-live is fetched again until it is no longer live; then the page reloads.
async function poll() {
  const live = [...document.querySelectorAll("[data-live]")];
  if (!live.length) return;
  try {
    const response = await fetch(location.href, { headers: { "X-Live": "1" } });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const element of live) {
      const next = fresh.getElementById(element.id);
      if (next && "live" in next.dataset) element.replaceWith(next);
      else if (!typed) return location.reload();
    }
  } catch {
    // The server may be restarting.
  }
  setTimeout(poll, POLL_MS);
}
setTimeout(poll, POLL_MS / 2);
