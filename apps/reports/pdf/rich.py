"""Rich text in a report. It is safe HTML already; its pictures are named by their SHA-256."""

import re
from collections.abc import Iterable

from django.utils.safestring import SafeString, mark_safe

_PICTURE = re.compile(r'<img\b[^>]*\bsrc="sha256:([0-9a-f]{64})"')


def rich(markup: str) -> SafeString | None:
    return mark_safe(f'<div class="rich">{markup}</div>') if markup else None


def pictures_of(markups: Iterable[str]) -> frozenset[str]:
    return frozenset(sha256 for markup in markups for sha256 in _PICTURE.findall(markup))
