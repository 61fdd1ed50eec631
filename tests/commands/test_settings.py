import socket
import subprocess
import sys

import pytest

from tests.support.installation import CHECKOUT


def refusal(installation):
    done = installation.run("check-history", status=2)
    assert done.stdout == ""
    return done.stderr


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("DATABASE_URL", "secret"),
        ("DATABASE_URL", "mysql://user:secret@127.0.0.1/db"),
        ("DATABASE_URL", "postgres://user:secret@127.0.0.1:port/db"),
        ("REDIS_URL", "secret"),
        ("REDIS_URL", "redis://:secret@127.0.0.1:port"),
        ("RAMSCASE_TIME_ZONE", "Europe/Nowhere"),
        ("RAMSCASE_JOB_SECONDS", "0"),
        ("RAMSCASE_JOB_MEGABYTES", "4 GB"),
    ],
)
def test_a_bad_setting_is_named_without_its_password(empty, variable, value):
    empty.settings[variable] = value
    said = refusal(empty)
    assert variable in said
    assert "secret" not in said


def test_a_data_folder_that_cannot_be_made(empty):
    (empty.home / "data").write_text("a file")
    assert "RAMSCASE_HOME" in refusal(empty)


def test_a_database_that_does_not_answer(empty):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        empty.settings["DATABASE_URL"] = f"postgres://user@127.0.0.1:{deaf.getsockname()[1]}/db"
        assert "The database cannot be used" in refusal(empty)


def test_a_damaged_database(empty):
    (empty.home / "data").mkdir()
    (empty.home / "data/ramscase.sqlite3").write_text("not a database " * 100)
    assert "The database cannot be used" in refusal(empty)


def test_manage_py_works_on_the_same_data(demo):
    code = "print(Project.objects.order_by('key').first().key)"
    command = [sys.executable, CHECKOUT / "manage.py", "shell", "-v0", "-c", code]
    assert subprocess.check_output(command, cwd=demo.home, env=demo.environment) == b"DOOR\n"
