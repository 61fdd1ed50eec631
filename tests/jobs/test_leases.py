from datetime import timedelta

import pytest
from django.utils import timezone

from apps.core.access import OPERATOR
from apps.core.changes import locked
from apps.core.errors import Refused
from apps.core.models import Project
from apps.jobs import running, services
from apps.jobs.models import Job, State
from apps.jobs.types import JOB_TYPES, JobType


def append_mark(job):
    with locked(job.project):
        Project.objects.update(description=job.project.description + "x")
        services.finish(job)


def raising(error):
    def run(*_):
        raise error

    return run


@pytest.fixture
def order(case):
    def order(run=append_mark, **more):
        JobType(name="trial", title="Trial", run=run, **more)
        return services.enqueue(case.project, OPERATOR, "trial")

    yield order
    del JOB_TYPES["trial"]


def sweep_after_the_lease():
    Job.objects.update(due=timezone.now() - timedelta(seconds=1))
    services.sweep()


def marks():
    return Project.objects.get().description


def test_a_message_delivered_twice_runs_the_job_once(order):
    job = order()
    running.run(job.id)
    running.run(job.id)
    assert marks() == "x"


def test_the_same_job_is_queued_once_until_it_starts(order):
    job = order()
    assert order() == job
    services.claim(job.id)
    assert order() != job


def test_a_run_within_its_lease_is_left_alone(order):
    job = services.claim(order().id)
    Job.objects.update(due=timezone.now() - timedelta(seconds=1))
    services.renew(job)
    services.sweep()
    assert Job.objects.get().state == State.RUNNING


def test_a_run_that_lost_its_lease_can_neither_finish_nor_fail_the_job(order):
    first = services.claim(order().id)
    sweep_after_the_lease()
    second = services.claim(first.id)

    running.run_here(first)
    services.fail(first, "too late")
    services.interrupt(first)
    with pytest.raises(services.Superseded):
        services.renew(first)
    assert (Job.objects.get().state, marks()) == (State.RUNNING, "")

    running.run_here(second)
    assert (Job.objects.get().state, marks()) == (State.DONE, "x")


@pytest.mark.parametrize("on_failure", [None, raising(KeyError())], ids=["plain", "faulty hook"])
def test_a_job_whose_worker_dies_three_times_is_given_up(order, on_failure):
    job = order(on_failure=on_failure)
    for state in (State.QUEUED, State.QUEUED, State.FAILED):
        services.claim(job.id)
        sweep_after_the_lease()
        assert Job.objects.get().state == state


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (Refused("Sheet 2 is empty."), "Sheet 2 is empty."),
        (MemoryError(), "RAMSCASE_JOB_MEGABYTES"),
        (ZeroDivisionError(), "ZeroDivisionError"),
    ],
)
def test_an_error_fails_the_job_at_once_and_its_type_is_told(order, error, said):
    told = []
    job = running.complete(order(raising(error), on_failure=lambda _, text: told.append(text)))
    assert (job.state, job.attempts, told) == (State.FAILED, 1, [job.error])
    assert said in job.error
