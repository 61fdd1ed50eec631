"""Accepting a hazard's residual risk, and recording that a receiver has taken something over."""

from collections.abc import Collection, Mapping
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import ASSESSORS, CUSTOMERS, Actor
from apps.core.changes import changing
from apps.core.errors import Invalid, Problem, Refused
from apps.core.models import Project
from apps.hazards.assessment import assess
from apps.hazards.kinds import AGREEMENTS, HAZARDS
from apps.hazards.models import Agreement, Condition, Hazard
from apps.reviews import services as reviews
from apps.reviews.standing import Standing

DECIDERS = (*ASSESSORS, *CUSTOMERS)


def submit(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Standing]:
    return reviews.submit(project, actor, HAZARDS, assess, ids)


def decide(
    project: Project, actor: Actor, seen: Mapping[UUID, str], act: str, comment: str, password: str
) -> None:
    """By the role that each hazard's residual class names."""
    reviews.decide(project, actor, HAZARDS, assess, seen, act, comment, password, DECIDERS)


def record_agreement(
    actor: Actor, subject: Hazard | Condition, seen: int, given: Mapping[str, Any]
) -> Agreement:
    """`given` has given_by, given_on, and a file or reference. `seen` is the revision agreed."""
    with changing(subject.project, actor) as change:
        draft = change.of(subject, seen)
        if not draft.values["receiver"]:
            raise Refused(_("Name the receiver of %s first.") % draft.ref)
        signed = {"signed_revision": seen, "signed_digest": draft.record.digest}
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
