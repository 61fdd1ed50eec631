"""The real product in processes of its own: the command, the server and its worker."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return result


def living():
    """The parent of each process that has not ended, by its ID."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = (line.split() for line in listing.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def child_of(pid):
    return wait_for(lambda: [child for child, parent in living().items() if parent == pid])[0]


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    log: Path


@dataclass
class Installation:
    home: Path
    command: tuple = (sys.executable, "-P", "-m", "ramscase")
    settings: dict = field(default_factory=dict)

    @property
    def environment(self):
        # Whoever runs the tests may have a real installation set up in their shell.
        theirs = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "RAMSCASE_", "CELERY_")
        inherited = {n: v for n, v in os.environ.items() if not n.startswith(theirs)}
        return inherited | {"RAMSCASE_HOME": str(self.home / "data"), **self.settings}

    def run(self, *arguments, stdin="", status=0):
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            text=True,
            cwd=self.home,
            env=self.environment,
            timeout=300,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    def copy_demonstration(self, tmp_path_factory):
        """Loading it takes seconds, so each pytest process does that once."""
        original = Installation(tmp_path_factory.getbasetemp() / "demonstration")
        if not original.home.exists():
            original.home.mkdir()
            original.run("demo")
        shutil.copytree(original.home / "data", self.home / "data")
        return self

    @contextmanager
    def serving(self, *arguments):
        log = self.home / "server.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*self.command, "serve", "--port", "0", *arguments],
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=self.home,
                env=self.environment,
            )

        def address():
            assert process.poll() is None, log.read_text()
            return re.search(r"http://127\.0\.0\.1:\d+", log.read_text())

        try:
            yield Server(process, wait_for(address, 120)[0], log)
        finally:
            process.terminate()
            process.wait(30)
