import json
import re
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from click.testing import CliRunner

from apps.accounts.models import User
from apps.accounts.services import user_of_token
from ramscase.cli import main


@pytest.fixture
def command(case):
    """In this process, which is far quicker than starting one."""
    return lambda line, stdin="": CliRunner().invoke(main, line.split(), stdin)


def test_two_first_commands_at_once_both_create_their_project(empty):
    with ThreadPoolExecutor() as pool:
        runs = pool.map(lambda key: empty.run("project", "create", key), ["ONE", "TWO"])
    assert [(done.stdout, done.stderr) for done in runs] == [
        ("Created project ONE.\n", ""),
        ("Created project TWO.\n", ""),
    ]
    assert (empty.home / "data").stat().st_mode & 0o077 == 0


def test_a_generated_password_and_a_token_stand_alone_on_standard_output(case, command):
    password = command("user create second-engineer --project DOOR --role engineer").stdout
    user = User.objects.get(username="second-engineer")
    assert user.check_password(password.removesuffix("\n"))
    assert case.project.members.get(user=user).role == "engineer"
    assert user_of_token(command("user token second-engineer").stdout.removesuffix("\n")) == user


def test_a_given_password_is_not_printed(command):
    done = command("user create administrator --admin --password-stdin", "a long secret\n")
    user = User.objects.get(username="administrator")
    assert user.is_superuser
    assert user.check_password("a long secret")
    assert "secret" not in done.output


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("project create door", "taken"),
        ("project create a/b", "key"),
        ("project create NEW --as nobody", "nobody"),
        ("project create NEW --as viewer", "Only administrators and managers"),
        ("user create engineer", "already exists"),
        ("user create new --password-stdin", "too short"),
        ("user create new --role viewer", "go together"),
        ("user create new --project DOOR --role viewer --as viewer", "manager"),
        ("user token nobody", "nobody"),
        ("status --project GATE", "There are: DOOR"),
        ("check-history --project GATE", "no project GATE"),
        ("report novel --project DOOR -o case.pdf", "compliance-matrix"),
        ("report compliance-matrix --round 9 --project DOOR -o case.pdf", "no round 9"),
        ("report dependability-case --project DOOR -o absent/case.pdf", "does not exist"),
    ],
)
def test_a_refusal_names_its_cause_and_creates_no_account(command, line, cause):
    done = command(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
    assert not User.objects.filter(username="new").exists()


def test_an_argument_that_is_not_text(demo):
    assert "Error" in demo.run("status", "--project", "\udcff", status=2).stderr


def test_status_check_fails_while_there_are_gaps(demo):
    found = json.loads(demo.run("status", "--project", "DOOR", "--json").stdout)
    done = demo.run("status", "--project", "door", "--check", status=1)
    assert f"{found['covered']} of {found['requirements']} requirements covered" in done.stdout
    assert "Clause by clause, 5 of 12 accepted" in done.stdout
    assert done.stderr == ""


def test_report_needs_no_worker(demo):
    done = demo.run("report", "dependability-case", "--project", "DOOR", "-o", "case.pdf")
    assert (done.stdout, "DRAFT" in done.stderr) == ("", True)
    assert (demo.home / "case.pdf").read_bytes().startswith(b"%PDF")


def test_check_history_finds_a_removed_entry(demo):
    assert re.match(r"DOOR: \d+ entries intact", demo.run("check-history").stdout)
    with closing(sqlite3.connect(demo.home / "data/ramscase.sqlite3")) as database, database:
        guards = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        for (name,) in database.execute(guards).fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.execute("DELETE FROM core_entry WHERE position = 3")
    assert "DOOR: Entry 3 was removed." in demo.run("check-history", status=1).stdout


def test_the_demonstration_shows_the_safety_side_and_loads_once(demo):
    with closing(sqlite3.connect(demo.home / "data/ramscase.sqlite3")) as database:

        def states(table, key):
            joined = f"{table} JOIN core_project ON project_id = core_project.id"
            rows = database.execute(f"SELECT state FROM {joined} WHERE key = ? ORDER BY ref", [key])
            return " ".join(state for (state,) in rows)

        assert states("hazards_hazard", "DOOR") == "open reopened closed open submitted"
        assert states("hazards_hazard", "LAMP") == "open closed submitted open"
        assert states("phases_phase", "LAMP").startswith("passed current")
        count = "SELECT count(*) FROM core_entry"
        entries = database.execute(count).fetchone()
        demo.run("demo")
        assert database.execute(count).fetchone() == entries
