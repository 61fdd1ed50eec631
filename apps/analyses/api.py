from typing import Any
from uuid import UUID

from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.analyses import services
from apps.analyses.kinds import ANALYSES
from apps.core.errors import Invalid, Problem
from apps.jobs.api import JobSerializer
from apps.records.api import KindRoute
from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import InputError


class Calculate(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("method", str, "path", enum=list(METHODS))],
        request=OpenApiTypes.OBJECT,
        responses=OpenApiTypes.OBJECT,
    )
    def post(self, request: Request, method: str) -> Response:
        """Run a method on the inputs in the body, and store nothing."""
        if method not in METHODS:
            raise Http404
        given: Any = request.data
        try:
            return Response(METHODS[method].run(given))
        except InputError as error:
            raise Invalid(Problem(*problem) for problem in error.problems.items()) from None


class ComputeAgain(KindRoute):
    kind = ANALYSES

    @extend_schema(request=None, responses={202: JobSerializer}, tags=["analyses"])
    def post(self, request: Request, key: str, id: UUID) -> Response:
        job = services.compute_again(self.visit.actor, self.record(id))
        return Response(JobSerializer(job).data, status=202)
