"""The headers of an export, which mean the same columns again when it comes back."""

from collections.abc import Sequence

from apps.exchange import stamps
from apps.records.tables import Column
from ramscase.formats.tables import KEEP, Layout, fold

# Not translated: the file may be read back in another language.
_OWN_MARK = " (own column)"


def exported_headers(columns: Sequence[Column]) -> list[str]:
    """An own column may be named like a column of another table of the same records."""
    ours = {fold(str(column.label)) for column in columns if not column.own} | {fold(stamps.HEADER)}
    return [c.own + _OWN_MARK if c.own and fold(c.own) in ours else str(c.label) for c in columns]


def marked_own(header: str) -> str:
    """The own column that a marked header stands for, or ""."""
    return header.removesuffix(_OWN_MARK) if header.endswith(_OWN_MARK) else ""


def is_export(layout: Layout) -> bool:
    return any(column.field == stamps.KEY for column in layout.columns)


def exact_mapping(layout: Layout, columns: Sequence[Column]) -> dict[str, str]:
    """In an export, an own column such as "Req No" must not be taken for the ID beside it."""
    keys = {str(column.label): column.key for column in columns if not column.own}
    own = {column.own for column in columns if column.own}
    headers = [found.header for found in layout.columns]
    return {h: KEEP for h in headers if h in own or marked_own(h)} | {
        header: keys[header] for header in headers if header in keys
    }
