from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.cbc import models, queries
from apps.cbc.kinds import ANSWERS
from apps.cbc.reuse import offers_for
from apps.cbc.services import answers, returns, rounds
from apps.cbc.views.rounds import workbook_of
from apps.core import files
from apps.core.access import CUSTOMERS, EDITORS, MEMBERS
from apps.core.api.routes import ProjectRoute
from apps.records.api import KindRoute
from apps.records.schemas import schema_of
from apps.requirements.models import Compliance

_FILE = {(200, "*/*"): OpenApiTypes.BINARY}


class RoundSerializer(serializers.ModelSerializer[models.Round]):
    answers = serializers.IntegerField(read_only=True)
    accepted = serializers.IntegerField(read_only=True)
    rejected = serializers.IntegerField(read_only=True)
    waiting = serializers.IntegerField(read_only=True)

    class Meta:
        model = models.Round
        read_only_fields = ["id", "ref", "sent_by", "sent_at", "closed"]
        fields = [*read_only_fields, "note", "answers", "accepted", "rejected", "waiting"]


class LineSerializer(serializers.ModelSerializer[models.Line]):
    class Meta:
        model = models.Line
        fields = [
            *("id", "clause", "section", "title", "text", "context", "status", "comment"),
            *("deviation", "response", "reply", "responded_by", "responded_at", "recorded_by"),
            "accepted_in",
        ]


class ReplySerializer(serializers.Serializer[Any]):
    line = serializers.UUIDField()
    response = serializers.ChoiceField(models.Response.values)
    comment = serializers.CharField(allow_blank=True, default="")


class RespondSerializer(serializers.Serializer[Any]):
    responses = ReplySerializer(many=True)
    password = serializers.CharField(trim_whitespace=False)


class ReturnSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    received_from = serializers.CharField()
    received_on = serializers.DateField()
    conflicts = serializers.ChoiceField(
        returns.RULINGS,
        default="",
        help_text="Needed when the workbook contradicts responses that are already recorded.",
    )


@extend_schema(tags=["cbc"])
class RoundRoute(ProjectRoute):
    serializer_class: Any = RoundSerializer
    read_roles = MEMBERS

    def round(self, id: UUID) -> models.Round:
        tallied = queries.rounds_with_tallies(self.visit.project)
        found: models.Round = get_object_or_404(tallied, id=id)
        return found


class Rounds(RoundRoute):
    @extend_schema(responses=RoundSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        return self.paged(queries.rounds_with_tallies(self.visit.project))

    @extend_schema(responses={201: RoundSerializer})
    def post(self, request: Request, key: str) -> Response:
        """Freeze all answers and send them to the customer."""
        note = self.valid(RoundSerializer).get("note", "")
        sent = rounds.send(self.visit.project, self.visit.actor, note)
        return Response(RoundSerializer(self.round(sent.id)).data, status=201)


class Lines(RoundRoute):
    serializer_class = LineSerializer

    @extend_schema(responses=LineSerializer(many=True))
    def get(self, request: Request, key: str, id: UUID) -> Response:
        return self.paged(queries.lines_of(self.round(id)))


class Respond(RoundRoute):
    write_roles = CUSTOMERS

    @extend_schema(request=RespondSerializer)
    def post(self, request: Request, key: str, id: UUID) -> Response:
        round, given = self.round(id), self.valid(RespondSerializer)
        replies = {r["line"]: rounds.Reply(r["response"], r["comment"]) for r in given["responses"]}
        rounds.respond(self.visit.actor, round, replies, given["password"])
        return Response(RoundSerializer(self.round(id)).data)


class RoundWorkbook(RoundRoute):
    parser_classes = [MultiPartParser]

    @extend_schema(responses=_FILE)
    def get(self, request: Request, key: str, id: UUID) -> HttpResponseBase:
        return workbook_of(self.visit, id)

    @extend_schema(request=ReturnSerializer)
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Record the workbook that the customer returned."""
        round, given = self.round(id), self.valid(ReturnSerializer)
        receipt = returns.Receipt(given["received_from"], given["received_on"], given["conflicts"])
        returns.record_return(self.visit.actor, round, files.store(given["file"]), receipt)
        return Response(RoundSerializer(self.round(id)).data)


class MatrixQuerySerializer(serializers.Serializer[Any]):
    round = serializers.UUIDField(default=None, help_text="Otherwise the answers as they stand.")
    document = serializers.UUIDField(default=None, help_text="Write into this document's own file.")


@extend_schema(tags=["cbc"])
class Matrix(ProjectRoute):
    @extend_schema(parameters=[MatrixQuerySerializer], responses=_FILE)
    def get(self, request: Request, key: str) -> HttpResponseBase:
        query = MatrixQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        return workbook_of(
            self.visit, query.validated_data["round"], query.validated_data["document"]
        )


@extend_schema(tags=["cbc"], request=None, responses=schema_of(ANSWERS))
class AnswerRoute(KindRoute):
    kind = ANSWERS


class Confirm(AnswerRoute):
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Say that the answer still holds for its clause as now worded."""
        answers.confirm(self.visit.project, self.visit.actor, [self.record(id).id])
        return self.answer(id)


class UseAsEvidence(AnswerRoute):
    def post(self, request: Request, key: str, id: UUID) -> Response:
        """Make the customer's acceptance evidence for the clause's claim."""
        answers.use_as_evidence(self.visit.project, self.visit.actor, [self.record(id).id])
        return self.answer(id)


class OfferSerializer(serializers.Serializer[Any]):
    requirement = serializers.UUIDField(source="clause.id")
    answer = serializers.UUIDField(source="answer.id")
    likeness = serializers.IntegerField(read_only=True)
    project = serializers.CharField(source="answer.project.key", read_only=True)
    text = serializers.CharField(source="answer.requirement.text", read_only=True)
    status = serializers.CharField(source="answer.status.ref", read_only=True)
    comment = serializers.CharField(source="answer.comment", read_only=True)
    deviation = serializers.CharField(source="answer.deviation", read_only=True)


@extend_schema(tags=["cbc"])
class Offers(ProjectRoute):
    serializer_class = OfferSerializer
    read_roles = EDITORS

    @extend_schema(responses=OfferSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        """Answers from other projects. Pages and count are those of the unanswered clauses."""
        project = self.visit.project
        page: Any = self.paginate_queryset(
            queries.clauses(project).filter(compliance=Compliance.UNANSWERED)
        )
        offers = offers_for(project, self.visit.actor, page)
        return self.get_paginated_response(OfferSerializer(offers, many=True).data)

    @extend_schema(responses={204: None})
    def post(self, request: Request, key: str) -> Response:
        given = self.valid(OfferSerializer)
        answers.reuse(
            self.visit.project, self.visit.actor, {given["clause"]["id"]: given["answer"]["id"]}
        )
        return Response(status=204)
