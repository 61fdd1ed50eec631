"""All that is read about a hazard, taken from the very rows whose basis is signed."""

from typing import Any
from uuid import UUID

from django.utils.safestring import mark_safe

from apps.core.diffs import labelled
from apps.core.models import Role
from apps.core.visits import Visit
from apps.evidence.assessment import assess as assess_claims
from apps.hazards.assessment import Assessment, assess
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES
from apps.hazards.models import Condition, Hazard
from apps.hazards.pictures import bow_tie_svg
from apps.hazards.queries import bow_tie_values
from apps.hazards.ratings import RESIDUAL, fields_used
from apps.reviews import independence
from apps.reviews.models import Act, Decision, State
from apps.reviews.queries import conversation, shifts_since
from apps.reviews.services import DECIDABLE
from apps.reviews.standing import latest_decisions
from ramscase.methods.schemes import DIMENSIONS, MATRIX, step_of

_FACTS = (
    *("description", "causes", "consequences", "item", "function", "mode", "task", "origin"),
    *("assumptions", "principles", "tolerable_rate", "justification", "receiver"),
)


def facts_of(one: Assessment, housekeeping: bool = False) -> list[tuple[str, str]]:
    """As plain text. Own columns and housekeeping are for the team alone."""
    hazard = one.record
    names = (*_FACTS, "extra", "owner", "due") if housekeeping else _FACTS
    values = {name: HAZARDS.field(name).read(hazard) for name in names}
    item = one.graph.one(hazard, "item")
    refs = {str(item.id): f"{item.ref} {item.name}"} if item else {}
    return [(label, text) for (_, label), text in labelled(HAZARDS, values, refs, names).items()]


def ratings_of(one: Assessment) -> list[dict[str, Any]]:
    definition = one.definition
    return [
        {
            "title": DIMENSIONS[definition["type"]].get(name) or str(HAZARDS.field(name).label),
            "step": step_of(definition, name.removeprefix(RESIDUAL), getattr(one.record, name)),
            "residual": name.startswith(RESIDUAL),
        }
        for name in fields_used(definition)
    ]


def proofs_of(one: Assessment) -> list[dict[str, Any]]:
    """Each measure with its requirements, and each of those with its claims."""
    graph, proofs = one.graph, []
    for measure in graph.linked(one.record, "measures"):
        claims = graph.linked(measure, "claims")
        requirements = [
            {
                "requirement": requirement,
                "claims": [
                    {"claim": claim, "evidence": graph.linked(claim, "evidence")}
                    for claim in claims
                    if claim.requirement_id == requirement.id
                ],
            }
            for requirement in graph.linked(measure, "requirements")
        ]
        proofs.append({"measure": measure, "requirements": requirements})
    return proofs


def _claim_grounds(proofs: list[dict[str, Any]]) -> list[tuple[Any, str]]:
    """Why claims cannot be approved, such as an expiry, which shows in no difference."""
    claims = {c["claim"].id for p in proofs for r in p["requirements"] for c in r["claims"]}
    found = sorted(assess_claims(claims).values(), key=lambda one: one.record.sort_key)
    return [(one.record, ground.text) for one in found for ground in one.grounds]


def agreements_context(subject: Hazard | Condition, terms: str) -> dict[str, Any]:
    given = subject.agreements.order_by("-given_on", "-sort_key")
    agreements = [(one, not one.archived and one.signed_digest == terms) for one in given]
    return {"terms": terms, "agreements": agreements, "agreed": any(h for _, h in agreements)}


def shared_dossier(visit: Visit, one: Assessment) -> dict[str, Any]:
    """What the team and the customer both see."""
    project, hazard = visit.project, one.record
    decides = visit.role == one.decider and not hazard.archived and not hazard.receiver
    dependence = independence.dependence(visit.actor, one) if decides else ""
    may = decides and not dependence
    link = (lambda measure: MEASURES.url(project, measure.id)) if visit.can_read else None
    return {
        "record": hazard,
        "one": one,
        "is_matrix": one.definition["type"] == MATRIX,
        "decider": Role(one.decider).label,
        "about": facts_of(one, housekeeping=visit.can_read),
        "ratings": ratings_of(one),
        "proofs": proofs_of(one),
        "bow_tie": mark_safe(bow_tie_svg(bow_tie_values(one, link))),
        "dependence": dependence,
        "closed": one.state == State.APPROVED,
        "may_accept": may and not one.grounds and one.state in DECIDABLE[Act.APPROVE],
        "may_return": may and one.state in DECIDABLE[Act.RETURN],
    }


def customer_dossier(visit: Visit, one: Assessment) -> dict[str, Any]:
    """Without the team's comments, or decisions on other content than this."""
    said = Decision.objects.filter(subject=str(one.record.id), basis_digest=one.digest)
    return shared_dossier(visit, one) | {"conversation": said.order_by("position")}


def hazard_dossier(visit: Visit, id: UUID) -> dict[str, Any]:
    one = assess([id])[id]
    hazard, shared = one.record, shared_dossier(visit, one)
    signed = latest_decisions([id], [Act.APPROVE]).get(id)
    return {
        **shared,
        **agreements_context(hazard, one.terms),
        "claim_grounds": _claim_grounds(shared["proofs"]),
        "signed": signed,
        "shifts": shifts_since(signed, one.graph, hazard) if signed else [],
        "conversation": conversation(hazard),
        "conditions": CONDITIONS.live(visit.project).filter(hazard=hazard),
    }
