from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api.routes import ProjectRoute
from apps.jobs.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "type", "state", "attempts", "progress", "message", "error", "result"]


class OneJob(ProjectRoute):
    serializer_class = JobSerializer

    def get(self, request: Request, key: str, id: UUID) -> Response:
        return Response(JobSerializer(get_object_or_404(self.visit.project.jobs, id=id)).data)
