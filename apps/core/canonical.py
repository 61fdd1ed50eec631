"""The canonical form of content, and its digest. A stored format: see docs/architecture.md."""

import hashlib
import json
import sys
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

FORMAT = 1

Values = dict[str, Any]

_encode = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, sort_keys=True, separators=(",", ":")
).encode


def canonical(value: Any) -> str:
    return _encode(value)


def digest_of(value: Any) -> str:
    return hashlib.sha256(f"ramscase/{FORMAT}\n{_encode(value)}".encode()).hexdigest()


def is_blank(value: Any) -> bool:
    return value is False or (not value and not isinstance(value, int | float))


def without_blanks(values: Mapping[str, Any]) -> Values:
    """Blank fields are left out, so a release that adds a field changes no digest."""
    return {name: value for name, value in values.items() if not is_blank(value)}


def plain_numbers(value: Any) -> Any:
    """Write whole numbers one way, since databases give back 5.0 as 5 or 5 as 5.0."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, int) and abs(value) >= 2**53:
        if abs(value) > sys.float_info.max:
            raise ValueError(_("This number is too large."))
        return float(value)
    if isinstance(value, dict):
        return {name: plain_numbers(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [plain_numbers(inner) for inner in value]
    return value
