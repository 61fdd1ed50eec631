"""One real server and one Chromium for each test process; a fresh project for each test."""

import os
import shlex
import shutil
from itertools import count

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.pages.site import Site
from tests.browser.pages.team import Team
from tests.browser.pages.windows import Windows
from tests.support.installation import Installation

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
NUMBERS = count(1)


@pytest.fixture(scope="session")
def chromium_path():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("chromium is not on PATH (Debian: chromium)")
    return path


# Playwright runs an event loop, inside which Django refuses the other tests their database.
@pytest.fixture(scope="module")
def windows(chromium_path, site):
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path, args=QUIET)
        yield Windows(browser, site.server.address)
        browser.close()


@pytest.fixture(scope="session")
def site(chromium_path, tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("site"))
    if command := os.environ.get("RAMSCASE_TEST_COMMAND"):
        installation.command = tuple(shlex.split(command))
    password = installation.run("user", "create", "manager", "--admin").stdout.strip()
    with installation.serving() as server:
        yield Site(installation, server, {"manager": password})


@pytest.fixture
def team(site, windows):
    """A new project with its manager. Others join when the test first names them."""
    logged = len(site.server.log.read_text())
    yield Team(site, windows, f"P{next(NUMBERS)}")
    assert windows.clear() == []
    assert "Traceback" not in site.server.log.read_text()[logged:]


@pytest.fixture
def grid(team):
    """The evidence table with three requirements and no claim."""
    grid = team.manager.grid()
    grid.paste(None, "ID", "1\tIt shall open.\n2\tIt shall close.\n3\tIt shall lock.")
    return grid
