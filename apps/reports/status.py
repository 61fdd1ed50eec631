"""Where a project stands, in figures."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.cbc.models import Concern
from apps.cbc.queries import has_begun, unsupported
from apps.core.changes import bring_up_to_date
from apps.core.models import Project
from apps.core.tones import STATE_TONES
from apps.reports.gaps import CLAUSE_GAPS, GAPS, Figure, clauses_that_are
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Compliance, Coverage

_CLAUSE_STATES = ("accepted", "sent", "draft", "rejected", "stale", "unanswered")
_UNSUPPORTED = f"concern={Concern.NO_CLAIM}&concern={Concern.UNAPPROVED}"


@dataclass(frozen=True)
class Counted:
    figure: Figure
    count: int
    url: str


@dataclass(frozen=True)
class Clauses:
    """Where the clause-by-clause answers stand."""

    # Those that need an answer, the accepted ones first.
    states: list[Counted]
    # Answers that say "comply" without an approved claim.
    unsupported: int
    unsupported_url: str

    @property
    def accepted(self) -> Counted:
        return self.states[0]

    @property
    def total(self) -> int:
        return sum(state.count for state in self.states)

    def as_json(self) -> dict[str, Any]:
        return {
            "clauses": self.total,
            "states": {one.figure.where["compliance"]: one.count for one in self.states},
            "unsupported": self.unsupported,
        }


@dataclass(frozen=True)
class Status:
    project: Project
    # Those that need a claim.
    requirements: int
    covered: Counted
    states: list[Counted]
    gaps: list[Counted]
    # None unless the project answers clause by clause.
    clauses: Clauses | None

    @property
    def open(self) -> list[Counted]:
        return [gap for gap in self.gaps if gap.count]

    @property
    def complete(self) -> bool:
        """A case about nothing is not complete."""
        return bool(self.requirements) and not self.open

    @property
    def percent(self) -> int:
        """Rounded down, so that 100 % means all."""
        return 100 * self.covered.count // self.requirements if self.requirements else 0

    def as_json(self) -> dict[str, Any]:
        return {
            "project": self.project.key,
            "complete": self.complete,
            "requirements": self.requirements,
            "covered": self.covered.count,
            "coverage": {state.figure.key: state.count for state in self.states},
            "gaps": {gap.figure.key: gap.count for gap in self.gaps},
            **({"cbc": self.clauses.as_json()} if self.clauses else {}),
        }


def status_of(project: Project) -> Status:
    bring_up_to_date(project)
    groups = REQUIREMENTS.live(project).order_by().values_list("coverage", "short")
    tally = {(coverage, short): n for coverage, short, n in groups.annotate(n=Count("*"))}

    def counted(figure: Figure, count: int) -> Counted:
        return Counted(figure, count, figure.url(project))

    states = [
        counted(
            Figure(key, label, REQUIREMENTS, {"coverage": key}, tone=STATE_TONES[key]),
            tally.get((key, False), 0) + tally.get((key, True), 0),
        )
        for key, label in reversed(Coverage.choices)
    ]
    covered = Figure(
        "covered", _("Covered"), REQUIREMENTS, {"coverage": "approved", "short": False}
    )
    gaps, clauses = [counted(gap, gap.records(project).count()) for gap in GAPS], None
    if has_begun(project):
        by_state = REQUIREMENTS.live(project).order_by().values_list("compliance")
        counts = dict(by_state.annotate(n=Count("*")))

        def of_clauses(figures: list[Figure]) -> list[Counted]:
            return [counted(one, counts.get(one.where["compliance"], 0)) for one in figures]

        gaps += of_clauses(CLAUSE_GAPS)
        clauses = Clauses(
            of_clauses([clauses_that_are(key, Compliance(key).label) for key in _CLAUSE_STATES]),
            unsupported(project).count(),
            f"{reverse('grid', args=[project.key, 'compliance'])}?{_UNSUPPORTED}",
        )
    return Status(
        project,
        sum(state.count for state in states),
        counted(covered, tally.get(("approved", False), 0)),
        states,
        gaps,
        clauses,
    )
