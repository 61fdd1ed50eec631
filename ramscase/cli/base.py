"""What the subcommands share: the database, the project, the actor and errors."""

import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from apps.core.errors import Refused

if TYPE_CHECKING:
    from apps.core.access import Actor
    from apps.core.models import Project

project_option = click.option("--project", "key", required=True, metavar="KEY")
as_option = click.option("--as", "username", metavar="USER", help="Act as this user.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


class Failure(click.ClickException):
    """Status 1 is kept for a check that found something."""

    exit_code = 2


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (Refused, OSError) as error:
            raise Failure(str(error)) from None
        except UnicodeError as error:
            raise Failure(f"The input is not valid UTF-8 text: {error}") from None
        except Exception as error:
            from django.core.exceptions import ImproperlyConfigured
            from django.db import Error

            if isinstance(error, ImproperlyConfigured):
                raise Failure(str(error)) from None
            if isinstance(error, Error):
                raise Failure(f"The database cannot be used: {error}") from None
            raise


def open_database(send_jobs: bool = False) -> None:
    """Start Django, creating and migrating the database if need be."""
    import django
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor
    from filelock import FileLock

    if not settings.configured:
        os.environ["DJANGO_SETTINGS_MODULE"] = "ramscase.settings"
    django.setup()
    settings.SEND_JOBS = send_jobs
    with FileLock(settings.HOME / "migrate.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0)


def find_project(key: str) -> "Project":
    from apps.core.models import Project

    project = Project.objects.filter(key__iexact=key).first()
    if project is None:
        known = ", ".join(Project.objects.order_by("key").values_list("key", flat=True))
        raise Refused(f"There is no project {key}." + (f" There are: {known}." if known else ""))
    return project


def open_project(key: str) -> "Project":
    """The project as it stands today, with no calculation left waiting."""
    open_database()
    from apps.analyses.derived import COMPUTE
    from apps.core.changes import bring_up_to_date
    from apps.jobs.running import complete_all

    project = find_project(key)
    bring_up_to_date(project)
    complete_all(project, COMPUTE)
    return project


def actor_named(username: str | None) -> "Actor":
    from apps.core.access import OPERATOR, Actor
    from apps.core.services import find_user

    return Actor.of(find_user(username)) if username else OPERATOR


def print_json(value: Any) -> None:
    write_output(json.dumps(value, ensure_ascii=False, indent=2).encode() + b"\n", None)


def write_output(data: bytes, path: Path | None) -> None:
    if path is None or str(path) == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        path.write_bytes(data)


def note(text: str) -> None:
    click.echo(text, err=True)
