"""Submitting, deciding and commenting, for any kind of record that is reviewed."""

from collections.abc import Callable, Collection, Mapping
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import ASSESSORS, TEAM, Actor, Roles, require_role, role_in
from apps.core.changes import Change, changing
from apps.core.errors import Conflict, Forbidden, Invalid, Problem, Refused
from apps.core.kinds import Kind, kind_of
from apps.core.models import Project, Record
from apps.core.text import clean_text
from apps.reviews.independence import dependence
from apps.reviews.kinds import COMMENTS, DECISIONS
from apps.reviews.models import Act, State
from apps.reviews.standing import SUBMITTABLE as SUBMITTABLE
from apps.reviews.standing import Standing

# The standing of some records now, taking a second set of records as approved.
Assess = Callable[[Collection[UUID], Collection[UUID]], Mapping[UUID, Standing]]

DECIDABLE: dict[str, tuple[State, ...]] = {
    Act.APPROVE: (State.SUBMITTED, State.STALE),
    # Returning an approved record withdraws the approval.
    Act.RETURN: (State.SUBMITTED, State.STALE, State.APPROVED),
}


def _remark(change: Change, record: Record, comment: str) -> dict[str, Any]:
    return {
        "subject": str(record.id),
        "subject_kind": kind_of(record).name,
        "subject_ref": record.ref,
        "by": change.actor.name,
        "at": timezone.now().isoformat(timespec="seconds"),
        "comment": comment,
    }


def _record_act(change: Change, standing: Standing, act: str, comment: str) -> None:
    basis = {id: list(part) for id, part in standing.basis.items()}
    signed = {"act": str(act), "basis": basis, "basis_digest": standing.digest}
    change.create(DECISIONS, _remark(change, standing.record, comment) | signed)
    change.touch(kind_of(standing.record), standing.record.id)


def _require_own(change: Change, kind: Kind, ids: Collection[UUID]) -> None:
    change.load_ids(kind, ids)
    for id in ids:
        change.get(kind, id)


def submit(
    project: Project, actor: Actor, kind: Kind, assess: Assess, ids: Collection[UUID]
) -> list[Standing]:
    """Submit those that can be, and give them."""
    with changing(project, actor) as change:
        _require_own(change, kind, ids)
        standings = assess(ids, ())
        ready = [
            standings[id]
            for id in ids
            if standings[id].submittable and not standings[id].record.archived
        ]
        for standing in ready:
            _record_act(change, standing, Act.SUBMIT, "")
    return ready


def confirm_identity(actor: Actor, password: str) -> None:
    if actor.user is None or not actor.user.check_password(password):
        raise Forbidden(_("The password is wrong. Nothing was decided."))


def decide(
    project: Project,
    actor: Actor,
    kind: Kind,
    assess: Assess,
    seen: Mapping[UUID, str],
    act: str,
    comment: str,
    password: str,
    roles: Roles = ASSESSORS,
) -> None:
    """Approve or return all of the records, or none. `seen` is the basis shown for each."""
    role = role_in(project, actor)
    require_role(role, roles)
    if act not in DECIDABLE:
        raise Invalid([Problem("decision", _("Choose approve or return."))])
    # Before the lock is taken, since checking a password is slow by design.
    confirm_identity(actor, password)
    with changing(project, actor, roles) as change:
        _require_own(change, kind, seen)
        # A record and its parts can be approved together, as the batch succeeds only whole.
        standings = assess(seen, seen if act == Act.APPROVE else ())
        for id, digest in seen.items():
            require_role(role, [standings[id].decider])
            _require_decidable(actor, standings[id], digest, act)
        if act == Act.RETURN and not clean_text(comment):
            raise Invalid([Problem("comment", _("Say why it is returned."))])
        for id in seen:
            _record_act(change, standings[id], act, comment)


def _require_decidable(actor: Actor, standing: Standing, seen: str, act: str) -> None:
    record = standing.record
    if seen != standing.digest:
        message = _("%s, or something it rests on, changed after you opened it. Read it again.")
        raise Conflict(message % record.ref)
    if reason := dependence(actor, standing):
        raise Forbidden(f"{record.ref}: {reason}")
    # The stored state, because the standing takes the rest of the batch as approved already.
    if standing.stored_state not in DECIDABLE[act]:
        message = _("%(ref)s is not waiting for this decision; its state is: %(state)s.")
        raise Refused(message % {"ref": record.ref, "state": standing.stored_state})
    if act == Act.APPROVE and standing.grounds:
        raise NotApprovable(standing)


class NotApprovable(Invalid):
    def __init__(self, standing: Standing) -> None:
        super().__init__(Problem(ground.code, ground.text) for ground in standing.grounds)
        reasons = " ".join(ground.text for ground in standing.grounds)
        self.args = (_("%s cannot be approved.") % standing.record.ref + f" {reasons}",)


def add_comment(actor: Actor, record: Record, text: str) -> Any:
    if not clean_text(text):
        raise Invalid([Problem("comment", _("Write something first."))])
    with changing(record.project, actor, TEAM) as change:
        draft = change.create(COMMENTS, _remark(change, record, text))
    return draft.record
