"""The routes that every listed kind has."""

from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import files, history
from apps.core.api.routes import ProjectRoute
from apps.core.canonical import Values
from apps.core.errors import Invalid, Problem, Refused
from apps.core.fields import Structure
from apps.core.kinds import Kind, listed_kinds
from apps.core.models import Entry
from apps.records import services
from apps.records.queries import Selection
from apps.records.schemas import represent, schema_of
from apps.records.tables import table_or_404
from apps.records.views.record import file_of


class KindRoute(ProjectRoute):
    kind: Kind

    def record(self, id: UUID) -> Any:
        return get_object_or_404(self.kind.of(self.visit.project), id=id)

    def answer(self, id: UUID, status: int = 200) -> Response:
        return Response(represent(self.kind, [self.record(id)])[0], status=status)

    def given(self) -> Values:
        """The body without what is read-only, so that what a GET gave can be sent back."""
        if not isinstance(self.request.data, dict):
            raise Refused(_("The body must be a JSON object."))
        read_only = {f.name for f in self.kind.fields if not f.writable}
        read_only |= {"id", "digest", "revision"}
        return {name: value for name, value in self.request.data.items() if name not in read_only}


class Records(KindRoute):
    parser_classes = [JSONParser]

    def get(self, request: Request, key: str) -> Response:
        selection = Selection(table_or_404(self.kind.name), self.visit.project, request.GET)
        page: Any = self.paginate_queryset(selection.records())
        return self.get_paginated_response(represent(self.kind, page))

    def post(self, request: Request, key: str) -> Response:
        record = services.create(self.visit.project, self.visit.actor, self.kind, self.given())
        return self.answer(record.id, 201)


class OneRecord(KindRoute):
    parser_classes = [JSONParser]

    def get(self, request: Request, key: str, id: UUID) -> Response:
        return self.answer(id)

    def patch(self, request: Request, key: str, id: UUID) -> Response:
        record, given = self.record(id), self.given()
        seen = dict(request.data).get("revision")
        if type(seen) is not int:
            raise Invalid([Problem("revision", _("Send the revision that you saw, as a number."))])
        services.update(record, self.visit.actor, given, seen)
        return self.answer(id)


class EntrySerializer(serializers.ModelSerializer[Entry]):
    content = serializers.SerializerMethodField()

    class Meta:
        model = Entry
        exclude = ["id", "project", "actor_id"]

    def get_content(self, entry: Entry) -> Values:
        return history.content_of(entry)


class RecordHistory(KindRoute):
    serializer_class = EntrySerializer

    @extend_schema(responses=EntrySerializer(many=True))
    def get(self, request: Request, key: str, id: UUID) -> Response:
        return self.paged(history.entries_of(self.record(id).id))


class ProjectHistory(ProjectRoute):
    serializer_class = EntrySerializer

    @extend_schema(responses=EntrySerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        return self.paged(self.visit.project.history.order_by("position"))


class RevisionSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(min_value=1, required=False)


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    revision = serializers.IntegerField(help_text="The revision of the record that you saw.")


class RecordFile(KindRoute):
    parser_classes = [MultiPartParser]

    @extend_schema(parameters=[RevisionSerializer], responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, id: UUID) -> HttpResponseBase:
        query = RevisionSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        return file_of(self.visit, self.kind, id, query.validated_data.get("revision"))

    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Upload the file, or its next revision."""
        record, given = self.record(id), self.valid(UploadSerializer)
        values = {"file": files.store(given["file"])}
        services.update(record, self.visit.actor, values, given["revision"])
        return self.answer(id)


def _routes_of(kind: Kind) -> list[URLPattern]:
    def view(base: type[KindRoute], **methods: Any) -> Any:
        route = type(f"{kind.model.__name__}{base.__name__}", (base,), {"kind": kind})
        route = extend_schema_view(**methods)(route)
        return extend_schema(tags=[kind.name])(route).as_view()  # type: ignore[attr-defined]

    schema = schema_of(kind)
    names = [
        field.name for field in kind.fields if not (isinstance(field, Structure) or field.internal)
    ]
    filters = [OpenApiParameter(name) for name in (*names, "q", "sort")]
    listing = extend_schema(parameters=filters, responses=schema(many=True))
    creating = extend_schema(request=schema, responses={201: schema})
    updating = extend_schema(request=schema_of(kind, True), responses=schema)
    one = f"{kind.name}/<uuid:id>/"
    routes = [
        path(f"{kind.name}/", view(Records, get=listing, post=creating)),
        path(one, view(OneRecord, get=extend_schema(responses=schema), patch=updating)),
        path(f"{one}history/", view(RecordHistory)),
    ]
    if "file" in kind.by_name:
        uploading = extend_schema(request=UploadSerializer, responses=schema)
        routes.append(path(f"{one}file/", view(RecordFile, post=uploading)))
    return routes


def record_routes() -> list[URLPattern]:
    return [route for kind in listed_kinds() for route in _routes_of(kind)]
