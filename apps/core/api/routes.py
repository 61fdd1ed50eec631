"""The base of every route inside a project."""

from typing import Any

from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.views import signed_in
from apps.core.access import EDITORS, READERS, Roles, require_role
from apps.core.visits import Visit, enter


class ProjectRoute(GenericAPIView[Any]):
    read_roles: Roles = READERS
    write_roles: Roles = EDITORS
    visit: Visit
    metadata_class = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Some routes answer with a file, so no Accept header is turned away."""
        return super().perform_content_negotiation(request, force=True)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.visit = enter(signed_in(request), kwargs["key"])
        reading = request.method in ("GET", "HEAD", "OPTIONS")
        if hasattr(self, str(request.method).lower()):
            require_role(self.visit.role, self.read_roles if reading else self.write_roles)

    def valid(self, form: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        serializer = form(data=self.request.data)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def paged(self, rows: Any) -> Response:
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
