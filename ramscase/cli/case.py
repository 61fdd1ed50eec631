from pathlib import Path
from typing import Any

import click

from apps.core.errors import Refused
from ramscase.cli import base


def _counts(figures: list[Any]) -> list[tuple[int, str]]:
    return [(one.count, one.figure.label) for one in figures]


@click.command()
@base.project_option
@base.json_option
@click.option("--check", is_flag=True, help="Exit with status 1 while the case has gaps.")
def status(key: str, as_json: bool, check: bool) -> None:
    """Print coverage and what is open, as the overview shows them."""
    project = base.open_project(key)
    from apps.reports.status import status_of

    found = status_of(project)
    if as_json:
        base.print_json(found.as_json())
    else:
        click.echo(f"{project.key}: {project.name}")
        covered = f"{found.covered.count} of {found.requirements}"
        click.echo(f"{covered} requirements covered ({found.percent} %)")
        sections = {"By their weakest claim": _counts(found.states)}
        if clauses := found.clauses:
            heading = f"Clause by clause, {clauses.accepted.count} of {clauses.total} accepted"
            unsupported = clauses.unsupported, "“Comply” without an approved claim"
            sections[heading] = [*_counts(clauses.states), unsupported]
        for heading, lines in (sections | {"Open": _counts(found.due)}).items():
            click.echo(f"\n{heading}:")
            for count, label in lines:
                click.echo(f"{count:>7}  {label}")
        if not found.requirements:
            click.echo("  The case has no requirements.")
        elif not found.due:
            click.echo("  Nothing is due now." if found.later else "  Nothing.")
        if found.later:
            click.echo("\nNot yet due:")
        for count, label in _counts(found.later):
            # The heading already says what each label starts with.
            what = str(label).split(": ", 1)[-1]
            click.echo(f"{count:>7}  {what[0].upper()}{what[1:]}")
    if check and not found.complete:
        raise SystemExit(1)


@click.command()
@click.argument("name", metavar="DOCUMENT")
@base.project_option
@click.option("--round", metavar="N", default="", help="Show this round as it was sent.")
@click.option("--phase", metavar="ID", default="", help="For phase-report; otherwise the current.")
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path))
@base.as_option
def report(name: str, key: str, round: str, phase: str, output: Path, username: str | None) -> None:
    """Make a document as a PDF, or as a workbook if the file's name ends in .xlsx.

    DOCUMENT is dependability-case, compliance-matrix, safety-case, hazard-log, fmeca, plan or
    phase-report. It is also kept with the project's reports.
    """
    if not output.parent.is_dir():
        raise Refused(f"The folder {output.parent} does not exist.")
    project = base.open_project(key)
    from apps.core.files import read_stored
    from apps.jobs.running import complete
    from apps.reports.documents import PDF, XLSX, document_named
    from apps.reports.models import Report
    from apps.reports.services import order_report

    format = XLSX if output.suffix.lower() == ".xlsx" else PDF
    job = complete(order_report(project, base.actor_named(username), name, round, phase, format))
    if job.error:
        raise Refused(job.error)
    made = Report.objects.get(id=job.result["report"])
    base.write_output(read_stored(made.file), output)
    draft = f", marked DRAFT because {document_named(name).draft_because}" if made.draft else ""
    base.note(f"Wrote {output}{draft}.")


@click.command("check-history")
@click.option("--project", "key", metavar="KEY", help="Otherwise every project.")
def check_history(key: str | None) -> None:
    """Find altered or removed history, and records or files that disagree with it."""
    base.open_database()
    from apps.core import integrity
    from apps.core.models import Project

    broken = False
    for project in [base.find_project(key)] if key else Project.objects.order_by("key"):
        faults = integrity.check_history(project)
        broken |= bool(faults)
        intact = f"{project.head_position} entries intact; the last is {project.head_hash}"
        for line in faults or [intact]:
            click.echo(f"{project.key}: {line}")
    if broken:
        raise SystemExit(1)
