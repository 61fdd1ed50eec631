"""Changing a project's risk scheme."""

from collections.abc import Collection
from dataclasses import dataclass
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.changes import Change, changing, locked
from apps.core.drafts import Draft
from apps.core.errors import Conflict
from apps.core.models import Project
from apps.hazards.kinds import HAZARDS, SCHEMES
from apps.hazards.models import CONTROLLED, Hazard
from apps.hazards.ratings import scheme_in
from ramscase.methods.schemes import Definition


@dataclass(frozen=True)
class Move:
    """A hazard before and after a calibration."""

    before: Hazard
    after: Hazard

    @property
    def reopens(self) -> bool:
        return self.before.state in CONTROLLED and self.after.state not in CONTROLLED


class WouldReopen(Conflict):
    def __init__(self, moves: list[Move]) -> None:
        self.moves, self.reopened = moves, [move.after for move in moves if move.reopens]
        refs = ", ".join(hazard.ref for hazard in self.reopened)
        super().__init__(_("Nothing was saved. This would reopen: %s.") % refs)


def stage_scheme(change: Change, definition: Definition, seen: int | None = None) -> Draft:
    scheme = scheme_in(change)
    if scheme.record:
        change.get(SCHEMES, scheme.id, seen)
    return change.update(scheme, {"definition": definition})


def _outcome(hazard: Hazard) -> tuple[str, str, str]:
    return hazard.risk_class, hazard.residual_class, hazard.state


def calibrate(
    project: Project, actor: Actor, definition: Definition, seen: int, reopen: Collection[UUID] = ()
) -> list[Move]:
    """Save the scheme, unless that reopens a hazard which is not in `reopen`.

    The scheme is written and then taken back, so the warning is what would really happen.
    """
    with locked(project):
        before = {hazard.id: hazard for hazard in HAZARDS.live(project)}
        with changing(project, actor) as change:
            stage_scheme(change, definition, seen)
        now = HAZARDS.live(project)
        moves = [Move(before[h.id], h) for h in now if _outcome(before[h.id]) != _outcome(h)]
        if any(move.reopens and move.after.id not in reopen for move in moves):
            raise WouldReopen(moves)
    return moves
