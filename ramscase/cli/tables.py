import gc
from collections.abc import Iterator
from contextlib import contextmanager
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


@contextmanager
def _uncollected() -> Iterator[None]:
    """What an import makes stays in use to its end, so collecting garbage would only cost time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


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
@click.option(
    "--document",
    metavar="new|none|ID",
    help="For requirements: a new source document, none, or a revision of this one.",
)
@click.option("--title", help="Of the source document.")
@click.option("--issue", help="Of the source document.")
@click.option("--prefix", help="Put before its IDs, when another document has the same ones.")
@click.option("--renumber", is_flag=True, help="Accept the matches for renumbered clauses.")
@click.option("--archive-removed", is_flag=True, help="Archive clauses that the revision lacks.")
@click.option(
    "--adopt/--no-adopt",
    default=True,
    help="Take the risk scheme or FMEA scales that the file suggests (the default), or not.",
)
@click.option("--dry-run", is_flag=True, help="Say what would happen, and import nothing.")
@base.json_option
@base.as_option
@_uncollected()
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
    for line in plan.notes:
        base.note(line)
    for line in plan.skipped:
        base.note(f"Skipped {line}")
    for line in [*plan.warnings, *plan.advice]:
        base.note(f"Warning: {line}")
    if as_json:
        base.print_json(plan.summary())
    else:
        click.echo(("Dry run: " if dry_run else "") + services.describe_outcome(plan))


@click.command()
@click.argument("kind")
@base.project_option
@click.option("--format", help="json (the default), csv, xlsx or reqif; else the ending of -o.")
@click.option("-o", "--output", type=click.Path(dir_okay=False, path_type=Path))
def export(kind: str, key: str, format: str | None, output: Path | None) -> None:
    """Write the live records of KIND in natural order."""
    project = base.open_project(key)
    from django.http import QueryDict

    from apps.exchange import exporting
    from apps.exchange.hooks import more_formats
    from apps.records.queries import Selection

    ending = output.suffix[1:].lower() if output else ""
    table = _table(kind)
    format = format or (ending if ending in (*exporting.FORMATS, *more_formats(table)) else "json")
    if (format, ending) == ("reqif", "reqifz"):
        format = ending
    exported = exporting.export_file(Selection(table, project, QueryDict()), format)
    base.write_output(exported.data, output)
    for line in exported.notes:
        base.note(line)
    if output and exported.suffix != format:
        base.note(f"Give {output.name} the ending .{exported.suffix} before you send it.")
