// A list under a text input that narrows as the user types: fixed options, or a search.

let count = 0;

export class Suggestions {
  constructor(input, onPick = () => {}) {
    this.input = input;
    this.onPick = onPick;
    this.source = {};
    this.asked = 0;
    this.list = Object.assign(document.createElement("div"), {
      id: `options-${++count}`,
      className: "options",
      role: "listbox",
      popover: "manual",
    });
    (input.closest("dialog") ?? document.body).append(this.list);
    input.setAttribute("aria-controls", this.list.id);
    input.setAttribute("aria-autocomplete", "list");
    input.addEventListener("input", () => {
      this.typing = true;
      this.show(true);
    });
    input.addEventListener("click", () => this.show(false));
    input.addEventListener("blur", () => {
      this.typing = false;
      this.hide();
    });
    input.addEventListener("keydown", (event) => this.onKey(event));
    window.addEventListener("scroll", () => this.open && this.place(), true);
    window.addEventListener("resize", () => this.open && this.place());
    this.list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      const option = event.target.closest("[role=option]");
      if (option) {
        this.pick(option);
        if (!this.source.several) this.onPick();
      }
    });
  }

  // With `strict`, only an option is a valid value, so the first match is preselected.
  use(source) {
    this.source = source;
    this.hide();
  }

  get open() {
    return this.list.matches(":popover-open");
  }

  get word() {
    return (this.source.several ? this.input.value.split(";").pop() : this.input.value).trim();
  }

  async find(word) {
    const { url, options = [] } = this.source;
    if (url) {
      const response = await fetch(`${url}?q=${encodeURIComponent(word)}`);
      return (await response.json()).options;
    }
    const wanted = word.toLowerCase();
    const place = (value) => (value.toLowerCase() === wanted ? -0.5 : value.toLowerCase().indexOf(wanted));
    return options
      .filter((value) => place(value) !== -1)
      .sort((one, other) => place(one) - place(other))
      .map((value) => ({ value }));
  }

  async show(narrowed) {
    const asked = ++this.asked;
    const word = narrowed ? this.word : "";
    const found = await this.find(word).catch(() => []);
    if (asked !== this.asked || document.activeElement !== this.input) return;
    if (!found.length) return this.hide();
    this.list.replaceChildren(...found.map((option, index) => this.element(option, index)));
    if (!this.open) this.list.showPopover();
    this.place();
    this.mark(this.source.strict && word ? this.list.firstChild : null);
  }

  element({ value, note = "" }, index) {
    const option = Object.assign(document.createElement("div"), {
      id: `${this.list.id}-${index}`,
      role: "option",
    });
    option.dataset.value = value;
    option.append(value, Object.assign(document.createElement("span"), { textContent: note }));
    return option;
  }

  place() {
    const box = this.input.getBoundingClientRect();
    const { offsetWidth, offsetHeight, style } = this.list;
    const fits = box.bottom + offsetHeight < innerHeight;
    style.left = `${Math.max(0, Math.min(box.left, innerWidth - offsetWidth - 8))}px`;
    style.top = `${fits ? box.bottom + 2 : box.top - offsetHeight - 2}px`;
  }

  hide() {
    this.asked++;
    this.mark(null);
    if (this.open) this.list.hidePopover();
  }

  mark(option) {
    this.marked?.removeAttribute("aria-selected");
    this.marked = option;
    option?.setAttribute("aria-selected", "true");
    option?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", option?.id ?? "");
  }

  pick(option) {
    const parts = this.source.several ? this.input.value.split(";").map((part) => part.trim()) : [""];
    // The pick completes a word that is being typed, and is added to finished ones.
    if (this.typing) parts.pop();
    this.typing = false;
    this.input.value = [...new Set([...parts, option.dataset.value])].filter(Boolean).join("; ");
    this.hide();
  }

  onKey(event) {
    if (!this.open) {
      if (event.key === "ArrowDown" && (this.source.url || this.source.options?.length)) this.show(false);
      return;
    }
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const down = event.key === "ArrowDown";
      const next = down ? this.marked?.nextSibling : this.marked?.previousSibling;
      this.mark(next ?? (down ? this.list.firstChild : this.list.lastChild));
    } else if ((event.key === "Enter" || event.key === "Tab") && this.marked) {
      if (event.key === "Enter") event.preventDefault();
      this.pick(this.marked);
    } else if (event.key === "Escape") {
      event.preventDefault();
      this.hide();
    }
  }
}
