"""Jobs ordered through the API of a real server, and run by its real worker."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support.installation import Installation, child_of, living, wait_for


class Door:
    """The demonstration project, as a program sees it."""

    def __init__(self, installation, server):
        token = installation.run("user", "token", "demo-engineer").stdout.strip()
        self.headers = {"Authorization": f"Bearer {token}"}
        self.routes = f"{server.address}/api/v1/projects/DOOR/"
        self.worker = child_of(server.process.pid)

    def call(self, path, method="GET"):
        request = Request(self.routes + path, headers=self.headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.load(response)

    def order_report(self):
        return f"jobs/{self.call('reports/', 'POST')['id']}/"

    def outcome(self, job):
        wait_for(lambda: self.call(job)["state"] in ("done", "failed"), 180)
        return self.call(job)

    def reports(self):
        return [report["id"] for report in self.call("reports/")["results"]]


@pytest.fixture
def demo(tmp_path, tmp_path_factory):
    # The queue's address is a URL made from this path.
    home = tmp_path / "dveře; 100%41 #1?"
    installation = Installation(home, settings={"RAMSCASE_JOB_LEASE_SECONDS": "5"})
    return installation.copy_demonstration(tmp_path_factory)


def in_queue(installation, statement):
    with closing(sqlite3.connect(installation.home / "data/queue.sqlite3", 60)) as queue, queue:
        return queue.execute(statement).fetchall()


def test_a_worker_killed_mid_job_is_replaced_and_the_job_has_one_result(demo):
    with demo.serving() as server:
        door = Door(demo, server)
        job = door.order_report()
        wait_for(lambda: door.call(job)["progress"] > 0)
        runner = child_of(door.worker)
        os.kill(door.worker, signal.SIGKILL)
        found = door.outcome(job)
        assert (found["state"], found["attempts"]) == ("done", 2)
        assert door.reports() == [found["result"]["report"]]
        assert runner not in living()


def test_a_lost_message_is_sent_again_and_three_interruptions_end_a_job(demo):
    with demo.serving() as server:
        door = Door(demo, server)
        wait_for(lambda: in_queue(demo, "SELECT 1 FROM sqlite_master WHERE name = 'kombu_message'"))
        lose = "AFTER INSERT ON kombu_message BEGIN UPDATE kombu_message SET visible = 0; END"
        in_queue(demo, f"CREATE TRIGGER lose {lose}")
        job = door.order_report()
        in_queue(demo, "DROP TRIGGER lose")

        for attempt in (1, 2, 3):
            wait_for(lambda attempt=attempt: door.call(job)["attempts"] == attempt)
            os.kill(child_of(door.worker), signal.SIGKILL)
        assert "interrupted 3 times" in door.outcome(job)["error"]
        assert door.reports() == []
        wait_for(lambda: not in_queue(demo, "SELECT 1 FROM kombu_message"))


@pytest.mark.parametrize(
    ("cap", "value", "said"),
    [
        ("RAMSCASE_JOB_SECONDS", "0.05", "took more than 0.05 s"),
        ("RAMSCASE_JOB_MEGABYTES", "110", "more than 110 MB"),
    ],
)
def test_a_cap_fails_the_job_and_the_worker_takes_the_next(demo, cap, value, said):
    demo.settings[cap] = value
    with demo.serving() as server:
        door = Door(demo, server)
        for _ in range(2):
            found = door.outcome(door.order_report())
            assert (found["state"], found["attempts"]) == ("failed", 1)
            assert said in found["error"]
            assert cap in found["error"]
        assert door.worker in living()
        assert door.reports() == []


# Each waits between looking for a table and creating it, which makes the race certain.
SENDER = """
import time, uuid
from ramscase.celery import app
import django; django.setup()
from sqlalchemy import Table, event
from apps.jobs.services import send
event.listen(Table, "before_create", lambda *_, **__: time.sleep(0.5))
app.connection_for_write().transport
print(flush=True)
input()
send(uuid.uuid4())
"""


def test_two_processes_that_both_find_no_queue_lose_no_message(tmp_path):
    installation = Installation(tmp_path)
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with ExitStack() as stack:
        senders = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", SENDER], env=installation.environment, **pipes
                )
            )
            for _ in range(2)
        ]
        for sender in senders:
            sender.stdout.readline()
        for sender in senders:
            os.write(sender.stdin.fileno(), b"\n")
        assert [sender.communicate()[1] for sender in senders] == [b"", b""]
    assert in_queue(installation, "SELECT count(*) FROM kombu_message") == [(2,)]
