"""Accepting a hazard's residual risk, and recording that a receiver has taken something over."""

from collections.abc import Collection, Mapping
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import Actor, role_in
from apps.core.changes import changing
from apps.core.errors import Conflict, Invalid, Problem, Refused
from apps.core.models import Project, Role
from apps.hazards.assessment import Assessment, assess
from apps.hazards.definitions import DECIDERS
from apps.hazards.kinds import AGREEMENTS, HAZARDS
from apps.hazards.models import Agreement, Condition, Hazard
from apps.reviews import services as reviews
from apps.reviews.standing import Standing


def submit(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Standing]:
    return reviews.submit(project, actor, HAZARDS, assess, ids)


def decide(
    project: Project, actor: Actor, seen: Mapping[UUID, str], act: str, comment: str, password: str
) -> None:
    """By the role that each hazard's residual class names."""

    def as_shown(ids: Collection[UUID], together: Collection[UUID]) -> dict[UUID, Assessment]:
        assessed = assess(ids)
        is_customer = role_in(project, actor) == Role.CUSTOMER
        if is_customer and not all(one.is_with_customer for one in assessed.values()):
            raise Conflict(_("This hazard is not, or no longer, with you as it was submitted."))
        return assessed

    reviews.decide(project, actor, HAZARDS, as_shown, seen, act, comment, password, DECIDERS)


def terms_of(subject: Hazard | Condition) -> str:
    """The digest of what its receiver would agree to now."""
    if isinstance(subject, Hazard):
        return assess([subject.id])[subject.id].terms
    return Condition.objects.get(id=subject.id).digest


def record_agreement(
    actor: Actor, subject: Hazard | Condition, seen: str, given: Mapping[str, Any]
) -> Agreement:
    """`given` has given_by, given_on, and a file or reference. `seen` is the terms agreed to."""
    with changing(subject.project, actor) as change:
        draft = change.of(subject)
        if not draft.values["receiver"]:
            raise Refused(_("Name the receiver of %s first.") % draft.ref)
        if isinstance(subject, Hazard) and not draft.record.risk_class:
            raise Refused(
                _("Rate %s first, so that the receiver knows what they take over.") % draft.ref
            )
        if seen != terms_of(subject):
            raise Conflict(_("%s changed after you opened it. Read it again.") % draft.ref)
        signed = {"signed_revision": draft.record.revision, "signed_digest": seen}
        link = "hazard" if isinstance(subject, Hazard) else "condition"
        agreement = change.create(
            AGREEMENTS, {**given, **signed, link: draft, "recorded_by": actor.name}
        )
        if not (agreement.values["file"] or agreement.values["reference"]):
            raise Invalid(
                [Problem("reference", _("Upload their agreement, or say where it is kept."))]
            )
        if agreement.values["given_on"] > timezone.localdate().isoformat():
            raise Invalid([Problem("given_on", _("This is in the future."))])
    return Agreement.objects.get(id=agreement.id)


def withdraw_agreement(actor: Actor, agreement: Agreement) -> None:
    with changing(agreement.project, actor) as change:
        change.update(change.of(agreement), {"archived": True})
