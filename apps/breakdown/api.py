from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.breakdown.kinds import ITEMS
from apps.breakdown.tree import tree_of
from apps.core.api.routes import ProjectRoute


class NodeSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="item.id")
    ref = serializers.CharField(source="item.ref")
    name = serializers.CharField(source="item.name")
    code = serializers.CharField(source="item.code")
    archived = serializers.BooleanField(source="item.archived")
    quantity = serializers.IntegerField(source="item.quantity")
    total_quantity = serializers.IntegerField()
    level = serializers.IntegerField()


class Tree(ProjectRoute):
    serializer_class = NodeSerializer

    @extend_schema(responses=NodeSerializer(many=True), tags=["items"])
    def get(self, request: Request, key: str) -> Response:
        """The items depth first. To move one, PATCH its parent."""
        return self.paged(tree_of(ITEMS.of(self.visit.project)))
