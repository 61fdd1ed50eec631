"""Invented projects of any size, made through the product's own services."""

from itertools import count
from uuid import UUID

from django.core.files.base import ContentFile

from apps.accounts.models import User
from apps.accounts.services import create_user
from apps.core.access import OPERATOR, Actor
from apps.core.changes import changing
from apps.core.models import Project
from apps.core.services import create_project, set_role
from apps.evidence import services as evidence
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.exchange.options import Options
from apps.exchange.planning import Plan
from apps.exchange.services import import_file
from apps.records.tables import all_tables
from ramscase.formats.tables import write_csv

PASSWORD = "only for a scratch folder"
CLAIMS_PER_REPORT = 10
REQUIREMENT_HEADERS = ["ID", "Requirement", "Section", "Attribute", "Work package"]

_numbers = count(1)


def user(role: str) -> User:
    return User.objects.filter(username=role).first() or create_user(role, PASSWORD)


def empty_project() -> Project:
    project = create_project(OPERATOR, f"P{next(_numbers)}", "Benchmark")
    for role in ("engineer", "assessor"):
        set_role(project, OPERATOR, user(role), role)
    return project


def requirement_rows(size: int, seconds: int = 3) -> list[list[str]]:
    text = "Door function {} shall complete within {} s at any supply voltage from 77 V to 137 V."
    return [
        [
            f"{n // 50 + 1}.{n % 50 + 1}",
            text.format(n, seconds),
            f"Chapter {n // 50 + 1}",
            ("safety", "reliability", "maintainability")[n % 3],
            f"WP{n % 7}",
        ]
        for n in range(size)
    ]


def evidence_table_csv(size: int) -> bytes:
    """Each claim cites a report shared with its neighbours; every fifth also cites one plan."""
    rows = [
        [
            *row,
            f"Function {n} completed in time in all trials.",
            "Test",
            f"TR-{n // CLAIMS_PER_REPORT}" + ("" if n % 5 else "; PLAN-1"),
        ]
        for n, row in enumerate(requirement_rows(size))
    ]
    return write_csv([*REQUIREMENT_HEADERS, "Claim", "Method", "Evidence"], rows)


def load(project: Project, table: str, data: bytes, name: str = "rows.csv") -> Plan:
    actor = Actor.of(user("engineer"))
    file = ContentFile(data, name)
    return import_file(project, actor, all_tables()[table], file, Options(renumber=True))


def working_case(size: int) -> Project:
    """Of ten claims, two are drafts, two submitted, one returned, one stale and four approved."""
    project = empty_project()
    engineer, assessor = Actor.of(user("engineer")), Actor.of(user("assessor"))
    load(project, "evidence-table", evidence_table_csv(size))
    with changing(project, engineer) as change:
        for draft in change.load(EVIDENCE, "id", EVIDENCE.of(project).values_list("id", flat=True)):
            change.update(draft, {"issue": "A"})
    bases = list(CLAIMS.of(project).values_list("id", "basis"))

    def tenths(*which: int) -> dict[UUID, str]:
        return dict(pair for n, pair in enumerate(bases) if n % 10 in which)

    evidence.submit(project, engineer, list(tenths(*range(2, 10))))
    evidence.decide(project, assessor, tenths(4), "return", "Name the trials.", PASSWORD)
    evidence.decide(project, assessor, tenths(*range(5, 10)), "approve", "Read.", PASSWORD)
    with changing(project, engineer) as change:
        for draft in change.load(CLAIMS, "id", tenths(5)):
            change.update(draft, {"method": "Type test"})
    return project
