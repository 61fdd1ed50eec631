from dataclasses import asdict
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.access import ASSESSORS
from apps.gates import services
from apps.gates.queries import Signed, gate_of
from apps.phases.kinds import PHASES
from apps.phases.models import Outcome
from apps.records.api import KindRoute


class GateDecisionSerializer(serializers.Serializer[Any]):
    decision = serializers.ChoiceField(Outcome.values)
    comment = serializers.CharField(allow_blank=True, default="")
    conditions = serializers.ListField(child=serializers.CharField(), default=list)
    basis = serializers.CharField()
    password = serializers.CharField(trim_whitespace=False)


class GateSerializer(serializers.Serializer[Any]):
    state = serializers.CharField()
    basis = serializers.CharField(help_text="Empty unless the phase is current.")
    findings = serializers.DictField(allow_null=True)
    decisions = serializers.ListField(child=serializers.DictField(), help_text="Newest first.")


def _decision(one: Signed) -> dict[str, Any]:
    return {
        **{name: getattr(one.gate, name) for name in ("ref", "by", "at", "comment", "basis")},
        "decision": one.gate.outcome,
        "conditions": [{"ref": c.ref, "title": c.title, "state": c.state} for c in one.conditions],
        "findings": one.gate.findings,
        "baseline": one.baseline.ref,
        "changes_since": one.changes_since,
    }


@extend_schema(tags=["phases"])
class PhaseGate(KindRoute):
    kind = PHASES
    write_roles = ASSESSORS

    @extend_schema(responses=GateSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        view = gate_of(self.visit.project, self.record(id))
        return Response(
            {
                "state": view.phase.state,
                "basis": view.basis,
                "findings": asdict(view.findings) if view.findings else None,
                "decisions": [_decision(one) for one in view.decisions],
            }
        )

    @extend_schema(request=GateDecisionSerializer, responses=GateSerializer)
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """409 when the project has changed since the basis was read."""
        phase, given = self.record(id), self.valid(GateDecisionSerializer)
        given["conditions"] = "\n".join(given["conditions"])
        services.decide(self.visit.project, self.visit.actor, phase, **given)
        return self.get(request, key, id)
