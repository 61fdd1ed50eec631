"""Pages and an edit with 10,000 requirements against the same with 100."""

from collections.abc import Callable, Iterator
from itertools import count
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from apps.core.models import Project
from apps.evidence.kinds import CLAIMS
from apps.records.tables import all_tables
from benchmarks.projects import user, working_case
from benchmarks.timing import Ratio, cpu_seconds

ROUNDS = 15

Request = Callable[[], None]


def _expect_success(status: int) -> None:
    if status != 200:
        raise RuntimeError(f"The request was answered with {status}.")


def _edit(client: Client, project: Project) -> Request:
    """Reword a requirement with an approved claim, sending a page of rows as the grid does."""
    table, edits = all_tables()["evidence-table"], count()
    rows = [
        f"requirements:{c.requirement_id}:{c.requirement.revision},claims:{c.id}:{c.revision}"
        for c in CLAIMS.live(project).select_related("requirement")[:100]
    ]
    columns = [column.key for column in table.columns(project) if column.width]

    def request() -> None:
        edit = {"handle": rows[6], "cells": {"text": f"Wording {next(edits)}."}}
        body = {"edits": [edit], "rows": rows, "columns": columns}
        response = client.post(f"{table.url(project)}edit/", body, "application/json")
        _expect_success(response.status_code)
        rows[6] = response.json()["handles"][0]

    return request


def requests(client: Client, project: Project) -> dict[str, Request]:
    def page(url: str) -> Request:
        return lambda: _expect_success(client.get(url).status_code)

    return {
        "Evidence table page": page(all_tables()["evidence-table"].url(project)),
        "Overview": page(project.get_absolute_url()),
        "One grid edit": _edit(client, project),
    }


def _queries(request: Request) -> int:
    with CaptureQueriesContext(connection) as captured:
        request()
    return len(captured)


def measure() -> Iterator[Ratio]:
    client = Client(headers={"host": "localhost"})
    client.force_login(user("engineer"))
    small, large = (requests(client, working_case(size)) for size in (100, 10_000))
    for name in small:
        pair = large[name], small[name]
        times = [[cpu_seconds(request) for request in pair] for _ in range(ROUNDS)]
        slow, quick = map(median, zip(*times, strict=True))
        yield Ratio(f"{name}, 10,000 / 100", slow, quick, 2)
        yield Ratio(f"{name}, 10,000 / 100", _queries(pair[0]), _queries(pair[1]), 1, "queries")
