from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.breakdown.kinds import ITEMS
from apps.core.api.routes import ProjectRoute
from apps.core.errors import Invalid, Problem
from apps.fmea import queries, scales, services
from apps.fmea.kinds import SCALES
from ramscase.methods.verdicts import EXPOSURE_UNITS


class ScopeSerializer(serializers.Serializer[Any]):
    item = serializers.UUIDField(default=None, help_text="Without one, the whole project.")
    unit = serializers.ChoiceField(EXPOSURE_UNITS, default="")


class Results(ProjectRoute):
    @extend_schema(
        parameters=[ScopeSerializer], responses=OpenApiTypes.OBJECT, tags=["failure-modes"]
    )
    def get(self, request: Request, key: str) -> Response:
        """The method fmeca on the project's items and modes as they stand. Nothing is stored."""
        scope, project = ScopeSerializer(data=request.query_params), self.visit.project
        scope.is_valid(raise_exception=True)
        item, unit = scope.validated_data["item"], scope.validated_data["unit"]
        top = get_object_or_404(ITEMS.of(project), id=item) if item else None
        return Response(queries.results_of(project, top, unit))


@extend_schema(request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT, tags=["failure-modes"])
class Scales(ProjectRoute):
    parser_classes = [JSONParser]

    def get(self, request: Request, key: str) -> Response:
        stored = SCALES.of(self.visit.project).first()
        definition = stored.definition if stored else scales.usual()
        return Response(definition | {"revision": stored.revision if stored else 0})

    def patch(self, request: Request, key: str) -> Response:
        """Replace the limit or whole scales. Carries the revision that it saw."""
        given = dict(request.data) if isinstance(request.data, dict) else {}
        seen = given.pop("revision", None)
        if type(seen) is not int:
            raise Invalid([Problem("revision", _("Send the revision that you saw, as a number."))])
        services.set_scales(self.visit.project, self.visit.actor, given, seen)
        return self.get(request, key)
