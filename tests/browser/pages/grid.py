"""A grid, worked by mouse, keyboard and clipboard. Rows are named by ID, columns by heading."""

from contextlib import contextmanager

from playwright.sync_api import expect


class Grid:
    def __init__(self, person):
        self.person, self.page = person, person.page
        self.rows = self.page.locator("#grid tbody tr[data-handle]:not(.new)")
        self.editor = self.page.locator(".cell-editor")
        self.problems = self.page.locator("#grid-problems")
        self.status = self.page.locator("#grid-status")
        self.clash = self.page.locator("dialog#clash")
        self.headings = self.page.locator("#grid thead th[scope]").all_inner_texts()

    def row(self, ref):
        """The first row with this ID; None is the empty row at the end."""
        if ref is None:
            return self.page.locator("#grid tr.new").last
        named = self.page.locator(f'td:nth-child(2)[data-value="{ref}"]')
        return self.rows.filter(has=named).first

    def cell(self, ref, heading):
        return self.row(ref).locator("td[data-value]").nth(self.headings.index(heading))

    def select(self, ref, heading, extend=False):
        # In the corner, clear of any link in the cell.
        modifiers = ["Shift"] if extend else []
        self.cell(ref, heading).click(position={"x": 3, "y": 3}, modifiers=modifiers)

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text):
        """Key by key. Playwright alone would insert letters that a US keyboard lacks."""
        for letter in text:
            if letter.isascii():
                self.keys({"\t": "Tab", "\n": "Enter"}.get(letter, letter))
            else:
                session = self.page.context.new_cdp_session(self.page)
                event = {"type": "keyDown", "key": letter, "text": letter}
                session.send("Input.dispatchKeyEvent", event)
                session.detach()

    def enter(self, ref, heading, text):
        self.select(ref, heading)
        self.type(text[0])
        self.page.keyboard.insert_text(text[1:])
        self.keys("Enter")
        self.settle()

    def paste(self, ref, heading, text):
        self.select(ref, heading)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys("Control+v")
        self.settle()

    def copy(self):
        self.keys("Control+c")
        return self.page.evaluate("navigator.clipboard.readText()")

    def settle(self):
        expect(self.page.locator("#grid")).not_to_have_attribute("aria-busy", "true")

    @contextmanager
    def slow_server(self):
        """Saves get no answer until the block ends."""
        held, waiting = [], True
        self.page.route("**/edit/*", lambda r: held.append(r) if waiting else r.continue_())
        yield
        waiting = False
        assert held, "nothing was being saved"
        for route in held:
            route.continue_()

    def shown(self, *headings):
        table = self.rows.evaluate_all(
            "rows => rows.map(row => [...row.cells].slice(1).map(cell => cell.dataset.value))"
        )
        picked = [tuple(row[self.headings.index(one)] for one in headings) for row in table]
        return picked if len(headings) > 1 else [value for (value,) in picked]

    def stored(self, *headings):
        """What the columns hold once all is saved and the page is loaded again."""
        self.settle()
        expect(self.page.locator("#grid .unsaved")).to_have_count(0)
        self.page.reload()
        return self.shown(*headings)

    def tick(self, *refs):
        for ref in refs:
            self.row(ref).get_by_role("checkbox").check()

    def tick_all(self):
        self.page.get_by_label("Select all rows").check()

    def act(self, name):
        self.person.press(name, self.page.locator("#bulk"))

    def change_ticked(self, heading, text):
        self.page.get_by_role("button", name="Change a column").click()
        dialog = self.page.locator("dialog#change")
        dialog.get_by_role("combobox").select_option(label=heading)
        dialog.get_by_label("New value").fill(text)
        self.person.photograph("bulk-change")
        dialog.get_by_label("New value").blur()
        with self.page.expect_response("**/edit/*"):
            dialog.get_by_role("button", name="Change").click()
        self.settle()

    def filter(self, heading, text):
        field = self.page.get_by_label(f"Filter: {heading}", exact=True)
        choice = field.evaluate("field => field.tagName") == "SELECT"
        with self.page.expect_navigation():
            if choice:
                field.select_option(label=text)
            else:
                field.fill(text)
                field.press("Enter")

    def search(self, text):
        field = self.page.get_by_label("Search this table")
        field.fill(text)
        with self.page.expect_navigation():
            field.press("Enter")

    def sort(self, heading):
        self.person.press(heading, self.page.locator("#grid thead"))
