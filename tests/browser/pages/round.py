class RoundPage:
    """A round as it was sent. Rows are named by clause."""

    def __init__(self, person, number):
        person.open("rounds/")
        person.press(f"Round {number}")
        self.person = person

    def row(self, clause):
        return self.person.main.locator(f'tr[data-clause="{clause}"]')

    def reject(self, clause, comment):
        self.row(clause).get_by_label("Reject").check()
        self.row(clause).get_by_label("Comment on").fill(comment)

    def accept_the_rest(self):
        self.person.main.get_by_role("button", name="Accept the rest on this page").click()

    def sign(self, password=None):
        self.person.fill({"Your password": password or self.person.password})
        self.person.press("Record my responses")

    def export(self, name):
        self.person.main.get_by_text("Export", exact=True).click()
        return self.person.download(self.person.main.get_by_role("link", name=name))
