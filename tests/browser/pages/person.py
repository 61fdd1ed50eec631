"""What a logged-in person can do on any page."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.pages.claim import ClaimPage
from tests.browser.pages.grid import Grid
from tests.browser.pages.importing import ImportPage


class Person:
    def __init__(self, page, key, password):
        self.page, self.key, self.password = page, key, password
        self.main = page.locator("main")

    def open(self, path=""):
        self.page.goto(f"/projects/{self.key}/{path}")
        return self.page

    def follow(self, element):
        with self.page.expect_navigation():
            element.click()

    def press(self, name, within=None):
        """A button or link that leads to another page."""
        scope = within or self.main
        button = scope.get_by_role("button", name=name, exact=True)
        self.follow(button.or_(scope.get_by_role("link", name=name, exact=True)).first)

    def field(self, label):
        return self.main.get_by_label(re.compile(rf"^\s*{re.escape(label)}", re.I)).first

    def fill(self, values):
        """By the start of each label. A path is uploaded."""
        for label, value in values.items():
            field = self.field(label)
            if isinstance(value, Path):
                field.set_input_files(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)
                field.blur()

    def save(self, values):
        self.fill(values)
        self.press("Save")

    def sees(self, text):
        expect(self.main).to_contain_text(text)

    def download(self, link):
        with self.page.expect_download() as started:
            link.click()
        return Path(started.value.path()).read_bytes()

    def grid(self, name="evidence-table", query=""):
        self.open(f"{name}/{query}")
        return Grid(self)

    def claim(self, requirement):
        """The page of a requirement's first claim."""
        self.follow(self.grid().cell(requirement, "State").get_by_role("link"))
        return ClaimPage(self)

    def upload(self, file, table="evidence-table"):
        self.open(f"{table}/import/")
        self.fill({"File": file})
        self.photograph("import-upload")
        self.press("Continue")
        return ImportPage(self)

    def review_queue(self):
        """Open everything in the queue for one decision."""
        self.open("review/").get_by_label("Select all rows").check()
        self.photograph("queue")
        self.press("Review the ticked claims")

    def sign(self, decision, comment="", password=None):
        form = self.page.locator("#decision")
        form.get_by_label("Comment").fill(comment)
        form.get_by_label("Your password").fill(password or self.password)
        self.press(decision, form)

    def export_pdf(self):
        self.open()
        self.press("Export PDF")
        self.page.wait_for_url("**/reports/", timeout=120_000)
        return self.newest_report()

    def newest_report(self):
        return self.download(self.main.locator("tbody a").first)

    def photograph(self, name):
        """With RAMSCASE_TEST_SCREENSHOTS naming a folder, keep the page at two widths there."""
        if folder := os.environ.get("RAMSCASE_TEST_SCREENSHOTS"):
            for width in (1024, 1400):
                self.page.set_viewport_size({"width": width, "height": 850})
                self.page.screenshot(path=Path(folder, f"{name}-{width}.png"))
