from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.access import ASSESSORS, TEAM
from apps.core.errors import Refused
from apps.evidence import services
from apps.evidence.assessment import assess
from apps.evidence.kinds import CLAIMS
from apps.records.api import KindRoute
from apps.records.schemas import schema_of
from apps.reviews.api import DecisionSerializer, RemarkSerializer, ReviewSerializer, review_of
from apps.reviews.queries import conversation
from apps.reviews.services import add_comment


@extend_schema(tags=["claims"])
class ClaimRoute(KindRoute):
    kind = CLAIMS


class Submit(ClaimRoute):
    @extend_schema(request=None, responses=schema_of(CLAIMS))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        claim = self.record(id)
        submitted = services.submit(self.visit.project, self.visit.actor, [id])
        if not submitted and claim.state != "submitted":
            raise Refused(
                _("%s is approved or archived, so there is nothing to submit.") % claim.ref
            )
        return self.answer(id)


class Decide(ClaimRoute):
    write_roles = ASSESSORS

    @extend_schema(request=DecisionSerializer, responses=schema_of(CLAIMS))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """409 when the basis is not the present one; 400 with the grounds when it is refused."""
        claim, given = self.record(id), self.valid(DecisionSerializer)
        decision = given["decision"], given["comment"], given["password"]
        services.decide(self.visit.project, self.visit.actor, {claim.id: given["basis"]}, *decision)
        return self.answer(id)


class BatchSerializer(DecisionSerializer):
    basis = None  # type: ignore[assignment]
    claims = serializers.DictField(
        child=serializers.CharField(), allow_empty=False, help_text="The basis seen, by claim ID."
    )

    def validate_claims(self, claims: dict[str, str]) -> dict[UUID, str]:
        return {serializers.UUIDField().run_validation(id): basis for id, basis in claims.items()}


class DecideSeveral(ClaimRoute):
    write_roles = ASSESSORS

    @extend_schema(
        request=BatchSerializer, responses={204: None}, operation_id="claims_decide_several"
    )
    def post(self, request: Request, key: str) -> Response:
        """All of them or none."""
        given = self.valid(BatchSerializer)
        decision = given["decision"], given["comment"], given["password"]
        services.decide(self.visit.project, self.visit.actor, given["claims"], *decision)
        return Response(status=204)


class Review(ClaimRoute):
    @extend_schema(responses=ReviewSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        """Why approval would be refused, and what has changed since the last approval."""
        one = assess([self.record(id).id])[id]
        return Response(review_of(one, one.graph))


class Comments(ClaimRoute):
    serializer_class = RemarkSerializer
    write_roles = TEAM

    @extend_schema(responses=RemarkSerializer(many=True))
    def get(self, request: Request, key: str, id: UUID) -> Response:
        """Comments, submissions and decisions, oldest first."""
        return self.paged(conversation(self.record(id)))

    @extend_schema(responses={201: RemarkSerializer})
    def post(self, request: Request, key: str, id: UUID) -> Response:
        claim: Any = self.record(id)
        comment = add_comment(self.visit.actor, claim, self.valid(RemarkSerializer)["comment"])
        return Response(RemarkSerializer(comment).data, status=201)
