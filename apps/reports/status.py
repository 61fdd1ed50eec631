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
from apps.phases import LATER
from apps.reports.gaps import CLAUSE_GAPS, GAPS, Figure, clauses_that_are, gaps_of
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
    # Everything that is a gap now, even with a count of 0.
    criteria: list[Counted]
    # What is not yet due. Never with a count of 0.
    later: list[Counted]
    # None unless the project answers clause by clause.
    clauses: Clauses | None

    @property
    def gaps(self) -> list[Counted]:
        """Those of hazards and the plan only where there are some: many projects have neither."""
        usual = {gap.key for gap in (*GAPS, *CLAUSE_GAPS)}
        return [gap for gap in self.criteria if gap.count or gap.figure.key in usual]

    @property
    def due(self) -> list[Counted]:
        return [gap for gap in self.criteria if gap.count]

    @property
    def open(self) -> list[Counted]:
        """With what is not yet due, so that nothing which lists or tests this can overlook it."""
        return self.due + self.later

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
            "not_yet_due": {one.figure.key.removeprefix(LATER): one.count for one in self.later},
        }


def _clauses(project: Project) -> Clauses:
    by_state = REQUIREMENTS.live(project).order_by().values_list("compliance")
    counts = dict(by_state.annotate(n=Count("*")))
    figures = {key: clauses_that_are(key, Compliance(key).label) for key in _CLAUSE_STATES}
    return Clauses(
        [Counted(one, counts.get(key, 0), one.url(project)) for key, one in figures.items()],
        unsupported(project).count(),
        f"{reverse('grid', args=[project.key, 'compliance'])}?{_UNSUPPORTED}",
    )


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
    gaps = [counted(gap, gap.records(project).count()) for gap in gaps_of(project)]
    return Status(
        project,
        sum(state.count for state in states),
        counted(covered, tally.get(("approved", False), 0)),
        states,
        [gap for gap in gaps if not gap.figure.key.startswith(LATER)],
        [gap for gap in gaps if gap.figure.key.startswith(LATER) and gap.count],
        _clauses(project) if has_begun(project) else None,
    )
