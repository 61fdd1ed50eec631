"""Rich text in a report. Its pictures are named by their SHA-256, and the engine serves them."""

from collections.abc import Iterable

from django.utils.safestring import SafeString, mark_safe


def rich(markup: str) -> SafeString | None:
    from ramscase.formats.markup import sanitise  # late, because lxml is slow to import

    return mark_safe(f'<div class="rich">{sanitise(markup)}</div>') if markup else None


def pictures_of(markups: Iterable[str]) -> frozenset[str]:
    from ramscase.formats.markup import pictures_in

    return frozenset(sha256 for markup in markups if markup for sha256 in pictures_in(markup))
