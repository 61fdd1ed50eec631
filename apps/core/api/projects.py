from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.views import signed_in
from apps.core import services
from apps.core.access import MANAGERS, MEMBERS, Actor, visible_projects
from apps.core.api.routes import ProjectRoute
from apps.core.models import Role


class ProjectSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField(required=False)
    description = serializers.CharField(required=False, allow_blank=True)


class NewProjectSerializer(ProjectSerializer):
    template = serializers.CharField(
        required=False, allow_blank=True, help_text="Such as road-vehicle."
    )


class MemberSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(source="user.username")
    role = serializers.ChoiceField(Role.choices, allow_null=True, help_text="null removes.")


class Projects(ListAPIView[Any]):
    serializer_class = ProjectSerializer

    def get_queryset(self) -> Any:
        return visible_projects(signed_in(self.request))

    @extend_schema(request=NewProjectSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        form = NewProjectSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        project = services.create_project(Actor.of(signed_in(request)), **form.validated_data)
        return Response(ProjectSerializer(project).data, status=201)


class OneProject(ProjectRoute):
    serializer_class = ProjectSerializer
    read_roles, write_roles = MEMBERS, MANAGERS

    def get(self, request: Request, key: str) -> Response:
        return Response(ProjectSerializer(self.visit.project).data)

    def patch(self, request: Request, key: str) -> Response:
        project = self.visit.project
        form = ProjectSerializer(data=request.data, partial=True)
        form.is_valid(raise_exception=True)
        given = (form.validated_data.get(n, getattr(project, n)) for n in ("name", "description"))
        services.describe_project(project, self.visit.actor, *given)
        return self.get(request, key)


class Members(ProjectRoute):
    serializer_class = MemberSerializer
    write_roles = MANAGERS

    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        members = self.visit.project.members.select_related("user")
        return self.paged(members.order_by("user__username"))

    def post(self, request: Request, key: str) -> Response:
        """Add a member, change their role or remove them."""
        given = self.valid(MemberSerializer)
        user = services.find_user(given["user"]["username"])
        services.set_role(self.visit.project, self.visit.actor, user, given["role"])
        return Response({"username": user.username, "role": given["role"]})
