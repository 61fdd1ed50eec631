"""Recording a returned workbook as the customer's responses."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cbc.models import Round
from apps.cbc.returned import Return, read_return
from apps.cbc.services.rounds import Reply, stage_replies
from apps.core.access import Actor
from apps.core.changes import changing
from apps.core.errors import Conflict, Invalid, Problem
from apps.core.text import clean_text
from apps.exchange.services import BadFile

RULINGS = ("keep", "replace")


@dataclass(frozen=True)
class Receipt:
    """What the person who records a workbook says about it."""

    sender: str
    day: date
    # One of RULINGS: what becomes of recorded responses that the workbook contradicts.
    ruling: str = ""
    # The fingerprint of the preview on which that was decided, if there was one.
    seen: str = ""


def record_return(actor: Actor, round: Round, stored: Any, receipt: Receipt) -> int:
    """Record the responses as the customer's, entered by the actor. Gives how many were new."""
    day = receipt.day.isoformat()
    if not clean_text(receipt.sender):
        raise Invalid([Problem("received_from", _("Say who at the customer sent it."))])
    if not round.sent_at[:10] <= day <= timezone.localdate().isoformat():
        message = _("The day it was received must lie between the sending and today.")
        raise Invalid([Problem("received_on", message)])
    with changing(round.project, actor, note=_("From the workbook %s") % stored["name"]) as change:
        found = read_return(round, stored)
        if found.problems:
            raise BadFile(stored["name"], found.problems)
        signature = {"responded_by": receipt.sender, "responded_at": day, "file": stored}
        replies = _standing(found, receipt)
        return len(stage_replies(change, round, replies, recorded_by=actor.name, **signature))


def _standing(found: Return, receipt: Receipt) -> dict[UUID, Reply]:
    """A workbook may have been filled in before a response that is already recorded."""
    if receipt.seen and receipt.seen != found.fingerprint:
        raise Conflict(_("The customer has responded since you checked it. Check it again."))
    contradicted = found.contradicted
    if contradicted and receipt.ruling not in RULINGS:
        message = _(
            "The workbook differs from the recorded responses to %s."
            " Say whether to keep those or replace them."
        )
        raise Conflict(message % ", ".join(line.clause for line in contradicted[:10]))
    if receipt.ruling != "replace":
        return {id: reply for id, reply in found.replies.items() if not found.lines[id].response}
    day = receipt.day.isoformat()
    if newer := [line.clause for line in contradicted if line.responded_at[:10] > day]:
        message = _("The responses to %s are newer than the workbook, so it cannot replace them.")
        raise Conflict(message % ", ".join(newer[:10]))
    return found.replies
