"""Routes for accepting hazards and for receivers' agreements."""

from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import files
from apps.core.access import MEMBERS, TEAM
from apps.core.errors import Refused
from apps.hazards import dossiers, queries
from apps.hazards.assessment import Assessment, assess
from apps.hazards.definitions import DECIDERS
from apps.hazards.kinds import AGREEMENTS, CONDITIONS, HAZARDS
from apps.hazards.services import closing
from apps.records.api import KindRoute
from apps.records.schemas import represent, schema_of
from apps.records.views.record import file_of
from apps.reviews.api import DecisionSerializer, RemarkSerializer, ReviewSerializer, review_of
from apps.reviews.queries import conversation
from apps.reviews.services import add_comment


@extend_schema(tags=["hazards"])
class HazardRoute(KindRoute):
    kind = HAZARDS


class Submit(HazardRoute):
    @extend_schema(request=None, responses=schema_of(HAZARDS))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        hazard = self.record(id)
        submitted = closing.submit(self.visit.project, self.visit.actor, [id])
        if not submitted and hazard.state != "submitted":
            message = _("%s is closed, archived or being transferred, so it cannot be submitted.")
            raise Refused(message % hazard.ref)
        return self.answer(id)


class DecidedSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    ref = serializers.CharField()
    state = serializers.CharField()
    basis = serializers.CharField()


class Decide(HazardRoute):
    write_roles = DECIDERS

    @extend_schema(request=DecisionSerializer, responses=DecidedSerializer)
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """By the role that its class names. 409 for another basis; 400 with the grounds."""
        hazard, given = self.record(id), self.valid(DecisionSerializer)
        decision = given["decision"], given["comment"], given["password"]
        closing.decide(self.visit.project, self.visit.actor, {hazard.id: given["basis"]}, *decision)
        return Response(DecidedSerializer(self.record(id)).data)


class HazardReviewSerializer(ReviewSerializer):
    decider = serializers.CharField()


class Review(HazardRoute):
    @extend_schema(responses=HazardReviewSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        """Why it cannot be closed, and what has changed since it last was."""
        one = assess([self.record(id).id])[id]
        own = {"state": one.hazard_state.value, "decider": str(one.decider)}
        return Response(review_of(one, one.graph) | own)


class WaitingSerializer(DecidedSerializer):
    title = serializers.CharField()
    decider = serializers.CharField()
    risk_class = serializers.CharField()
    residual_class = serializers.CharField()
    integrity_level = serializers.CharField()
    facts = serializers.ListField(child=serializers.ListField(child=serializers.CharField()))
    ratings = serializers.ListField(child=serializers.DictField())
    measures = serializers.ListField(child=serializers.DictField())
    grounds = serializers.ListField(child=serializers.DictField())


def _requirement(line: dict[str, Any]) -> dict[str, Any]:
    requirement = line["requirement"]
    claims = [
        {name: getattr(one["claim"], name) for name in ("ref", "statement", "state")}
        | {"evidence": [piece.ref for piece in one["evidence"]]}
        for one in line["claims"]
    ]
    names = ("ref", "text", "integrity_level")
    return {name: getattr(requirement, name) for name in names} | {"claims": claims}


def _waiting(one: Assessment) -> dict[str, Any]:
    measures = [
        {name: getattr(proof["measure"], name) for name in ("ref", "title", "proof")}
        | {"requirements": list(map(_requirement, proof["requirements"]))}
        for proof in dossiers.proofs_of(one)
    ]
    return {
        **vars(one.record),
        "basis": one.digest,
        "facts": dossiers.facts_of(one),
        "ratings": dossiers.ratings_of(one),
        "measures": measures,
        "grounds": [vars(ground) for ground in one.grounds],
    }


class Acceptance(HazardRoute):
    read_roles = MEMBERS

    @extend_schema(responses=WaitingSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        """The queue. A customer gets only what was submitted to them or accepted by them."""
        page: Any
        if self.visit.can_read:
            hazards: Any = self.paginate_queryset(queries.waiting(self.visit.project))
            page = assess([hazard.id for hazard in hazards]).values()
        else:
            page = self.paginate_queryset(queries.shown_to_customer(self.visit.project))
        shown = WaitingSerializer([_waiting(one) for one in page], many=True)
        return self.get_paginated_response(shown.data)


class Comments(HazardRoute):
    serializer_class = RemarkSerializer
    write_roles = TEAM

    @extend_schema(responses=RemarkSerializer(many=True))
    def get(self, request: Request, key: str, id: UUID) -> Response:
        """Comments, submissions and decisions, oldest first."""
        return self.paged(conversation(self.record(id)))

    @extend_schema(responses={201: RemarkSerializer})
    def post(self, request: Request, key: str, id: UUID) -> Response:
        hazard = self.record(id)
        comment = add_comment(self.visit.actor, hazard, self.valid(RemarkSerializer)["comment"])
        return Response(RemarkSerializer(comment).data, status=201)


class AgreeingSerializer(serializers.Serializer[Any]):
    terms = serializers.CharField(help_text="As a GET of this route gave them.")
    given_by = serializers.CharField()
    given_on = serializers.DateField()
    reference = serializers.CharField(allow_blank=True, default="")
    file = serializers.FileField(required=False)


class AgreementsSerializer(serializers.Serializer[Any]):
    terms = serializers.CharField(help_text="An agreement holds while it has signed this digest.")
    agreements = schema_of(AGREEMENTS)(many=True)


class _Agreements(KindRoute):
    parser_classes = [JSONParser, MultiPartParser]

    @extend_schema(responses=AgreementsSerializer)
    def get(self, request: Request, key: str, id: UUID) -> Response:
        subject = self.record(id)
        given = represent(AGREEMENTS, list(subject.agreements.order_by("sort_key")))
        return Response({"terms": closing.terms_of(subject), "agreements": given})

    @extend_schema(request=AgreeingSerializer, responses={201: schema_of(AGREEMENTS)})
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Record the receiver's agreement, with a file or a reference."""
        subject, given = self.record(id), self.valid(AgreeingSerializer)
        if "file" in given:
            given["file"] = files.store(given["file"])
        agreement = closing.record_agreement(self.visit.actor, subject, given.pop("terms"), given)
        return Response(represent(AGREEMENTS, [agreement])[0], status=201)


@extend_schema(tags=["hazards"])
class HazardAgreements(_Agreements):
    kind = HAZARDS


@extend_schema(tags=["conditions"])
class ConditionAgreements(_Agreements):
    kind = CONDITIONS


class Withdraw(KindRoute):
    kind = AGREEMENTS

    @extend_schema(request=None, responses=schema_of(AGREEMENTS))
    def post(self, request: Request, key: str, id: UUID) -> Response:
        closing.withdraw_agreement(self.visit.actor, self.record(id))
        return self.answer(id)


class AgreementFile(KindRoute):
    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, id: UUID) -> HttpResponseBase:
        return file_of(self.visit, AGREEMENTS, id, None)
