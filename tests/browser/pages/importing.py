class ImportPage:
    """What was recognised in an uploaded file, and what importing it would do."""

    def __init__(self, person):
        self.person, self.page = person, person.page
        self.plan = self.page.locator("#plan")

    @property
    def sheets(self):
        """The header row of each sheet that will be imported."""
        fields = self.page.get_by_label("Header row of").all()
        return {
            field.get_attribute("aria-label").removeprefix("Header row of "): field.input_value()
            for field in fields
        }

    def choose_sheet(self, name):
        self.person.follow(self.page.get_by_role("checkbox", name=name, exact=True))

    def target(self, header):
        return self.page.get_by_label(f"Import {header} as", exact=True)

    def map(self, header, value):
        with self.page.expect_navigation():
            self.target(header).select_option(value)

    def confirm(self):
        self.person.press("Import", self.plan)
        self.person.sees("Imported:")

    def match(self, old, new):
        return self.page.get_by_role("checkbox", name=f"{old} → {new}", exact=True)

    def give_prefix(self, prefix):
        field = self.page.get_by_label("ID prefix")
        field.fill(prefix)
        with self.page.expect_navigation():
            field.blur()

    def archive_removed(self):
        self.person.follow(self.page.get_by_label("Archive the removed clauses"))
