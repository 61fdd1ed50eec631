"""Where each answer stands with the customer, and whether our own case bears it out."""

from collections import defaultdict
from datetime import date
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.cbc.kinds import ANSWERS, wording_of
from apps.cbc.models import Answer, Concern, Line, Meaning, Response
from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.core.graph import Graph, basis_digest
from apps.evidence.models import Form
from apps.evidence.usability import BACKINGS, Backing
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import NEEDS_NO_CLAIM, Compliance, Coverage, Origin, Requirement

_NEEDS_NO_REASON = (Meaning.COMPLY, Meaning.INFORMATION)
_NEEDS_CLAIM = (Meaning.COMPLY, Meaning.WITH_COMMENT)


def _state(answer: Answer, digest: str, reworded: bool, sent: list[Any]) -> Compliance:
    responses = [line.response for line in sent if line.basis_digest == digest and line.response]
    if responses[-1:] == [Response.ACCEPT]:
        return Compliance.ACCEPTED
    if not answer.status_id:
        return Compliance.UNANSWERED
    last = sent[-1] if sent else None
    if last and last.basis_digest == digest and not reworded:
        return Compliance.REJECTED if last.response else Compliance.SENT
    lapsed = last and last.response == Response.ACCEPT
    return Compliance.STALE if reworded or lapsed else Compliance.DRAFT


def _concern(answer: Answer, meaning: str, claims: list[str], coverage: str) -> str:
    if meaning and meaning not in _NEEDS_NO_REASON and not (answer.comment or answer.deviation):
        return Concern.NO_REASON
    if meaning not in _NEEDS_CLAIM:
        return ""
    if not claims and coverage == Coverage.UNANSWERED:
        return Concern.NO_CLAIM
    return Concern.UNAPPROVED if set(claims or [coverage]) - {Coverage.APPROVED, ""} else ""


def _answers(ids: list[UUID], today: date) -> dict[UUID, Values]:
    graph, sent, claims = Graph(ANSWERS, ids), defaultdict(list), defaultdict(list)
    lines = Line.objects.filter(answer__in=ids).order_by("round__sort_key")
    for line in lines.values_list("answer_id", "basis_digest", "response", "reply", named=True):
        sent[line.answer_id].append(line)
    links = Answer.claims.through.objects.filter(answer__in=ids, claim__archived=False)
    for id, claim_state in links.values_list("answer", "claim__state"):
        claims[id].append(claim_state)
    derived = {}
    for id in ids:
        answer = graph.records[id]
        clause, status = graph.one(answer, "requirement"), graph.one(answer, "status")
        digest = basis_digest(graph.basis(answer))
        reworded = answer.answered_to != wording_of(vars(clause))
        state = _state(answer, digest, reworded, sent[id])
        concern = _concern(answer, status.meaning if status else "", claims[id], clause.coverage)
        derived[id] = {
            "state": state,
            "concern": Concern.REWORDED if reworded and state == Compliance.STALE else concern,
            "basis": digest,
            "reply": next((line.reply for line in reversed(sent[id]) if line.response), ""),
        }
    return derived


def is_ours(requirement: Values) -> bool:
    """Whether we derived or added the requirement, so that the customer is owed no answer to it."""
    from_elsewhere = requirement["parent_id"] or requirement["origin"] not in ("", Origin.CUSTOMER)
    added = from_elsewhere and not requirement["source_id"]
    return bool(added or requirement["origin"] == Origin.HAZARD)


def _requirements(ids: list[UUID], today: date) -> dict[UUID, Values]:
    answers = Answer.objects.filter(requirement__in=ids, archived=False)
    states = dict(answers.values_list("requirement", "state"))
    rows = Requirement.objects.filter(id__in=ids)
    derived = {}
    for row in rows.values("id", "kind", "origin", "parent_id", "source_id", "source__withheld"):
        usual = Compliance.CONTEXT if row["kind"] in NEEDS_NO_CLAIM else Compliance.UNANSWERED
        state = states.get(row["id"]) or ("" if is_ours(dict(row)) else usual)
        derived[row["id"]] = {"compliance": "" if row["source__withheld"] else state}
    return derived


DERIVATIONS += [
    Derivation(
        ANSWERS,
        ("state", "concern", "basis", "reply"),
        _answers,
        follows=("requirement", "claims", "lines"),
    ),
    Derivation(REQUIREMENTS, ("compliance",), _requirements, follows=("answers", "source")),
]


def _still_accepted(line: Line, graph: Graph) -> bool:
    answer = graph.one(line, "answer")
    return line.response == Response.ACCEPT and line.basis_digest == basis_digest(
        graph.basis(answer)
    )


def _facts(line: Line) -> list[tuple[str, str]]:
    facts = [
        (_("Answer to clause %s") % line.clause, line.status),
        (_("Comment"), line.comment),
        (_("Deviation"), line.deviation),
        (_("Customer's response"), line.get_response_display()),
        (_("Customer's comment"), line.reply),
        (_("By"), f"{line.responded_by}, {line.responded_at}"),
        (_("From a workbook, recorded by"), line.recorded_by),
    ]
    return [(label, text) for label, text in facts if text]


BACKINGS.append(Backing("acceptances", Form.ACCEPTANCE, _still_accepted, _facts))
