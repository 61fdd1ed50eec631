"""The Celery worker that `serve` keeps beside the web server."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from ramscase.cli.base import note

COMMAND = [
    # Celery's warning recommends an option that `serve` lacks, so `serve` gives its own.
    *(sys.executable, "-P", "-W", "ignore:You're running the worker with superuser"),
    *("-m", "celery", "--quiet", "--app", "ramscase.celery", "worker"),
    # Threads, because heavy jobs get a process of their own anyway.
    *("--pool", "threads", "--concurrency", "4", "--loglevel", "WARNING"),
    *("--without-gossip", "--without-mingle", "--without-heartbeat"),
]
GRACE_SECONDS = 3


class Worker:
    """Started again if it dies, and stopped with all that it started when the block is left."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self._stopping = threading.Event()
        self._keeper = threading.Thread(target=self._keep, daemon=True)

    def __enter__(self) -> None:
        self._keeper.start()

    def __exit__(self, *_: object) -> None:
        for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(stop, signal.SIG_IGN)
        self._stopping.set()
        self._keeper.join()

    def _keep(self) -> None:
        ours = {"RAMSCASE_HOME": str(self._home), "RAMSCASE_SERVER_PID": str(os.getpid())}
        while not self._stopping.is_set():
            process = subprocess.Popen(
                COMMAND,
                # Celery imports from its working folder first, which must not be the user's.
                cwd=self._home,
                env=os.environ | ours,
                stdin=subprocess.DEVNULL,
                stdout=sys.stderr,
                start_new_session=True,
            )
            while process.poll() is None and not self._stopping.wait(0.2):
                pass
            _end(process)
            if not self._stopping.wait(1):
                note("The worker stopped and is started again.")


def _end(process: "subprocess.Popen[bytes]") -> None:
    """A job that is cut short here runs again when its lease ends."""
    with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
        os.killpg(process.pid, signal.SIGTERM)
        process.wait(GRACE_SECONDS)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
