"""Every change of a job's row. Each is a conditional UPDATE, so that races have one winner."""

import logging
from datetime import datetime, timedelta
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.changes import locked
from apps.core.models import Project
from apps.jobs.models import Job, State
from apps.jobs.types import JOB_TYPES

logger = logging.getLogger(__name__)

TASK = "ramscase.run_job"
MAX_ATTEMPTS = 3


class Superseded(Exception):
    """This run lost its lease, and the job now belongs to another."""


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def enqueue(project: Project, actor: Actor, type: str, subject: str = "") -> Job:
    """Queue a job, unless the same one is still waiting."""
    same = {"project": project, "user": actor.user, "type": type, "subject": subject}
    with transaction.atomic(savepoint=False):
        # Locked, so that no worker starts the waiting job before the caller's change is committed.
        job = Job.objects.select_for_update().filter(**same, state=State.QUEUED).first()
        if job is None:
            job = Job.objects.create(**same, due=_lease_end())
            transaction.on_commit(partial(send, job.id))
    return job


def send(id: UUID) -> None:
    if not settings.SEND_JOBS:
        return
    from apps.jobs import queue_file
    from ramscase.celery import app

    try:
        queue_file.prepare()
        app.send_task(TASK, [str(id)])
    except Exception as error:
        logger.warning("Job %s could not be sent and waits for the sweeper: %s", id, error)


def claim(id: UUID) -> Job | None:
    with transaction.atomic():
        won = Job.objects.filter(id=id, state=State.QUEUED).update(
            state=State.RUNNING, attempts=F("attempts") + 1, due=_lease_end()
        )
        return Job.objects.get(id=id) if won else None


def _this_run(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(id=job.id, state=State.RUNNING, attempts=job.attempts)


def _update(job: Job, **values: Any) -> None:
    if not _this_run(job).update(**values):
        raise Superseded


def renew(job: Job) -> None:
    _update(job, due=_lease_end())


def report_progress(job: Job, fraction: float, message: str) -> None:
    _update(job, progress=fraction, message=message[:200])


def finish(job: Job, **result: Any) -> None:
    _update(job, state=State.DONE, progress=1, message="", result=result)


def fail(job: Job, error: str) -> None:
    with locked(job.project):
        failed = _this_run(job).update(state=State.FAILED, error=error)
        if failed and (on_failure := JOB_TYPES[job.type].on_failure):
            try:
                with transaction.atomic():
                    on_failure(job, error)
            except Exception:
                # The job must end all the same, or every sweep would stumble over it.
                logger.exception("The failure of job %s could not be recorded", job.id)


def interrupt(job: Job) -> None:
    """The run died: try again, but not for ever."""
    if job.attempts >= MAX_ATTEMPTS:
        fail(job, _("The job was interrupted %d times and has been given up.") % job.attempts)
    elif _this_run(job).update(state=State.QUEUED, due=_lease_end(), progress=0, message=""):
        transaction.on_commit(partial(send, job.id))


def sweep() -> None:
    """Requeue what a dead worker left, and send again what a lost message left."""
    overdue = Job.objects.filter(due__lt=timezone.now())
    for job in overdue.filter(state=State.RUNNING):
        with locked(job.project):
            # The wait for the lock may be what kept a living run from renewing its lease.
            if overdue.filter(id=job.id).exists():
                interrupt(job)
    for job in overdue.filter(state=State.QUEUED):
        if overdue.filter(id=job.id, state=State.QUEUED).update(due=_lease_end()):
            send(job.id)
