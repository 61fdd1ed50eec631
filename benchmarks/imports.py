"""Importing against bare inserts of the same rows, and against itself at a tenth of the size."""

import uuid
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from django.db import connection, transaction

from apps.core.models import Project
from apps.requirements.models import Requirement
from benchmarks.projects import (
    REQUIREMENT_HEADERS,
    empty_project,
    evidence_table_csv,
    load,
    requirement_rows,
)
from benchmarks.timing import Ratio, cpu_seconds
from ramscase.formats.tables import write_csv, write_xlsx

SIZE = 10_000
ROUNDS = 3
# Ten times the rows, with room for deeper indexes.
LINEAR = 12


def _copies(project: Project) -> list[Requirement]:
    """The project's requirements as unsaved rows of a new project."""
    rows, other = list(Requirement.objects.filter(project=project)), empty_project()
    for row in rows:
        row.id, row.project_id = uuid.uuid4(), other.id
    return rows


def _bulk_create(rows: list[Requirement]) -> float:
    """The instances are built before the clock starts."""
    return cpu_seconds(lambda: Requirement.objects.bulk_create(rows))


def _executemany(rows: list[Requirement]) -> float:
    """The parameters are ready for the driver before the clock starts."""
    columns = Requirement._meta.concrete_fields
    values = [
        [c.get_db_prep_save(getattr(r, c.attname), connection) for c in columns] for r in rows
    ]
    names = ", ".join(f'"{column.column}"' for column in columns)
    marks = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {Requirement._meta.db_table} ({names}) VALUES ({marks})"

    def insert() -> None:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.executemany(statement, values)

    return cpu_seconds(insert)


def _import(project: Project, table: str, data: bytes, written: int, name: str = "a.csv") -> float:
    before = project.head_position
    seconds = cpu_seconds(partial(load, project, table, data, name))
    if project.head_position - before < written:
        raise RuntimeError("The import wrote fewer records than the file has.")
    return seconds


def measure() -> Iterator[Ratio]:
    rows = requirement_rows(SIZE)
    csv, xlsx = write_csv(REQUIREMENT_HEADERS, rows), write_xlsx("Rows", REQUIREMENT_HEADERS, rows)
    rounds = [
        (
            _import(project := empty_project(), "requirements", csv, SIZE),
            _bulk_create(_copies(project)),
            _import(empty_project(), "requirements", xlsx, SIZE, "a.xlsx"),
            _executemany(_copies(project)),
        )
        for _ in range(ROUNDS)
    ]
    from_csv, bulk, from_xlsx, raw = map(median, zip(*rounds, strict=True))
    for name, seconds in (("csv", from_csv), ("xlsx", from_xlsx)):
        yield Ratio(f"Import of 10,000 rows, {name} / bulk_create", seconds, bulk, 4)
        yield Ratio(f"Import of 10,000 rows, {name} / executemany", seconds, raw)


def _new(size: int) -> float:
    data = write_csv(REQUIREMENT_HEADERS, requirement_rows(size))
    return _import(empty_project(), "requirements", data, size)


def _updating(size: int) -> float:
    project = empty_project()
    first, second = (write_csv(REQUIREMENT_HEADERS, requirement_rows(size, s)) for s in (3, 4))
    load(project, "requirements", first)
    return _import(project, "requirements", second, size)


def _renumbering(size: int) -> float:
    """A clause is inserted at the top, and every tenth is reworded."""
    project, rows = empty_project(), requirement_rows(size + 1)
    load(project, "requirements", write_csv(REQUIREMENT_HEADERS, rows[:size]))
    texts = ["A new first clause.", *(row[1] for row in rows[:size])]
    for n, (row, text) in enumerate(zip(rows, texts, strict=True)):
        row[1] = text if n % 10 else text.replace("77 V", "70 V")
    return _import(project, "requirements", write_csv(REQUIREMENT_HEADERS, rows), size)


def _with_claims(size: int) -> float:
    return _import(empty_project(), "evidence-table", evidence_table_csv(size), 2 * size)


def _tenfold(name: str, timed: Callable[[int], float], size: int) -> Ratio:
    before, whole, *after = timed(size // 10), timed(size), timed(size // 10), timed(size // 10)
    return Ratio(f"{name}, {size:,} / {size // 10:,}", whole, median([before, *after]), LINEAR)


def growth() -> Iterator[Ratio]:
    yield _tenfold("Import that updates every row", _updating, SIZE)
    yield _tenfold("Import that renumbers every row", _renumbering, SIZE)
    yield _tenfold("Import of an evidence table", _with_claims, SIZE)


def large() -> Iterator[Ratio]:
    yield _tenfold("Import of requirements", _new, 10 * SIZE)
