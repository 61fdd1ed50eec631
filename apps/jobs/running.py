"""Running a job: under a lease, and if it is heavy, in a capped process of its own."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.conf import settings
from django.db import Error, connection
from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.core.models import Project
from apps.jobs import services
from apps.jobs.capped import OUT_OF_MEMORY
from apps.jobs.models import UNFINISHED, Job
from apps.jobs.services import Superseded
from apps.jobs.types import JOB_TYPES

logger = logging.getLogger(__name__)


def run(id: UUID) -> None:
    """Run the job, unless someone else has claimed it."""
    job = services.claim(id)
    if job is None:
        return
    with _lease_kept(job):
        if JOB_TYPES[job.type].heavy and settings.ISOLATE_JOBS:
            _run_apart(job)
        else:
            run_here(job)


def run_here(job: Job) -> None:
    try:
        JOB_TYPES[job.type].run(job)
    except Superseded:
        pass
    except Refused as refusal:
        services.fail(job, str(refusal))
    except MemoryError:
        services.fail(job, _out_of_memory())
    except Exception as error:
        logger.exception("Job %s failed", job.id)
        services.fail(job, _("An unexpected error stopped the job: %r") % error)


def _out_of_memory() -> str:
    message = _("The job needed more than %d MB of memory (RAMSCASE_JOB_MEGABYTES).")
    return str(message % settings.JOB_MEGABYTES)


def _run_apart(job: Job) -> None:
    command = [sys.executable, "-P", "-m", "apps.jobs.capped", str(job.id), str(job.attempts)]
    # Each BLAS thread reserves memory that would count against the cap.
    status = subprocess.call(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    if status == -signal.SIGALRM:
        message = _("The job took more than %g s (RAMSCASE_JOB_SECONDS).")
        services.fail(job, message % settings.JOB_SECONDS)
    elif status == OUT_OF_MEMORY:
        services.fail(job, _out_of_memory())
    elif status in (-signal.SIGABRT, -signal.SIGSEGV, -signal.SIGTRAP):
        # How native libraries end when they are refused memory.
        services.fail(job, _("The job crashed, most likely for this reason: ") + _out_of_memory())
    else:
        services.interrupt(job)


@contextmanager
def _lease_kept(job: Job) -> Iterator[None]:
    over = threading.Event()

    def keep() -> None:
        while not over.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                services.renew(job)
            except Superseded:
                break
            except Error:
                connection.close()  # The next renewal connects anew.
        connection.close()

    threading.Thread(target=keep, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def complete(job: Job) -> Job:
    """See a job through without a worker, or wait for the worker that has it."""
    while not job.finished:
        run(job.id)
        job.refresh_from_db()
        if not job.finished:
            time.sleep(0.2)
            services.sweep()
    return job


def complete_all(project: Project, type: str | None = None) -> None:
    jobs = project.jobs.filter(state__in=UNFINISHED).order_by("created")
    while job := (jobs.filter(type=type) if type else jobs).first():
        complete(job)
