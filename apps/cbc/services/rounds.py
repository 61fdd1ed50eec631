"""Sending a round, and the customer's responses to it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cbc.kinds import ANSWERS, LINES, ROUNDS
from apps.cbc.lines import present_lines
from apps.cbc.models import Answer, Concern, Response, Round
from apps.core import history
from apps.core.access import CUSTOMERS, Actor, require_role, role_in
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Conflict, Forbidden, Refused
from apps.core.models import Project
from apps.core.text import clean_text
from apps.records.tags import moment
from apps.reviews.services import confirm_identity


def unfit_to_send(project: Project) -> list[Answer]:
    answers = ANSWERS.live(project).filter(requirement__archived=False)
    unfit = answers.filter(concern__in=[Concern.REWORDED, Concern.NO_REASON])
    return list(unfit.select_related("requirement").order_by("requirement__sort_key"))


def send(project: Project, actor: Actor, note: str = "", number: str = "") -> Round:
    """Freeze every clause with its answer for the customer, and close the round before.

    `number` is the one that the user expects, so that a second click sends no second round.
    """
    with changing(project, actor) as change:
        earlier = list(ROUNDS.of(project))
        if number and number != str(len(earlier) + 1):
            raise Conflict(_("Round %s has been sent already.") % number)
        if unfit := unfit_to_send(project):
            named = (f"{one.requirement.ref} ({one.get_concern_display()})" for one in unfit[:10])
            raise Refused(_("Put these answers right first: %s.") % ", ".join(named))
        lines = list(present_lines(project))
        if not any("answer" in line for line in lines):
            raise Refused(_("No clause has an answer with a status yet."))
        for one in earlier:
            change.update(change.of(one), {"closed": True})
        sent = {"sent_by": actor.name, "sent_at": moment(timezone.now())}
        round = change.create(ROUNDS, {"ref": len(earlier) + 1, "note": note, **sent})
        refs = [f"{round.ref}/{line['clause']}"[:190] for line in lines]
        if len(set(refs)) < len(refs):
            refs = [f"{ref}/{number}" for number, ref in enumerate(refs, 1)]
        change.promise(LINES, refs)
        for ref, line in zip(refs, lines, strict=True):
            change.create(LINES, line | {"ref": ref, "round": round})
    return Round.objects.get(id=round.id)


@dataclass(frozen=True)
class Reply:
    response: str
    comment: str = ""
    # What the line said when the customer read it, where that is known.
    seen: "Reply | None" = None

    def is_on(self, line: Mapping[str, Any]) -> bool:
        """Forms and spreadsheets change line ends and spaces."""
        return (self.response, self.comment.split()) == (line["response"], line["reply"].split())


def reply_fault(line: Mapping[str, Any], reply: Reply) -> str:
    """Why this reply to the line cannot be taken; empty when it can."""
    if not line["answer"]:
        return _("Clause %s was sent without an answer.") % str(line["clause"])
    if reply.response not in Response.values:
        return _("Choose accept or reject for clause %s.") % str(line["clause"])
    if reply.response == Response.REJECT and not clean_text(reply.comment):
        return _("Say why the answer to %s is rejected.") % str(line["clause"])
    return ""


def stage_replies(
    change: Change, round: Round, replies: Mapping[UUID, Reply], **signature: Any
) -> list[Draft]:
    """Gives the lines whose response this changes."""
    if change.of(round).values["closed"]:
        raise Conflict(_("Round %s is closed, because a newer one has been sent.") % round.ref)
    change.load_ids(LINES, replies)
    changed = []
    for id, reply in replies.items():
        line = change.get(LINES, id)
        said = {"response": reply.response, "reply": clean_text(reply.comment)}
        if line.values["round"] != str(round.id):
            raise Refused(_("That line is not in round %s.") % round.ref)
        if reply.is_on(line.values):
            continue
        if reply.seen and not reply.seen.is_on(line.values):
            message = _(
                "%(responded_by)s responded to %(clause)s after you opened the page."
                " Read that response, then record yours again if it is to replace it."
            )
            raise Conflict(message % line.values)
        if fault := reply_fault(line.values, reply):
            raise Refused(fault)
        anew = {"recorded_by": "", "file": None, "accepted_in": ""}
        changed.append(change.update(line, anew | said | signature))
    _move_evidence(change, changed)
    return changed


def _move_evidence(change: Change, responded: list[Draft]) -> None:
    """Evidence follows the customer's last word on an answer, so it lapses with a withdrawal."""
    newest = {line.values["basis_digest"]: line for line in responded}
    used = LINES.of(change.project).exclude(evidence=None)
    archived = {str(id) for (id,) in used.filter(evidence__archived=True).values_list("evidence")}
    ids = [id for id, digest in used.values_list("id", "basis_digest") if digest in newest]
    for earlier in change.load(LINES, "id", ids):
        evidence = earlier.values["evidence"]
        change.update(earlier, {"evidence": None})
        line = newest[earlier.values["basis_digest"]]
        # Nothing new can link to archived evidence, which is left without its acceptance.
        if line is earlier or evidence not in archived:
            change.update(line, {"evidence": evidence})


def respond(actor: Actor, round: Round, replies: Mapping[UUID, Reply], password: str) -> int:
    """The customer's own responses, all or none. They can be revised while the round is open."""
    project = round.project
    require_role(role_in(project, actor), CUSTOMERS)
    if not replies:
        raise Refused(_("Accept or reject at least one answer."))
    confirm_identity(actor, password)
    with changing(project, actor, CUSTOMERS) as change:
        signature = {"responded_by": actor.name, "responded_at": moment(timezone.now())}
        lines = stage_replies(change, round, replies, **signature)
        _require_independence(actor, lines)
    return len(lines)


def _require_independence(actor: Actor, lines: list[Draft]) -> None:
    clause_of = {UUID(id): line.values["clause"] for line in lines for id in line.values["basis"]}
    if own := history.authored_by(actor.user.pk, clause_of) if actor.user else ():
        message = _("You wrote or edited clause %s or its answer, so someone else must respond.")
        raise Forbidden(message % clause_of[min(own)])
