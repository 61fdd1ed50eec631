class ClaimPage:
    def __init__(self, person):
        self.person = person
        self.state = person.main.locator("h1 .badge")
        self.verdict = person.main.locator(".verdict")
        self.changes = person.main.locator(".shifts")
        self.conversation = person.main.locator("#conversation")

    def comment(self, text):
        self.person.fill({"New comment": text})
        self.person.press("Post")

    def link(self, typed, ref):
        self.person.field("Find existing evidence").fill(typed)
        self.person.page.get_by_role("option", name=ref).click()
        self.person.press("Link")
