// The customer's page of a round.

document.getElementById("accept-rest")?.addEventListener("click", () => {
  for (const group of document.querySelectorAll("[role=radiogroup]:not(:has(:checked))")) {
    group.querySelector("[value=accept]").click();
  }
});

// A rejection needs its reason before the form is sent.
document.addEventListener("change", ({ target }) => {
  if (target.type === "radio") target.closest("td").querySelector("textarea").required = target.value === "reject";
});
