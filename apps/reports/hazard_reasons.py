"""Why a hazard is not under control, in words."""

from django.utils.translation import gettext as _

from apps.core.models import Role
from apps.hazards.assessment import Assessment
from apps.hazards.models import HazardState
from apps.reviews.models import Decision
from apps.reviews.queries import shifts_since


def why_open(one: Assessment, signed: Decision | None) -> list[str]:
    """`signed` is its latest acceptance. Empty only when it is closed or transferred."""
    state, hazard = one.hazard_state, one.record
    if state in (HazardState.CLOSED, HazardState.TRANSFERRED):
        return []
    if state == HazardState.TRANSFERRING:
        return [_("%s has not agreed to take it over as it now stands.") % hazard.receiver]
    said = [f"{shift}." for shift in shifts_since(signed, one.graph, hazard)] if signed else []
    said += [ground.text for ground in one.grounds]
    if state == HazardState.OPEN:
        said.append(_("It has not been submitted for acceptance."))
    elif state == HazardState.RETURNED and one.last:
        said.append(_("It was returned: %s") % one.last.comment)
    elif one.needs_resubmission:
        said.append(_("It must be submitted to the customer again."))
    else:
        said.append(_("It waits for a decision by the %s.") % Role(one.decider).label.lower())
    return list(dict.fromkeys(said))
