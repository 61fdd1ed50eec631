"""A wheel and a git URL, each installed in an environment that cannot see the checkout."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support.installation import CHECKOUT, Installation


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def wheel(folder):
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=CHECKOUT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """Of the files as they are now, committed or not."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ("git", f"--git-dir={folder / 'source.git'}", f"--work-tree={CHECKOUT}")
    call("git", "init", "--bare", "source.git", cwd=folder)
    call(*git, "add", "--all", cwd=CHECKOUT)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    call(*git, *author, "commit", "--no-gpg-sign", "--no-verify", "-m", "All", cwd=CHECKOUT)
    return f"git+{(folder / 'source.git').as_uri()}"


def install(source, folder):
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv/bin/python"
    # Borrowed, not downloaded. The .pth file there that names the checkout is not followed.
    packages = next(folder.glob("venv/lib/python*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed")
    call(python, "-m", "pip", "install", *offline, source, cwd=folder)
    where = "import apps, ramscase; print(apps.__file__); print(ramscase.__file__)"
    for path in call(python, "-c", where, cwd=folder).splitlines():
        assert path.startswith(str(packages))
    return Installation(folder, (str(folder / "venv/bin/ramscase"),))


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
        return response.read()


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installs_and_runs_outside_the_checkout(source, tmp_path):
    installed = install(source(tmp_path), tmp_path)
    with installed.serving("--demo") as server:
        linked = re.findall(r'"(/static/[^"]+)"', fetch(server.address).decode())
        fonts = []
        for url in (server.address + path for path in linked):
            content = fetch(url)
            if url.endswith(".css"):
                named = re.findall(r'url\("?([^")]+\.(?:ttf|woff2?))', content.decode())
                fonts += [fetch(urljoin(url, name)) for name in named]
        assert fonts
    assert json.loads(installed.run("status", "--project", "DOOR", "--json").stdout)["covered"]
    installed.run("report", "dependability-case", "--project", "DOOR", "-o", "case.pdf")
    assert (tmp_path / "case.pdf").read_bytes().startswith(b"%PDF")
