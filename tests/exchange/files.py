"""Files going in and out of a test project."""

import json
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.http import QueryDict

from apps.exchange import exporting, services
from apps.exchange.options import Options
from apps.records.queries import Selection
from apps.records.tables import all_tables
from ramscase.formats.tables import read_workbook, write_csv, write_xlsx

SAMPLES = Path(__file__).parents[1] / "samples"
OUTSIDE = Path(__file__).parents[3] / "shared" / "outside"


def outside(name, folder="requirements"):
    if not (OUTSIDE / folder / name).exists():
        pytest.skip(f"shared/outside/{folder}/{name} is absent")
    return OUTSIDE / folder / name


def specification(clauses, name="spec.csv"):
    return ContentFile(write_csv(["ID", "Requirement"], map(list, clauses.items())), name)


def upload_of(source):
    """From a path, the text of a csv file, or a file."""
    if isinstance(source, Path):
        return ContentFile(source.read_bytes(), source.name)
    return ContentFile(source.encode(), "rows.csv") if isinstance(source, str) else source


def load(case, table, source, dry_run=False, **options):
    actor, file = case.actor("engineer"), upload_of(source)
    return services.import_file(
        case.project, actor, all_tables()[table], file, Options(**options), dry_run
    )


def counts(plan):
    return len(plan.created), len(plan.updated), plan.unchanged


def position(case):
    return case.project.history.count()


def refusal(case, table, source, **options):
    """The problems of a file, of which nothing may have been imported."""
    before = position(case)
    with pytest.raises(services.BadFile) as raised:
        load(case, table, source, **options)
    assert position(case) == before
    return [problem.message for problem in raised.value.problems]


def export(case, table, format, query=""):
    case.project.refresh_from_db()
    selection = Selection(all_tables()[table], case.project, QueryDict(query))
    return ContentFile(exporting.export(selection, format), f"{table}.{format}")


def objects(case, table, query=""):
    return json.load(export(case, table, "json", query))


def edited(file, changes):
    """The file with cells changed, given by (ID, header)."""
    file.seek(0)
    headers, *rows = map(list, read_workbook(file.read(), file.name).sheets[0].rows)
    for (ref, header), value in changes.items():
        next(row for row in rows if row[0] == ref)[headers.index(header)] = value
    xlsx = file.name.endswith("xlsx")
    data = write_xlsx("Edited", headers, rows) if xlsx else write_csv(headers, rows)
    return ContentFile(data, file.name)
