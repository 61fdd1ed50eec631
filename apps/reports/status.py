"""Where a project stands, in figures."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from apps.core.changes import bring_up_to_date
from apps.core.models import Project
from apps.core.tones import STATE_TONES
from apps.phases import LATER
from apps.reports.gaps import GAPS, Figure, gaps_of
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Coverage


@dataclass(frozen=True)
class Counted:
    figure: Figure
    count: int
    url: str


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

    @property
    def gaps(self) -> list[Counted]:
        """Those of hazards and the plan only where there are some: many projects have neither."""
        usual = {gap.key for gap in GAPS}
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
            "not_yet_due": {one.figure.key.removeprefix(LATER): one.count for one in self.later},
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
    gaps = [counted(gap, gap.records(project).count()) for gap in gaps_of(project)]
    return Status(
        project,
        sum(state.count for state in states),
        counted(covered, tally.get(("approved", False), 0)),
        states,
        [gap for gap in gaps if not gap.figure.key.startswith(LATER)],
        [gap for gap in gaps if gap.figure.key.startswith(LATER) and gap.count],
    )
