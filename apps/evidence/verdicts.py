"""A claim's verdict: its calculations held against its requirement's target."""

from dataclasses import dataclass, replace
from datetime import date

from django.utils.translation import gettext as _

from apps.analyses.gathering import GATHERERS
from apps.analyses.models import Analysis
from apps.core.graph import Graph
from apps.evidence.models import Claim, Evidence, Status
from apps.evidence.usability import usability
from apps.requirements.models import Requirement, VerdictChoice
from apps.requirements.spelled_targets import disagreement
from apps.requirements.targets import needs_verdict, target_of
from ramscase.methods.catalogue import METHODS
from ramscase.methods.verdicts import Judgement, Verdict


@dataclass(frozen=True)
class Finding:
    """What one calculation says about one requirement."""

    evidence: Evidence
    analysis: Analysis
    judgement: Judgement
    # False when it is about something else, such as another unit or item.
    applies: bool = True


def _mismatch(requirement: Requirement, analysis: Analysis) -> str:
    has_all = METHODS[analysis.method].by_category and not analysis.category
    if not has_all and requirement.category.casefold() != analysis.category.casefold():
        return _("The requirement and the calculation name different failure categories.")
    # The item decides what is gathered, and a part's figures would flatter the whole.
    if analysis.method in GATHERERS and bool(requirement.item_id) != bool(analysis.item_id):
        return _("Only one of the requirement and the calculation names a system item.")
    if requirement.item_id and analysis.item_id and requirement.item_id != analysis.item_id:
        return _("The requirement and the calculation name different system items.")
    return ""


def _find(
    requirement: Requirement, evidence: Evidence, graph: Graph, today: date
) -> Finding | None:
    analysis, target = graph.one(evidence, "analysis"), target_of(vars(requirement))
    judge = METHODS[analysis.method].judge if analysis else None
    if judge is None or target is None:
        return None
    if reason := _mismatch(requirement, analysis):
        return Finding(evidence, analysis, Judgement(Verdict.NO_DATA, reason), applies=False)
    status = usability(evidence, graph, today)
    if status != Status.USABLE:
        text = _("%(ref)s gives no current result: %(why)s.") % {"ref": evidence.ref, "why": status}
        return Finding(evidence, analysis, Judgement(Verdict.NO_DATA, text))
    judgement = judge(analysis.inputs, graph.one(analysis, "computed").values, target)
    if judgement.verdict != Verdict.NOT_MET and (reason := disagreement(vars(requirement))):
        return Finding(evidence, analysis, Judgement(Verdict.NO_DATA, reason))
    if judgement.interim:
        note = _("This is an interim look, not an end fixed beforehand.")
        judgement = replace(judgement, text=f"{judgement.text} {note}")
    applies = judgement.incomplete or judgement.verdict != Verdict.NO_DATA
    return Finding(evidence, analysis, judgement, applies)


def findings_of(claim: Claim, graph: Graph, today: date) -> list[Finding]:
    """From its own evidence and that of its sub-claims on the same requirement."""
    requirement, claims = graph.one(claim, "requirement"), [claim]
    for one in claims:
        claims += [s for s in graph.linked(one, "sub_claims") if s.requirement_id == requirement.id]
    evidence = dict.fromkeys(piece for one in claims for piece in graph.linked(one, "evidence"))
    return [found for piece in evidence if (found := _find(requirement, piece, graph, today))]


def verdict_of(claim: Claim, findings: list[Finding], graph: Graph) -> Judgement | None:
    """The worst that any calculation says, so that a good one cannot hide a bad one."""
    if telling := [finding for finding in findings if finding.applies] or findings:
        judgements = (finding.judgement for finding in telling)
        return min(judgements, key=lambda one: (one.verdict.rank, not one.interim))
    requirement = vars(graph.one(claim, "requirement"))
    if claim.parent_id or not needs_verdict(requirement):
        return None
    if target_of(requirement) is None:
        return Judgement(Verdict.NO_DATA, _("The requirement's target is not filled in."))
    return Judgement(Verdict.NO_DATA, _("No calculation is linked."))


def verdict_label(verdict: str, interim: bool) -> str:
    label = str(VerdictChoice(verdict).label) if verdict else ""
    return _("%s (interim)") % label if interim else label
