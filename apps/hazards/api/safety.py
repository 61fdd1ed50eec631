"""Routes for the risk scheme, its pictures and safety requirements."""

from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api.routes import ProjectRoute
from apps.core.drafts import Draft
from apps.core.errors import Refused
from apps.hazards import pictures, queries
from apps.hazards.api.review import HazardRoute
from apps.hazards.assessment import assess
from apps.hazards.kinds import HAZARDS
from apps.hazards.ratings import definition_of, scheme_of_project
from apps.hazards.services import specifying
from apps.hazards.services.calibrating import WouldReopen, calibrate
from apps.records.api import KindRoute
from apps.records.schemas import represent, schema_of
from apps.requirements.kinds import REQUIREMENTS
from ramscase.methods.schemes import MATRIX, TITLES, usual_definition


class SchemeSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField()
    definition = serializers.DictField(required=False)
    usual = serializers.ChoiceField(
        list(TITLES), required=False, write_only=True, help_text="In place of a definition."
    )
    reopen = serializers.ListField(
        child=serializers.UUIDField(),
        default=list,
        write_only=True,
        help_text="The hazards that may reopen, as the answer 409 lists them.",
    )


@extend_schema(tags=["hazards"])
class RiskScheme(ProjectRoute):
    serializer_class = SchemeSerializer

    def get(self, request: Request, key: str) -> Response:
        return Response(SchemeSerializer(scheme_of_project(self.visit.project)).data)

    def patch(self, request: Request, key: str) -> Response:
        given, visit = self.valid(SchemeSerializer), self.visit
        if ("usual" in given) == ("definition" in given):
            raise Refused(_("Send either a definition or the name of a usual one."))
        definition = usual_definition(given["usual"]) if "usual" in given else given["definition"]
        try:
            calibrate(visit.project, visit.actor, definition, given["revision"], given["reopen"])
        except WouldReopen as warning:
            ids = [hazard.id for hazard in warning.reopened]
            return Response({"detail": str(warning), "reopen": ids}, status=warning.status)
        return self.get(request, key)


class RiskSerializer(serializers.Serializer[Any]):
    matrices = serializers.ListField(child=serializers.DictField())
    levels = serializers.ListField(child=serializers.DictField())


@extend_schema(tags=["hazards"])
class RiskPicture(ProjectRoute):
    @extend_schema(responses=RiskSerializer)
    def get(self, request: Request, key: str) -> Response:
        """The matrix before and after measures, or under another scheme the tally by level."""
        project = self.visit.project
        definition = definition_of(project)
        if definition["type"] != MATRIX:
            levels = queries.level_tally(definition, list(HAZARDS.live(project)))
            return Response({"matrices": [], "levels": levels})
        both = [queries.matrix_values(definition, *one) for one in queries.placed(project).items()]
        matrices = [values | {"svg": pictures.matrix_svg(values)} for values in both]
        return Response({"matrices": matrices, "levels": []})


class BowTieSerializer(serializers.Serializer[Any]):
    svg = serializers.CharField()
    values = serializers.DictField()


class BowTie(HazardRoute):
    @extend_schema(responses=BowTieSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        values = queries.bow_tie_values(assess([self.record(id).id])[id])
        return Response({"svg": pictures.bow_tie_svg(values), "values": values})


class _MakesRequirements(KindRoute):
    kind = REQUIREMENTS
    pagination_class = None

    def made(self, drafts: list[Draft]) -> Response:
        records = [self.record(draft.id) for draft in drafts]
        return Response(represent(REQUIREMENTS, records), status=201)


class SpecifySerializer(serializers.Serializer[Any]):
    measures = serializers.ListField(child=serializers.UUIDField(), allow_empty=False)


@extend_schema(tags=["measures"])
class Specify(_MakesRequirements):
    @extend_schema(request=SpecifySerializer, responses={201: schema_of(REQUIREMENTS)(many=True)})
    def post(self, request: Request, key: str) -> Response:
        """A safety requirement for each of these measures that has none."""
        ids = self.valid(SpecifySerializer)["measures"]
        return self.made(specifying.make_requirements(self.visit.project, self.visit.actor, ids))


class PartSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    integrity_level = serializers.CharField()


class DecomposeSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField()
    independence = serializers.CharField()
    parts = PartSerializer(many=True)


@extend_schema(tags=["requirements"])
class Decompose(_MakesRequirements):
    @extend_schema(request=DecomposeSerializer, responses={201: schema_of(REQUIREMENTS)(many=True)})
    def post(self, request: Request, key: str, id: UUID) -> Response:
        whole, given = self.record(id), self.valid(DecomposeSerializer)
        parts = [(part["text"], part["integrity_level"]) for part in given["parts"]]
        seen, argument = given["revision"], given["independence"]
        return self.made(specifying.decompose(self.visit.actor, whole, seen, parts, argument))
