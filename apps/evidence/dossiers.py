"""All that an assessor reads about a claim, taken from the very rows whose basis they sign."""

from dataclasses import asdict, dataclass
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.safestring import mark_safe

from apps.analyses.charts import bounds_svg
from apps.analyses.queries import Working, working_of
from apps.core.models import Project
from apps.core.tones import VERDICT_TONES
from apps.core.visits import Visit
from apps.evidence.assessment import Assessment, assess
from apps.evidence.kinds import CLAIMS
from apps.evidence.models import Evidence
from apps.evidence.usability import backing_facts, usability
from apps.evidence.verdicts import verdict_label
from apps.records.facts import facts_of
from apps.records.rich import rich_text
from apps.requirements.suggestions import usual_method
from apps.requirements.targets import FIELDS, describe_target
from apps.reviews import independence
from apps.reviews import services as reviews
from apps.reviews.models import Act, State
from apps.reviews.queries import conversation, shifts_since
from apps.reviews.standing import Ground, latest_decisions


@dataclass(frozen=True)
class Exhibit:
    evidence: Evidence
    status: str
    facts: list[tuple[str, str]]
    working: Working | None
    chart: str


_SAID_ELSEWHERE = ("title", "status", "form", "file", "analysis", "owner")


def _exhibit(project: Project, evidence: Evidence, one: Assessment) -> Exhibit:
    graph = one.graph
    analysis = graph.one(evidence, "analysis")
    working = working_of(analysis, graph.one(analysis, "computed"), graph) if analysis else None
    bounds = next((f.judgement.bounds for f in one.findings if f.evidence == evidence), None)
    return Exhibit(
        evidence,
        usability(evidence, graph, timezone.localdate()),
        [*backing_facts(evidence, graph), *facts_of(project, evidence, _SAID_ELSEWHERE)],
        working,
        mark_safe(bounds_svg(asdict(bounds))) if bounds else "",
    )


def dossiers(visit: Visit, ids: list[UUID]) -> list[dict[str, Any]]:
    """Claims that are reviewed together do not count against each other as unapproved."""
    assessed = assess(ids)
    together = assess(ids, ids) if len(ids) > 1 else assessed
    signed = latest_decisions(ids, [Act.APPROVE])
    return [_dossier(visit, assessed[id], together[id].grounds, signed.get(id)) for id in ids]


def _dossier(visit: Visit, one: Assessment, grounds: list[Ground], signed: Any) -> dict[str, Any]:
    project, graph, claim, judgement = visit.project, one.graph, one.record, one.judgement
    requirement = graph.one(claim, "requirement")
    about_requirement = (
        "title",
        "text",
        "coverage",
        "compliance",
        "verdict",
        "short",
        "section",
        *FIELDS[:6],
    )
    about_claim = [f.name for f in CLAIMS.fields if f.derived] + [
        "statement",
        "requirement",
        "evidence",
    ]
    dependence = independence.dependence(visit.actor, one) if visit.can_decide else ""
    may = visit.can_decide and not dependence and not claim.archived
    return {
        "claim": claim,
        "basis": one.digest,
        "claim_facts": facts_of(project, claim, about_claim),
        "sub_claims": graph.linked(claim, "sub_claims"),
        "requirement": requirement,
        "requirement_facts": facts_of(project, requirement, about_requirement),
        "requirement_text": rich_text(project, requirement, "text") or requirement.text,
        "target": describe_target(vars(requirement)),
        "usual_method": "" if claim.method else usual_method(vars(requirement)),
        "exhibits": [_exhibit(project, piece, one) for piece in graph.linked(claim, "evidence")],
        "judgement": judgement,
        "verdict": judgement and verdict_label(judgement.verdict, judgement.interim),
        "verdict_tone": judgement and VERDICT_TONES[judgement.verdict],
        "grounds": grounds,
        "approved": one.state == State.APPROVED,
        "signed": signed,
        "shifts": shifts_since(signed, graph, claim) if signed else [],
        "conversation": conversation(claim),
        "dependence": dependence,
        "may_submit": visit.can_edit and one.state in reviews.SUBMITTABLE and not claim.archived,
        "approvable": may and not grounds and one.state in reviews.DECIDABLE[Act.APPROVE],
        "may_return": may and one.state in reviews.DECIDABLE[Act.RETURN],
    }
