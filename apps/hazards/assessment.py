"""Whether a hazard can be closed, and if not, why.

The state of claims and requirements is read as stored; it is derived before that of hazards.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.batches import where_in
from apps.core.canonical import digest_of
from apps.core.graph import Graph
from apps.core.models import Role
from apps.hazards.kinds import HAZARDS
from apps.hazards.models import Agreement, Hazard, HazardState, Measure
from apps.hazards.ratings import RESIDUAL, initial_risk, residual_risk
from apps.requirements.models import Coverage, Level
from apps.reviews.models import Act, State
from apps.reviews.standing import Ground, Standing, latest_decisions
from ramscase.methods.integrity import reaches
from ramscase.methods.schemes import Definition, Risk

_STATES = {
    State.DRAFT: HazardState.OPEN,
    State.SUBMITTED: HazardState.SUBMITTED,
    State.RETURNED: HazardState.RETURNED,
    State.STALE: HazardState.REOPENED,
    State.APPROVED: HazardState.CLOSED,
}


@dataclass
class Assessment(Standing):
    graph: Graph
    initial: Risk | None
    residual: Risk | None
    # The terms to which a receiver has agreed.
    agreed: Collection[str]

    @property
    def definition(self) -> Definition:
        return dict(self.graph.one(self.record, "scheme").definition)

    @property
    def terms(self) -> str:
        """What a receiver takes over: the hazard, its class and measures, but not their proof."""
        scheme = self.graph.one(self.record, "scheme")
        parts = [self.record, scheme, *self.graph.linked(self.record, "measures")]
        return digest_of({str(one.id): self.basis[str(one.id)][2] for one in parts})

    @property
    def is_with_customer(self) -> bool:
        """Whether it is theirs to accept, and as it was submitted to them or accepted by them."""
        last = self.last
        as_sent = last is not None and last.act != Act.RETURN and last.basis_digest == self.digest
        return as_sent and self.decider == Role.CUSTOMER

    @property
    def needs_resubmission(self) -> bool:
        waiting = self.state in (State.SUBMITTED, State.STALE)
        return waiting and self.decider == Role.CUSTOMER and not self.is_with_customer

    @property
    def submittable(self) -> bool:
        return not self.record.receiver and (super().submittable or self.needs_resubmission)

    @property
    def decider(self) -> str:
        return self.residual.accepted_by if self.residual else Role.ASSESSOR

    @property
    def stored_state(self) -> str:
        return str(self.record.review)

    @property
    def hazard_state(self) -> HazardState:
        if self.record.receiver:
            return (
                HazardState.TRANSFERRED if self.terms in self.agreed else HazardState.TRANSFERRING
            )
        return _STATES[self.state]


def assess(ids: Collection[UUID], together: Collection[UUID] = ()) -> dict[UUID, Assessment]:
    """No hazard rests on another, so it does not matter which are decided together."""
    graph, decisions = Graph(HAZARDS, ids), latest_decisions(ids)
    agreed = defaultdict(set)
    for agreement in where_in(Agreement.objects.filter(archived=False), "hazard", ids):
        agreed[agreement.hazard_id].add(agreement.signed_digest)
    assessed = {}
    for id in ids:
        hazard = graph.records[id]
        definition, measures = (
            graph.one(hazard, "scheme").definition,
            graph.linked(hazard, "measures"),
        )
        initial = initial_risk(definition, hazard)
        residual = residual_risk(definition, hazard, bool(measures))
        grounds = [
            *_risk_grounds(hazard, initial, residual, bool(measures)),
            *(
                g
                for one in measures
                for g in measure_grounds(one, graph, initial.level if initial else "")
            ),
        ]
        assessed[id] = Assessment(
            hazard,
            graph.basis(hazard),
            grounds,
            decisions.get(id),
            graph,
            initial,
            residual,
            agreed[id],
        )
    return assessed


def _risk_grounds(
    hazard: Hazard, initial: Risk | None, residual: Risk | None, has_measures: bool
) -> Iterator[Ground]:
    if hazard.archived:
        yield Ground("archived", _("The hazard is archived."))
    if hazard.receiver:
        yield Ground(
            "transfer", _("It is being transferred, which the receiver agrees to instead.")
        )
    if initial is None:
        yield Ground("unrated", _("It is not rated."))
        return
    if residual is None:
        yield Ground("residual-unrated", _("Its residual risk is not rated."))
        return
    if not residual.acceptable:
        yield Ground("intolerable", _("This risk can never be accepted: %s.") % residual.label)
        return
    if not has_measures and residual.needs_measure:
        yield Ground("no-measure", _("It needs a measure, as its risk is: %s.") % residual.label)
    elif not has_measures and _rated_anew(hazard):
        yield Ground("no-measure", _("Its residual rating differs, but no measure explains that."))
    if residual.needs_justification and not hazard.justification:
        yield Ground(
            "no-justification", _("It needs a justification, as its risk is: %s.") % residual.label
        )


def _rated_anew(hazard: Hazard) -> bool:
    pairs = ((getattr(hazard, n), getattr(hazard, RESIDUAL + n)) for n in ("frequency", "severity"))
    return any(after not in ("", before) for before, after in pairs)


def measure_grounds(measure: Measure, graph: Graph, level: str = "") -> Iterator[Ground]:
    """Why the measure is not yet proved, for a hazard of this integrity level."""
    requirements = graph.linked(measure, "requirements")
    whole = next((one for one in requirements if one.id == measure.requirement_id), None)
    if measure.archived:
        yield Ground("measure", _("Measure %s is archived.") % measure.ref)
    elif whole is None:
        yield Ground("measure", _("Measure %s has no safety requirement.") % measure.ref)
    else:
        if level and not reaches(whole.integrity_level, level):
            message = _("Requirement %(ref)s is not at %(level)s.")
            yield Ground("level", message % {"ref": whole.ref, "level": Level(level).label})
        for requirement in requirements:
            yield from _requirement_grounds(requirement)


def _requirement_grounds(requirement: Any) -> Iterator[Ground]:
    if requirement.flaw:
        yield Ground("decomposition", f"{requirement.ref}: {requirement.flaw}")
    if requirement.coverage != Coverage.APPROVED:
        message = _("The claims of requirement %(ref)s are not approved (%(state)s).")
        state = str(Coverage(requirement.coverage or Coverage.UNANSWERED).label).lower()
        yield Ground("claims", message % {"ref": requirement.ref, "state": state})
    elif requirement.short:
        yield Ground("verdict", _("The verdict on requirement %s falls short.") % requirement.ref)
