from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api.routes import ProjectRoute
from apps.exchange import services
from apps.exchange.options import Options
from apps.exchange.views import exported
from apps.records.tables import table_or_404


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    sheet = serializers.ListField(child=serializers.CharField(trim_whitespace=False), default=list)
    map = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Header=field"
    )
    header_row = serializers.IntegerField(min_value=0, max_value=10**6, default=None)
    encoding = serializers.CharField(default=None)
    date_order = serializers.ChoiceField(["dmy", "mdy"], default=None)
    decimal = serializers.ChoiceField([".", ","], default=None)
    conflicts = serializers.ChoiceField(["file", "ramscase"], default=None)
    document = serializers.CharField(
        default=None, help_text="new, none, or the ID of the source document that this revises"
    )
    title = serializers.CharField(default=None)
    issue = serializers.CharField(default=None)
    prefix = serializers.CharField(default=None)
    renumber = serializers.BooleanField(default=False)
    archive_removed = serializers.BooleanField(default=False)
    adopt = serializers.ChoiceField(
        ["yes", "no"], default="yes", help_text="Take the settings that the file suggests."
    )
    dry_run = serializers.BooleanField(default=False)


class OutcomeSerializer(serializers.Serializer[Any]):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    skipped = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    skipped_rows = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())
    sections = serializers.ListField(child=serializers.CharField())
    removed = serializers.ListField(child=serializers.CharField(), required=False)
    renumbered = serializers.DictField(child=serializers.CharField(), required=False)
    created_by_kind = serializers.DictField(child=serializers.IntegerField())


class Import(ProjectRoute):
    parser_classes = [MultiPartParser]

    @extend_schema(request=ImportSerializer, responses=OutcomeSerializer)
    def post(self, request: Request, key: str, name: str) -> Response:
        """Import all of a file or none of it. `name` is a kind or evidence-table."""
        table, given = table_or_404(name), self.valid(ImportSerializer)
        file, dry_run = given.pop("file"), given.pop("dry_run")
        given["adopt"] = given["adopt"] == "yes"
        options = Options.from_arguments(given.pop("sheet"), given.pop("map"), **given)
        plan = services.import_file(
            self.visit.project, self.visit.actor, table, file, options, dry_run
        )
        return Response(plan.summary())


class Export(ProjectRoute):
    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, name: str, suffix: str) -> HttpResponseBase:
        """A table as json, csv or xlsx, or requirements as reqif, with the filters of the list."""
        return exported(self.visit, name, suffix, request.GET)
