"""All that is derived about a claim, from content alone and never from stored state."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.graph import Graph
from apps.evidence.kinds import CLAIMS
from apps.evidence.models import Claim, Evidence, Status
from apps.evidence.usability import usability
from apps.evidence.verdicts import Finding, findings_of, verdict_of
from apps.reviews.models import State
from apps.reviews.standing import Ground, Standing, latest_decisions
from ramscase.methods.verdicts import Judgement, Verdict


@dataclass
class Assessment(Standing):
    graph: Graph
    findings: list[Finding]
    judgement: Judgement | None


def assess(
    ids: Collection[UUID], as_approved: Collection[UUID] = (), today: date | None = None
) -> dict[UUID, Assessment]:
    """These claims and all their sub-claims."""
    graph, today = Graph(CLAIMS, ids), today or timezone.localdate()
    claims = [record for record in graph.records.values() if isinstance(record, Claim)]
    decisions = latest_decisions(claim.id for claim in claims)
    bases = {claim.id: graph.basis(claim) for claim in claims}
    approved, assessed = set(as_approved), {}
    # A sub-claim's basis is a part of its parent's, so the smaller ones come first.
    for claim in sorted(claims, key=lambda claim: len(bases[claim.id])):
        findings = findings_of(claim, graph, today)
        judgement = verdict_of(claim, findings, graph)
        grounds = list(_grounds(claim, judgement, approved, graph, today))
        last = decisions.get(claim.id)
        one = Assessment(claim, bases[claim.id], grounds, last, graph, findings, judgement)
        assessed[claim.id] = one
        if one.state == State.APPROVED:
            approved.add(claim.id)
    return assessed


def _grounds(
    claim: Claim, judgement: Judgement | None, approved: set[UUID], graph: Graph, today: date
) -> Iterator[Ground]:
    evidence, sub_claims = graph.linked(claim, "evidence"), graph.linked(claim, "sub_claims")
    if claim.archived or graph.one(claim, "requirement").archived:
        yield Ground("archived", _("The claim or its requirement is archived."))
    if not claim.statement:
        yield Ground("no-statement", _("The claim has no text."))
    if not evidence and not sub_claims:
        yield Ground("no-evidence", _("It has no evidence."))
    for piece in evidence:
        if (status := usability(piece, graph, today)) != Status.USABLE:
            yield Ground(status.value, _unusable(piece, status))
    if judgement and judgement.verdict == Verdict.NOT_MET:
        yield Ground("not-met", _("The target is not met."))
    for sub_claim in sub_claims:
        if sub_claim.id not in approved:
            yield Ground("sub-claim", _("Sub-claim %s is not approved.") % sub_claim.ref)


def _unusable(evidence: Evidence, status: Status) -> str:
    return {
        Status.ARCHIVED: _("Evidence %(ref)s is archived."),
        Status.PLANNED: _("Evidence %(ref)s is only planned."),
        Status.EXPIRED: _("Evidence %(ref)s expired after %(expires)s."),
        Status.LAPSED: _("What evidence %(ref)s records no longer holds."),
        Status.COMPUTING: _("Evidence %(ref)s is still computing."),
        Status.FAILED: _("The calculation of evidence %(ref)s failed."),
        Status.UNIDENTIFIED: _("Evidence %(ref)s is a reference with no issue, date or hash."),
    }[status] % vars(evidence)
