"""The process that runs one heavy job: `python -m apps.jobs.capped JOB ATTEMPT`.

It ends itself, so the caps hold even when the worker that started it has died.
"""

import os
import resource
import signal
import sys
import threading
import time
from contextlib import suppress

import django
from django.conf import settings

# The exit status that tells the worker why.
OUT_OF_MEMORY = 77


def _watch_memory(limit: int) -> None:
    unit = 1 if sys.platform == "darwin" else 1024
    while resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit <= limit:
        time.sleep(0.05)
    os._exit(OUT_OF_MEMORY)


def _cap_memory(limit: int) -> None:
    """Watched, because a library that is refused memory fails in ways that hide the cause."""
    threading.Thread(target=_watch_memory, args=[limit], daemon=True).start()
    # For native code that grows without letting the watcher run. macOS has no such limit.
    backstop = limit + 2**30
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (backstop, backstop))


def main(id: str, attempt: str) -> None:
    # Ctrl-C in a command reaches this process too, which has nothing to add.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ramscase.settings")
    django.setup()
    from apps.jobs.models import Job
    from apps.jobs.running import run_here

    signal.setitimer(signal.ITIMER_REAL, settings.JOB_SECONDS)
    _cap_memory(settings.JOB_MEGABYTES * 2**20)
    if job := Job.objects.filter(id=id, attempts=int(attempt)).first():
        run_here(job)


if __name__ == "__main__":
    main(*sys.argv[1:])
