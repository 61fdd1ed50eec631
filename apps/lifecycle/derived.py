"""The stored state of activities."""

from datetime import date
from uuid import UUID

from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.lifecycle.assessment import Assessment, assess
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.models import Timing
from apps.phases.models import Phase, PhaseState
from apps.reviews.models import Act, State
from apps.reviews.standing import latest_decisions


def _timing(one: Assessment, later_phases: set[UUID], judged: bool, today: date) -> str:
    activity = one.record
    if one.state == State.APPROVED:
        return ""
    if activity.gate:
        return Timing.CONDITION
    if activity.due and activity.due < today:
        return Timing.OVERDUE
    waits = activity.phase_id in later_phases if activity.phase_id else bool(activity.due)
    # What an assessor has once returned or validated cannot be put off again.
    return Timing.LATER if waits and not judged else Timing.DUE


def _activities(ids: list[UUID], today: date) -> dict[UUID, Values]:
    assessed = assess(ids, today=today)
    judged = latest_decisions(ids, [Act.APPROVE, Act.RETURN])
    phases = Phase.objects.filter(id__in={one.record.phase_id for one in assessed.values()})
    later = set(phases.filter(state=PhaseState.LATER).values_list("id", flat=True))
    return {
        id: {
            "state": one.state,
            "timing": _timing(one, later, id in judged, today),
            "validated_by": judged[id].by if one.state == State.APPROVED else "",
            "basis": one.digest,
        }
        for id, one in assessed.items()
    }


_COLUMNS = ("state", "timing", "validated_by", "basis")
DERIVATIONS.append(Derivation(ACTIVITIES, _COLUMNS, _activities, follows=("phase",)))
