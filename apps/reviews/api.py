"""Decisions and comments as the API takes and shows them."""

from typing import Any

from rest_framework import serializers

from apps.core.graph import Graph
from apps.reviews.models import Act
from apps.reviews.queries import shifts_since
from apps.reviews.standing import Standing, latest_decisions


class DecisionSerializer(serializers.Serializer[Any]):
    decision = serializers.ChoiceField([Act.APPROVE.value, Act.RETURN.value])
    comment = serializers.CharField(allow_blank=True, default="")
    basis = serializers.CharField()
    password = serializers.CharField(trim_whitespace=False)


class RemarkSerializer(serializers.Serializer[Any]):
    act = serializers.CharField(read_only=True, default="comment")
    by = serializers.CharField(read_only=True)
    at = serializers.CharField(read_only=True)
    comment = serializers.CharField()
    basis = serializers.CharField(source="basis_digest", read_only=True, default="")


class ReviewSerializer(serializers.Serializer[Any]):
    state = serializers.CharField()
    basis = serializers.CharField()
    grounds = serializers.ListField(child=serializers.DictField())
    changes = serializers.ListField(child=serializers.DictField())


def review_of(standing: Standing, graph: Graph) -> dict[str, Any]:
    record = standing.record
    signed = latest_decisions([record.id], [Act.APPROVE]).get(record.id)
    return {
        "state": standing.state.value,
        "basis": standing.digest,
        "grounds": [vars(ground) for ground in standing.grounds],
        "changes": [
            {
                "how": shift.how,
                "kind": shift.kind.name,
                "ref": shift.ref,
                "path": [step.ref for step in shift.path],
                "fields": [
                    {"label": d.label, "old": d.old, "new": d.new} for d in shift.differences
                ],
            }
            for shift in (shifts_since(signed, graph, record) if signed else ())
        ],
    }
