"""The current phase is the first whose gate is not passed."""

from collections.abc import Iterable
from datetime import date
from typing import Any
from uuid import UUID

from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.core.kinds import Selected
from apps.phases.kinds import PHASES
from apps.phases.models import CURRENT, Gate, Outcome, Phase, PhaseState

_AFTER: dict[str, PhaseState] = {
    Outcome.PASS: PhaseState.PASSED,
    Outcome.CONDITIONAL: PhaseState.CONDITIONAL,
    Outcome.FAIL: PhaseState.FAILED,
}


def _with_siblings(ids: Iterable[UUID]) -> Any:
    return Phase.objects.filter(project__in=Phase.objects.filter(id__in=ids).values("project"))


def _phases(ids: list[UUID], today: date) -> dict[UUID, Values]:
    live = _with_siblings(ids).filter(archived=False)
    gates = Gate.objects.filter(phase__in=live).order_by("position")
    outcomes = dict(gates.values_list("phase", "outcome"))
    states, reached = {}, False
    # Sorted here, since a database's collation may order refs otherwise than the checks do.
    for phase in sorted(live, key=lambda phase: (phase.sort_key, phase.ref)):
        state = _AFTER.get(outcomes.get(phase.id, ""), PhaseState.CURRENT)
        states[phase.id] = PhaseState.LATER if reached else state
        reached |= state in CURRENT
    return {id: {"state": states.get(id, "")} for id in ids}


PHASES.selected["siblings"] = Selected(
    "siblings",
    PHASES.name,
    pairs=lambda ids: (),
    owners=lambda ids: _with_siblings(ids).values_list("id", flat=True),
)
DERIVATIONS.append(Derivation(PHASES, ("state",), _phases, follows=("gates", "siblings")))
