"""Browser windows that share no cookies. Opening one is slow, so tests pass them on."""

import re

SIZE = {"width": 1400, "height": 850}
# The browser logs every refusal as an error; a missing page or a crash is still one.
REFUSAL = re.compile(r"Failed to load resource: .* status of (400|403|409|422)")


class Windows:
    def __init__(self, browser, address):
        self.browser, self.address = browser, address
        self.idle, self.taken, self.errors = [], [], []

    def take(self):
        self.taken.append(self.idle.pop() if self.idle else self._open())
        return self.taken[-1]

    def _open(self):
        clipboard = ["clipboard-read", "clipboard-write"]
        page = self.browser.new_page(base_url=self.address, viewport=SIZE, permissions=clipboard)
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("console", self._heard)
        return page

    def _heard(self, message):
        if message.type == "error" and not REFUSAL.match(message.text):
            self.errors.append(f"{message.text} at {message.location['url']}")

    def clear(self):
        """Log everyone out, and give the errors that the pages reported."""
        for page in self.taken:
            page.goto("about:blank")
            page.unroute_all()
            page.set_viewport_size(SIZE)
            page.context.clear_cookies()
        errors = self.errors
        self.idle, self.taken, self.errors = self.idle + self.taken, [], []
        return errors
