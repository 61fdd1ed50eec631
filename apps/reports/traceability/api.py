from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api.routes import ProjectRoute
from apps.reports.traceability.exporting import exported
from apps.reports.traceability.matrix import Matrix
from apps.reports.traceability.tracing import Orphan

_FILTERS = [
    OpenApiParameter("source", description="A source document's ref."),
    OpenApiParameter("orphans", enum=Orphan.values),
]


class TracedSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    ref = serializers.CharField()


class TracedClaimSerializer(TracedSerializer):
    state = serializers.CharField()


class TracedEvidenceSerializer(TracedSerializer):
    status = serializers.CharField()


class TraceSerializer(serializers.Serializer[Any]):
    source = TracedSerializer(allow_null=True)  # type: ignore[assignment]
    clause = TracedSerializer(allow_null=True)
    derived = TracedSerializer(allow_null=True)
    depth = serializers.IntegerField()
    claim = TracedClaimSerializer(allow_null=True)
    evidence = TracedEvidenceSerializer(many=True)
    orphans = serializers.ListField(child=serializers.CharField())


class Traceability(ProjectRoute):
    serializer_class = TraceSerializer

    @extend_schema(parameters=_FILTERS, responses=TraceSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        """A row for each claim, and for each requirement or piece of evidence without one."""
        matrix = Matrix(self.visit.project, request.query_params)
        rows = matrix.rows(self.paginate_queryset(matrix.traces) or [])
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


class TraceabilityExport(ProjectRoute):
    @extend_schema(parameters=_FILTERS, responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, suffix: str) -> HttpResponseBase:
        """The matrix as csv or xlsx."""
        return exported(self.visit.project, suffix, request.query_params)
