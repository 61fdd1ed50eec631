import os
import re
import signal
import socket
import subprocess
import sys
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.support.installation import child_of, living, wait_for


def logins_of(server):
    return re.findall(r"^(\w+) +(demo-\w+) +(\S+)$", server.log.read_text(), re.MULTILINE)


def page_after_login(server, name, password):
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    with browser.open(server.address) as form:
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.read().decode())[1]
    given = {"csrfmiddlewaretoken": token, "username": name, "password": password}
    with browser.open(form.url, urlencode(given).encode()) as page:
        return page.read().decode()


def is_free(host, port):
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((host, port))
        except OSError:
            return False
        return True


def test_the_printed_logins_work_at_the_first_start_and_the_second(empty):
    with empty.serving("--demo") as server:
        logins, port = logins_of(server), urlsplit(server.address).port
        roles = ["manager", "engineer", "assessor", "customer", "viewer"]
        assert [role for role, _, _ in logins] == roles
        assert len({password for _, _, password in logins}) == 5
        for _, name, password in logins:
            assert "/projects/DOOR/" in page_after_login(server, name, password)
    with empty.serving("--demo", "--port", str(port)) as server:
        assert logins_of(server) == logins
        assert "/projects/DOOR/" in page_after_login(server, *logins[0][1:])
    assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=lambda stop: stop.name)
def test_a_signal_frees_the_port_at_once_and_ends_even_a_stuck_worker(demo, stop):
    with demo.serving() as server:
        port, worker = urlsplit(server.address).port, child_of(server.process.pid)
        assert not is_free("127.0.0.1", port)
        wait_for((demo.home / "data/queue.sqlite3").exists)
        os.kill(worker, signal.SIGSTOP)
        # Until it has stopped, SIGTERM would still end it.
        wait_for(lambda: b"T" in subprocess.check_output(["ps", "-o", "stat=", "-p", str(worker)]))
        server.process.send_signal(stop)
        wait_for(lambda: is_free("127.0.0.1", port))
        os.kill(worker, 0)  # Raises if the port was held until the worker had gone.
        assert server.process.wait(30) == 0
    assert worker not in living()
    assert "Traceback" not in server.log.read_text()


def test_listens_on_loopback_only_and_leaves_no_worker_when_killed(demo):
    with demo.serving() as server:
        if sys.platform == "linux":
            # Listening on every address would take this one too.
            assert is_free("127.0.0.2", urlsplit(server.address).port)
        worker = child_of(server.process.pid)
        server.process.kill()
        wait_for(lambda: worker not in living())


def test_a_port_in_use_is_named(demo):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"127.0.0.1:{port}" in demo.run("serve", "--port", port, status=2).stderr
