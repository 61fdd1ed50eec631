"""Typed values as text, and text as typed values."""

import re
from datetime import datetime

from ..markup.blocks import as_text
from .model import AttributeDefinition, Datatype, Value
from .xhtml import from_text, reduced

_SPELLINGS = {
    "INTEGER": re.compile(r"[+-]?[0-9]{1,100}"),
    "REAL": re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|-?INF|NaN"),
    "BOOLEAN": re.compile(r"true|false|0|1"),
    "DATE": re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-](0\d|1[0-3]):\d\d|.14:00)?"),
}


def well_spelt(kind: str, text: str) -> bool:
    if kind not in _SPELLINGS:
        return True
    if not _SPELLINGS[kind].fullmatch(text.strip()):
        return False
    if kind == "DATE":
        try:
            datetime.fromisoformat(text.strip())
        except ValueError:
            return False
    return True


def labels_of(datatype: Datatype | None) -> dict[str, str]:
    return {value.identifier: value.label for value in datatype.values} if datatype else {}


def text_of(value: Value, labels: dict[str, str]) -> str:
    if value.kind == "ENUMERATION":
        return ", ".join([labels.get(choice, choice) for choice in value.choices])
    if value.kind == "XHTML":
        return as_text(reduced(value.text, lambda address: ""))
    return value.text.strip()


def typed_value(text: str, definition: AttributeDefinition, datatype: Datatype) -> Value | None:
    """The text as a value of this attribute, or None if it does not fit."""
    kind = definition.kind
    if kind == "XHTML":
        return Value(kind, from_text(text))
    if kind == "ENUMERATION":
        known = {_key(value.label): value.identifier for value in datatype.values}
        known |= {value.label: value.identifier for value in datatype.values}
        split = definition.multi_valued and text not in known
        names = [name.strip() for name in (text.split(",") if split else [text]) if name]
        choices = tuple(known.get(name) or known.get(_key(name), "") for name in names)
        return Value(kind, choices=choices) if all(choices) else None
    if not well_spelt(kind, text):
        return None
    if kind in ("INTEGER", "REAL"):
        low, high = (datatype.bounds.get(name, "") for name in ("MIN", "MAX"))
        if (well_spelt(kind, low) and float(text) < float(low)) or (
            well_spelt(kind, high) and float(text) > float(high)
        ):
            return None
    return Value(kind, text)


def _key(label: str) -> str:
    return re.sub(r"[\s_]+", "", label.casefold())
