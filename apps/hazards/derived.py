"""The stored state of decompositions, measures, hazards and conditions."""

from collections import defaultdict
from datetime import date
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.core.graph import Graph
from apps.hazards.assessment import Assessment, assess, measure_grounds
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES
from apps.hazards.models import Agreement, Condition, ConditionState, Proof
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Requirement
from ramscase.methods.integrity import DECOMPOSITIONS, may_decompose


def decomposition_flaw(level: str, parts: list[str], independence: str) -> str:
    if level not in DECOMPOSITIONS:
        return _("Only a requirement with an ASIL can be decomposed.")
    if not may_decompose(level, parts):
        allowed = ", ".join("+".join(pair) for pair in DECOMPOSITIONS[level])
        given = "+".join(sorted(part or "?" for part in parts)[:6])
        names = {"level": level, "given": given, "allowed": allowed}
        return (
            _("ASIL %(level)s cannot be decomposed into %(given)s, only into %(allowed)s.") % names
        )
    return "" if independence else _("The decomposition has no argument of independence.")


def _decompositions(ids: list[UUID], today: date) -> dict[UUID, Values]:
    parts = defaultdict(list)
    live = Requirement.objects.filter(decomposes__in=ids, archived=False)
    for whole, level in live.values_list("decomposes", "integrity_level"):
        parts[whole].append(level)
    wholes = Requirement.objects.filter(id__in=list(parts))
    flaws = {
        r.id: decomposition_flaw(r.integrity_level, parts[r.id], r.independence) for r in wholes
    }
    return {id: {"flaw": flaws.get(id, "")} for id in ids}


def _proof(measure: Any, graph: Graph) -> Proof:
    if not measure.requirement_id:
        return Proof.NO_REQUIREMENT
    return Proof.UNPROVED if any(measure_grounds(measure, graph)) else Proof.APPROVED


def _measures(ids: list[UUID], today: date) -> dict[UUID, Values]:
    graph = Graph(MEASURES, ids)
    return {id: {"proof": _proof(graph.records[id], graph)} for id in ids}


def _hazard(one: Assessment) -> Values:
    return {
        "risk_class": one.initial.label if one.initial else "",
        "residual_class": one.residual.label if one.residual else "",
        "index": one.initial.index if one.initial else None,
        "integrity_level": one.initial.level if one.initial else "",
        "state": one.hazard_state,
        "review": one.state,
        "decider": one.decider,
        "basis": one.digest,
    }


def _hazards(ids: list[UUID], today: date) -> dict[UUID, Values]:
    return {id: _hazard(one) for id, one in assess(ids).items()}


def _conditions(ids: list[UUID], today: date) -> dict[UUID, Values]:
    signed = defaultdict(set)
    agreements = Agreement.objects.filter(condition__in=ids, archived=False)
    for id, digest in agreements.values_list("condition", "signed_digest"):
        signed[id].add(digest)
    derived = {}
    for id, digest in Condition.objects.filter(id__in=ids).values_list("id", "digest"):
        lapsed = ConditionState.STALE if signed[id] else ConditionState.OPEN
        derived[id] = {"state": ConditionState.ACCEPTED if digest in signed[id] else lapsed}
    return derived


_HAZARD_COLUMNS = (
    *("risk_class", "residual_class", "index", "integrity_level"),
    *("state", "review", "decider", "basis"),
)

DERIVATIONS += [
    Derivation(REQUIREMENTS, ("flaw",), _decompositions, follows=("parts",)),
    Derivation(MEASURES, ("proof",), _measures),
    Derivation(HAZARDS, _HAZARD_COLUMNS, _hazards, follows=("agreements",)),
    Derivation(CONDITIONS, ("state",), _conditions, follows=("agreements",)),
]
