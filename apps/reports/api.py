from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import files
from apps.core.access import MANAGERS, MEMBERS, TEAM
from apps.core.api.routes import ProjectRoute
from apps.jobs.api import JobSerializer
from apps.reports import services
from apps.reports.documents import CASE, DOCUMENTS, FORMATS, PDF
from apps.reports.models import Report
from apps.reports.queries import visible_reports
from apps.reports.status import status_of


class ClausesSerializer(serializers.Serializer[Any]):
    clauses = serializers.IntegerField()
    states = serializers.DictField(child=serializers.IntegerField())
    unsupported = serializers.IntegerField()


class StatusSerializer(serializers.Serializer[Any]):
    project = serializers.CharField()
    complete = serializers.BooleanField()
    requirements = serializers.IntegerField()
    covered = serializers.IntegerField()
    coverage = serializers.DictField(child=serializers.IntegerField())
    gaps = serializers.DictField(child=serializers.IntegerField())
    cbc = ClausesSerializer(
        required=False, help_text="Only once the project answers clause by clause."
    )
    not_yet_due = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="Left to later phases, by the keys of `gaps`. It keeps `complete` false.",
    )


class ProjectStatus(ProjectRoute):
    @extend_schema(responses=StatusSerializer)
    def get(self, request: Request, key: str) -> Response:
        return Response(status_of(self.visit.project).as_json())


class ReportSerializer(serializers.ModelSerializer[Report]):
    shared = serializers.BooleanField()

    class Meta:
        model = Report
        read_only_fields = [
            *("id", "ref", "document", "round", "title", "file"),
            *("draft", "made_by", "made_at", "shows"),
        ]
        fields = [*read_only_fields, "shared"]


class OrderSerializer(serializers.Serializer[Any]):
    document = serializers.ChoiceField(list(DOCUMENTS), default=CASE)
    round = serializers.CharField(default="", allow_blank=True, help_text="A round's number.")
    phase = serializers.CharField(
        default="", allow_blank=True, help_text="A phase's ID. Otherwise the current one."
    )
    format = serializers.ChoiceField(FORMATS, default=PDF)


class Reports(ProjectRoute):
    serializer_class = ReportSerializer
    read_roles, write_roles = MEMBERS, TEAM

    @extend_schema(responses=ReportSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        return self.paged(visible_reports(self.visit))

    @extend_schema(request=OrderSerializer, responses={202: JobSerializer})
    def post(self, request: Request, key: str) -> Response:
        """Have the worker make the file. The finished job's result names the report."""
        order, visit = self.valid(OrderSerializer), self.visit
        asked = (order[name] for name in ("document", "round", "phase", "format"))
        job = services.order_report(visit.project, visit.actor, *asked)
        return Response(JobSerializer(job).data, status=202)


class OneReport(ProjectRoute):
    serializer_class = ReportSerializer
    read_roles, write_roles = MEMBERS, MANAGERS

    def get(self, request: Request, key: str, id: UUID) -> Response:
        return Response(
            ReportSerializer(get_object_or_404(visible_reports(self.visit), id=id)).data
        )

    def patch(self, request: Request, key: str, id: UUID) -> Response:
        report = get_object_or_404(visible_reports(self.visit), id=id)
        services.share(self.visit.actor, report, self.valid(ReportSerializer)["shared"])
        return self.get(request, key, id)


class ReportFile(ProjectRoute):
    read_roles = MEMBERS

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, id: UUID) -> HttpResponseBase:
        return files.download(get_object_or_404(visible_reports(self.visit), id=id).file)
