"""Paging and errors, the same on every route."""

from typing import Any

from rest_framework import serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.response import Response
from rest_framework.views import exception_handler

from apps.core.errors import Invalid, Refused
from apps.core.text import clean_text


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def _printable(told: Any) -> Any:
    """Messages quote what was sent, and half a surrogate pair cannot be sent back."""
    if isinstance(told, dict):
        return {_printable(name): _printable(inner) for name, inner in told.items()}
    if isinstance(told, list):
        return [_printable(inner) for inner in told]
    return clean_text(str(told))


def explain_refusal(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every error is {"detail": ...}, with "errors" by field where there are any."""
    if isinstance(error, RecursionError):
        error = Refused("The request is nested too deeply.")
    if isinstance(error, Refused):
        fields = {"errors": error.by_field()} if isinstance(error, Invalid) else {}
        return Response(_printable({"detail": str(error), **fields}), status=error.status)
    response = exception_handler(error, context)
    if response and isinstance(error, serializers.ValidationError):
        response.data = {"detail": "The request is not valid.", "errors": _printable(response.data)}
    return response
