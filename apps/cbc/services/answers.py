"""What is done with answers, beyond editing them."""

from collections.abc import Collection, Mapping
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.cbc.kinds import ANSWERS, LINES, SAID, STATUSES, wording_of
from apps.cbc.models import Line, Meaning, Response
from apps.cbc.reuse import readable_answers
from apps.core.access import Actor
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Conflict, Refused
from apps.core.models import Project
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.services import relink
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Compliance, Nature


def _clause(change: Change, answer: Draft) -> Draft:
    return change.get(REQUIREMENTS, UUID(answer.values["requirement"]))


def confirm(project: Project, actor: Actor, ids: Collection[UUID]) -> int:
    """Say that these answers still hold for their clauses as now worded."""
    with changing(project, actor) as change:
        for answer in change.load(ANSWERS, "id", ids):
            change.update(answer, {"answered_to": wording_of(_clause(change, answer).values)})
        return len(change.changed())


def use_as_evidence(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Draft]:
    """Make each acceptance evidence for its clause's claim, and give those claims."""
    with changing(project, actor) as change:
        return [_as_evidence(change, change.get(ANSWERS, id)) for id in ids]


def _as_evidence(change: Change, answer: Draft) -> Draft:
    clause = _clause(change, answer)
    if answer.record.state != Compliance.ACCEPTED:
        raise Refused(_("The answer to %s is not accepted as it stands.") % clause.ref)
    if clause.values["kind"] not in ("", Nature.GENERAL) or clause.values["indicator"]:
        raise Refused(
            _("Acceptance is evidence only for a general requirement; %s is not.") % clause.ref
        )
    lines = Line.objects.filter(answer=answer.id)
    given = lines.filter(response=Response.ACCEPT, accepted_in="", basis_digest=answer.record.basis)
    line = given.latest("round__sort_key")
    if line.meaning == Meaning.NOT:
        raise Refused(
            _("The answer to %s is that it is not met, which no acceptance changes.") % clause.ref
        )
    # The status is in the title and not in the claim, because renewing rewrites only the title.
    title = _("Customer's acceptance of “%(status)s” for clause %(clause)s, round %(round)s")
    title %= {"status": line.status, "clause": clause.ref, "round": line.round.ref}
    if used := lines.exclude(evidence=None).first():
        # The same piece of evidence moves on to the newer acceptance.
        evidence = change.get(EVIDENCE, used.evidence_id)  # type: ignore[arg-type]
        change.update(evidence, {"title": title, "archived": False})
        change.update(change.of(used), {"evidence": None})
    else:
        ref = f"CBC-{clause.ref}"[:200]
        values = {"title": title, "type": "direct", "source": "process"}
        evidence = change.create(
            EVIDENCE, values | {"ref": "" if change.find(EVIDENCE, ref) else ref}
        )
    change.update(change.get(LINES, line.id), {"evidence": evidence})
    claims = CLAIMS.live(change.project).filter(requirement=clause.id)
    if claim := claims.filter(evidence=evidence.id).first() or claims.filter(parent=None).first():
        return relink(change, claim, add=[evidence.id])
    statement = _("The customer has accepted our answer to this clause.")
    method = _("Clause by clause")
    return change.create(
        CLAIMS,
        {"requirement": clause, "statement": statement, "method": method, "evidence": [evidence]},
    )


def reuse(project: Project, actor: Actor, sources: Mapping[UUID, UUID]) -> int:
    """Copy answers from other projects, by the ID of our clause. No acceptance comes with them."""
    offered = readable_answers(project, actor).in_bulk(list(sources.values()))
    with changing(project, actor, note=_("Reused from another project")) as change:
        answers = change.load(ANSWERS, "requirement", sources)
        blank = {UUID(a.values["requirement"]): a for a in answers if not a.values["archived"]}
        for id, source in sources.items():
            clause, ours = change.get(REQUIREMENTS, id), blank.get(id)
            if source not in offered:
                raise Refused(_("The answer offered for %s is no longer there.") % clause.ref)
            if ours and any(ours.values[name] for name in SAID):
                raise Conflict(_("%s has been answered meanwhile.") % clause.ref)
            theirs = offered[source]
            said = {"comment": theirs.comment, "deviation": theirs.deviation}
            values = said | {"status": _our_status(project, theirs.status), "requirement": clause}
            if ours:
                change.update(ours, values)
            else:
                change.create(ANSWERS, values)
    return len(sources)


def _our_status(project: Project, theirs: Any) -> Any:
    """Our word for the same meaning; none when our list has no such word."""
    alike = STATUSES.live(project).filter(meaning=theirs.meaning)
    return alike.filter(ref=theirs.ref).first() or alike.first()
