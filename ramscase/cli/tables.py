from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from apps.core.errors import Refused
from ramscase.cli import base

if TYPE_CHECKING:
    from apps.records.tables import Table


def _table(name: str) -> "Table":
    from apps.records.tables import all_tables

    if name not in all_tables():
        raise Refused(f"There is no kind “{name}”. Choose from: {', '.join(sorted(all_tables()))}.")
    return all_tables()[name]


@click.command("import")
@click.argument("kind")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@base.project_option
@click.option("--sheet", "sheets", multiple=True, metavar="NAME", help="Repeat for several.")
@click.option(
    "--map",
    "mapping",
    multiple=True,
    metavar="HEADER=FIELD",
    help="A header's text or a column letter; a field, or keep or ignore.",
)
@click.option("--header-row", type=click.IntRange(0), help="0 when there is no header.")
@click.option("--encoding", help="Of a text file, such as cp1250.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]))
@click.option("--decimal", type=click.Choice([".", ","]))
@click.option(
    "--conflicts",
    type=click.Choice(["file", "ramscase"]),
    help="Whose version stands for a row that both have changed since its export.",
)
@click.option("--dry-run", is_flag=True, help="Say what would happen, and import nothing.")
@base.json_option
@base.as_option
def import_(
    kind: str, file: Path, key: str, dry_run: bool, as_json: bool, username: str | None, **how: Any
) -> None:
    """Import all of FILE, or none of it."""
    project = base.open_project(key)
    from django.core.files import File

    from apps.exchange import services
    from apps.exchange.options import Options

    table, actor, options = _table(kind), base.actor_named(username), Options.from_arguments(**how)
    with file.open("rb") as opened:
        plan = services.import_file(
            project, actor, table, File(opened, file.name), options, dry_run
        )
    for line in plan.skipped:
        base.note(f"Skipped {line}")
    for line in plan.warnings:
        base.note(f"Warning: {line}")
    if as_json:
        base.print_json(plan.summary())
    else:
        click.echo(("Dry run: " if dry_run else "") + services.describe_outcome(plan))


@click.command()
@click.argument("kind")
@base.project_option
@click.option("--format", help="json (the default), csv or xlsx; otherwise the ending of -o.")
@click.option("-o", "--output", type=click.Path(dir_okay=False, path_type=Path))
def export(kind: str, key: str, format: str | None, output: Path | None) -> None:
    """Write the live records of KIND in natural order."""
    project = base.open_project(key)
    from django.http import QueryDict

    from apps.exchange import exporting
    from apps.records.queries import Selection

    ending = output.suffix[1:].lower() if output else ""
    format = format or (ending if ending in exporting.FORMATS else "json")
    base.write_output(
        exporting.export(Selection(_table(kind), project, QueryDict()), format), output
    )
