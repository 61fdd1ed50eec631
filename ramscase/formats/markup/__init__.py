"""Rich text reduced to a small HTML subset that is safe to show.

The subset is p, br, ul, ol (start, type), li, table, tr, td and th (colspan, rowspan), strong,
em, u, s, sub, sup, and `<img src="sha256:HEX" alt="...">`.
"""

import re
from collections.abc import Callable
from html import escape

from .blocks import as_html, as_text
from .reduction import reduce_html

__all__ = ["pictures_in", "plain_text", "sanitise", "with_picture_addresses"]

_PICTURE = re.compile(r'<img src="sha256:([0-9a-f]{64})"')


def sanitise(html: str) -> str:
    """Any HTML, reduced to the subset. Sanitising the result again changes nothing."""
    return as_html(reduce_html(html))


def plain_text(html: str) -> str:
    """The text with list markers and one line for each table row."""
    return as_text(reduce_html(html))


def pictures_in(html: str) -> list[str]:
    """The hex digests of the pictures, each once, in order of appearance."""
    return list(dict.fromkeys(_PICTURE.findall(sanitise(html))))


def with_picture_addresses(html: str, address: Callable[[str], str]) -> str:
    """Sanitised HTML for display, with `address(hex digest)` as each picture's source."""
    return _PICTURE.sub(lambda match: f'<img src="{escape(address(match[1]))}"', sanitise(html))
