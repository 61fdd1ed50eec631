"""A project and its members, each in a browser window of their own."""

from functools import cached_property

from playwright.sync_api import expect

from tests.browser.pages.person import Person


class Team:
    def __init__(self, site, windows, key):
        self.site, self.windows, self.key = site, windows, key
        self.manager = manager = self.log_in("manager")
        manager.page.goto("/")
        manager.press("New project")
        manager.fill({"Key": key, "Name": "Test project"})
        manager.press("Create the project")
        manager.sees("The project is created")

    @cached_property
    def engineer(self):
        return self.join("engineer")

    @cached_property
    def assessor(self):
        return self.join("assessor")

    def join(self, role):
        """The manager adds the account named after the role, creating it the first time."""
        page, passwords = self.manager.open("members/"), self.site.passwords
        form = page.locator("#add-member" if role in passwords else "#create-member")
        form.get_by_label("Role").select_option(role)
        form.get_by_label("Account").fill(role)
        self.manager.press("Add" if role in passwords else "Create", form)
        if role not in passwords:
            passwords[role] = page.locator("#first-password").inner_text()
        expect(page.get_by_label(f"Role of {role}")).to_have_value(role)
        return self.log_in(role)

    def log_in(self, account):
        page = self.windows.take()
        person = Person(page, self.key, self.site.passwords[account])
        if account in self.site.cookies:
            page.context.add_cookies(self.site.cookies[account])
        else:
            page.goto("/")
            person.fill({"Account": account, "Password": person.password})
            person.press("Log in")
            self.site.cookies[account] = page.context.cookies()
        return person
