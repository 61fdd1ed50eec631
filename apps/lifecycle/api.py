from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.views import signed_in
from apps.core.access import ASSESSORS, MANAGERS, TEAM
from apps.core.api.routes import ProjectRoute
from apps.core.errors import Refused
from apps.lifecycle.assessment import assess
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.queries import baselines_of, outline_of
from apps.lifecycle.services import adopting, validating
from apps.lifecycle.services.baselines import create_baseline
from apps.lifecycle.work import GROUPS, work_of
from apps.phases.queries import current_phase
from apps.records.api import KindRoute
from apps.records.schemas import schema_of
from apps.reviews.api import DecisionSerializer, ReviewSerializer, review_of


@extend_schema(tags=["activities"])
class ActivityRoute(KindRoute):
    kind = ACTIVITIES


class Submit(ActivityRoute):
    @extend_schema(request=None, responses=schema_of(ACTIVITIES))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        activity = self.record(id)
        submitted = validating.submit(self.visit.project, self.visit.actor, [id])
        if not submitted and activity.state != "submitted":
            message = _("%s is validated or archived, so there is nothing to submit.")
            raise Refused(message % activity.ref)
        return self.answer(id)


class Decide(ActivityRoute):
    write_roles = ASSESSORS

    @extend_schema(request=DecisionSerializer, responses=schema_of(ACTIVITIES))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Validate ("approve") or return it. 409 when the basis is not the present one."""
        activity, given = self.record(id), self.valid(DecisionSerializer)
        seen = {activity.id: given["basis"]}
        decision = given["decision"], given["comment"], given["password"]
        validating.decide(self.visit.project, self.visit.actor, seen, *decision)
        return self.answer(id)


class Review(ActivityRoute):
    @extend_schema(responses=ReviewSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        """Why validation would be refused, and what has changed since the last one."""
        one = assess([self.record(id).id])[id]
        return Response(review_of(one, one.graph))


class LifeCycleSerializer(serializers.Serializer[Any]):
    template = serializers.CharField(write_only=True)
    current_phase = serializers.CharField(read_only=True, allow_null=True)
    outline = serializers.ListField(child=serializers.DictField(), read_only=True)
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)


class LifeCycle(ProjectRoute):
    serializer_class = LifeCycleSerializer
    write_roles = MANAGERS

    def answer(self, warnings: list[str]) -> Response:
        phase = current_phase(self.visit.project)
        outline = [chapter._asdict() for chapter in outline_of(self.visit.project)]
        ref = phase.ref if phase else None
        return Response({"current_phase": ref, "outline": outline, "warnings": warnings})

    def get(self, request: Request, key: str) -> Response:
        return self.answer([])

    def post(self, request: Request, key: str) -> Response:
        """Adopt a template or a phase model."""
        name = self.valid(LifeCycleSerializer)["template"]
        return self.answer(adopting.adopt(self.visit.project, self.visit.actor, name))


class BaselineSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="ref")
    position = serializers.IntegerField(source="shows", read_only=True)
    hash = serializers.CharField(read_only=True)
    by = serializers.CharField(read_only=True)
    at = serializers.CharField(read_only=True)
    gate = serializers.CharField(source="gate.ref", read_only=True, allow_null=True)


class Baselines(ProjectRoute):
    serializer_class = BaselineSerializer
    write_roles = TEAM

    @extend_schema(responses=BaselineSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        return self.paged(baselines_of(self.visit.project))

    @extend_schema(responses={201: BaselineSerializer})
    def post(self, request: Request, key: str) -> Response:
        name = self.valid(BaselineSerializer)["ref"]
        made = create_baseline(self.visit.project, self.visit.actor, name)
        return Response(BaselineSerializer(made).data, status=201)


class WorkSerializer(serializers.Serializer[Any]):
    group = serializers.ChoiceField(list(GROUPS))
    project = serializers.CharField(source="project.key")
    kind = serializers.CharField(source="kind.name")
    id = serializers.UUIDField(source="record.id")
    ref = serializers.CharField(source="record.ref")
    title = serializers.CharField()
    status = serializers.CharField()
    due = serializers.DateField(allow_null=True)


class MyWork(ListAPIView[Any]):
    serializer_class = WorkSerializer

    def get_queryset(self) -> Any:
        return work_of(signed_in(self.request))
