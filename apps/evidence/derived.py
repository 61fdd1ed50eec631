"""The stored state of evidence, claims and requirements."""

from collections import defaultdict
from datetime import date
from typing import Any
from uuid import UUID

from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.core.graph import Graph
from apps.core.kinds import Selected
from apps.evidence.assessment import Assessment, assess
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.models import Claim
from apps.evidence.planning import claims_planned_for, waits_of
from apps.evidence.usability import form_of, usability
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import NEEDS_NO_CLAIM, Coverage, Requirement
from apps.requirements.targets import falls_short, needs_verdict
from ramscase.methods.verdicts import Verdict


def _evidence(ids: list[UUID], today: date) -> dict[UUID, Values]:
    graph = Graph(EVIDENCE, ids)
    pieces = (graph.records[id] for id in ids)
    return {p.id: {"form": form_of(p, graph), "status": usability(p, graph, today)} for p in pieces}


def _claim(one: Assessment) -> Values:
    judgement = one.judgement
    return {
        "state": one.state,
        "basis": one.digest,
        "verdict": judgement.verdict.value if judgement else "",
        "verdict_text": judgement.text if judgement else "",
        "exposure_needed": judgement.exposure_needed if judgement else None,
        "interim": bool(judgement and judgement.interim),
        "calculated": any(finding.applies for finding in one.findings),
        "in_case": not one.graph.one(one.record, "requirement").archived,
    }


def _claims(ids: list[UUID], today: date) -> dict[UUID, Values]:
    assessed = assess(ids, today=today)
    waits = waits_of(assessed)
    return {id: _claim(assessed[id]) | waits[id] for id in ids}


def _answers(claim: Any) -> bool:
    """A sub-claim on its parent's requirement is only a part of the answer to it."""
    return bool(claim.parent__requirement != claim.requirement_id)


def _requirement(values: Values, claims: list[Any]) -> Values:
    coverage = min((c.state for c in claims), key=Coverage.values.index) if claims else ""
    if values["kind"] in NEEDS_NO_CLAIM:
        coverage = ""
    elif not any(_answers(claim) for claim in claims):
        coverage = Coverage.UNANSWERED.value
    calculated = [claim for claim in claims if claim.calculated]
    verdict = Verdict.NO_DATA.value if needs_verdict(values) else ""
    if calculated:
        verdict = min((claim.verdict for claim in calculated), key=lambda v: Verdict(v).rank)
    short = falls_short(values, verdict, any(claim.interim for claim in calculated))
    return {"coverage": coverage, "verdict": verdict, "short": short}


def _requirements(ids: list[UUID], today: date) -> dict[UUID, Values]:
    claims = defaultdict(list)
    columns = ("requirement_id", "parent__requirement", "state", "verdict", "interim", "calculated")
    live = Claim.objects.filter(requirement__in=ids, archived=False)
    for claim in live.values_list(*columns, named=True):
        claims[claim.requirement_id].append(claim)
    rows = Requirement.objects.filter(id__in=ids).values("id", "kind", "indicator", "proof")
    return {row["id"]: _requirement(dict(row), claims[row["id"]]) for row in rows}


_CLAIM_COLUMNS = (
    *("state", "basis", "verdict", "verdict_text"),
    *("exposure_needed", "interim", "calculated", "in_case", "later", "awaits"),
)

CLAIMS.selected["phases"] = Selected("phases", "phases", lambda ids: (), claims_planned_for)

DERIVATIONS += [
    Derivation(EVIDENCE, ("form", "status"), _evidence),
    Derivation(CLAIMS, _CLAIM_COLUMNS, _claims, follows=("phases",)),
    Derivation(REQUIREMENTS, ("coverage", "verdict", "short"), _requirements, follows=("claims",)),
]
