"""Evidence planned for a phase, and the claims and verdicts that wait for it."""

from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When

from apps.core.batches import where_in
from apps.core.canonical import Values
from apps.core.dependencies import resting_on
from apps.core.models import Project
from apps.evidence.assessment import Assessment
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.models import Claim, Evidence, Status
from apps.phases.models import Deferrable, Phase, PhaseState
from apps.phases.queries import deferred_gaps
from apps.requirements.models import Coverage
from apps.reviews.models import Act, State
from apps.reviews.standing import latest_decisions
from ramscase.methods.verdicts import Verdict


def claims_planned_for(phases: Iterable[UUID]) -> Iterable[UUID]:
    pieces = set(where_in(Evidence.objects.values_list("id", flat=True), "phase", phases))
    return resting_on({EVIDENCE: pieces})[CLAIMS]


def waits_of(assessed: Mapping[UUID, Assessment]) -> dict[UUID, Values]:
    """`assessed` has sub-claims before their parents. The state of evidence is read as stored."""
    planned = {
        id: [p for p in one.graph.linked(one.record, "evidence") if p.status == Status.PLANNED]
        for id, one in assessed.items()
    }
    named = {piece.phase_id for pieces in planned.values() for piece in pieces} - {None}
    if not named:
        return {id: {"later": False, "awaits": ""} for id in assessed}
    phases = Phase.objects.filter(archived=False).in_bulk(named)
    ahead = {id for id, phase in phases.items() if phase.state == PhaseState.LATER}
    # What an assessor has once approved or returned cannot be put off again.
    judged = latest_decisions(assessed, [Act.APPROVE, Act.RETURN])
    waits: dict[UUID, Values] = {}
    for id, one in assessed.items():
        parts = one.graph.linked(one.record, "sub_claims")
        later = (
            id not in judged
            and bool(one.grounds)
            and all(ground.code in (Status.PLANNED, "sub-claim") for ground in one.grounds)
            and all(piece.phase_id in ahead for piece in planned[id])
            and all(waits[p.id]["later"] or assessed[p.id].state == State.APPROVED for p in parts)
        )
        lines = (f"{p.ref}: {phases[p.phase_id].name}" for p in planned[id] if p.phase_id in phases)
        waits[id] = {"later": later, "awaits": "\n".join(lines)}
    return waits


def with_waiting_verdicts(requirements: QuerySet[Any], project: Project) -> QuerySet[Any]:
    """Adds `verdict_later`. A target that is missed, or not filled in, never waits."""
    claims = Claim.objects.filter(requirement=OuterRef("id"), archived=False)
    due = claims.filter(later=False, calculated=True)
    short_now = due.exclude(verdict=Verdict.DEMONSTRATED.value, interim=False)
    waits = Q(Exists(claims.filter(later=True)), ~Exists(short_now), value__isnull=False)
    if Deferrable.UNANSWERED in deferred_gaps(project):
        waits |= Q(~Exists(short_now), coverage=Coverage.UNANSWERED)
    waits &= Q(short=True) & ~Q(verdict=Verdict.NOT_MET.value)
    later = Case(When(waits, then=True), default=False)
    annotated: QuerySet[Any] = requirements.annotate(verdict_later=later)
    return annotated
