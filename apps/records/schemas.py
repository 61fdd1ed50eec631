"""Each kind as the API shows it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from rest_framework import serializers

from apps.core import fields
from apps.core.canonical import Values
from apps.core.kinds import Kind
from apps.core.models import Record


def represent(kind: Kind, records: Sequence[Record]) -> list[Values]:
    values = kind.values_of(records, derived=True)
    if terms := [link for link in kind.links if isinstance(link, fields.Term)]:
        refs = kind.refs_for(
            {term.name: one[term.name] for term in terms} for one in values.values()
        )
        for one in values.values():
            one |= {term.name: term.text(one[term.name], refs) for term in terms}
    return [
        {"id": str(one.id), **values[one.id], "revision": one.revision, "digest": one.digest}
        for one in records
    ]


def _described(field: fields.Field) -> "serializers.Field[Any, Any, Any, Any]":
    common: dict[str, Any] = {"help_text": field.help or None, "read_only": not field.writable}
    if field.writable:
        common["required"] = field.required
    match field:
        case fields.Links():
            return serializers.ListField(child=serializers.UUIDField(), **common)
        case fields.Term():
            return serializers.CharField(allow_blank=True, **common)
        case fields.Link():
            return serializers.UUIDField(allow_null=True, **common)
        case fields.Choices():
            return serializers.ListField(
                child=serializers.ChoiceField(list(field.choices)), **common
            )
        case fields.Choice():
            return serializers.ChoiceField(list(field.choices), allow_blank=True, **common)
        case fields.Number():
            number = serializers.IntegerField if field.whole else serializers.FloatField
            return number(allow_null=True, **common)
        case fields.Day():
            return serializers.DateField(allow_null=True, **common)
        case fields.Flag():
            return serializers.BooleanField(**common)
        case fields.Structure():
            return serializers.DictField(**common)
    return serializers.CharField(allow_blank=not field.required, **common)


@cache
def schema_of(kind: Kind, for_update: bool = False) -> type[serializers.Serializer[Any]]:
    """Only describes: input is checked by the kind's fields, as it is everywhere else."""
    members: dict[str, Any] = {field.name: _described(field) for field in kind.fields}
    members["id"] = serializers.UUIDField(read_only=True)
    members["digest"] = serializers.CharField(read_only=True)
    members["revision"] = serializers.IntegerField(
        read_only=not for_update, help_text="A PATCH must carry the revision that it saw."
    )
    name = kind.model.__name__ + ("Update" if for_update else "")
    return type(f"{name}Serializer", (serializers.Serializer,), members)
