"""The process that runs one heavy job: `python -m apps.jobs.capped JOB ATTEMPT`."""

import os
import resource
import signal
import sys
from contextlib import suppress

import django
from django.conf import settings


def main(id: str, attempt: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ramscase.settings")
    django.setup()
    from apps.jobs.models import Job
    from apps.jobs.running import run_here

    # The process ends itself, so the cap holds even when the worker that started it has died.
    signal.setitimer(signal.ITIMER_REAL, settings.JOB_SECONDS)
    limit = settings.JOB_MEGABYTES * 2**20
    with suppress(ValueError, OSError):  # macOS has no such cap
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    if job := Job.objects.filter(id=id, attempts=int(attempt)).first():
        run_here(job)


if __name__ == "__main__":
    main(*sys.argv[1:])
