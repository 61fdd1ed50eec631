from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext as _

from apps.core.errors import Refused

# As `Options.document`.
NEW, NONE = "new", "none"


@dataclass
class Options:
    """What the user has said about a file. Whatever is empty is worked out from the file."""

    sheets: list[str] = field(default_factory=list)
    # By sheet, or "" for all; 0 for a table without a header.
    header_rows: dict[str, int] = field(default_factory=dict)
    # [header or column letter, column key or "keep" or "ignore"]; a later pair wins.
    mapping: list[list[str]] = field(default_factory=list)
    encoding: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal[".", ","] | None = None
    # Whose version stands when a row was changed both in the file and here since its export.
    conflicts: Literal["file", "ramscase"] | None = None
    # Whether the project takes the settings that the file suggests.
    adopt: bool = True

    pasted: bool = False
    # The name of the earlier file from which sheets, header rows and mapping were taken.
    remembered: str = ""

    # For tables whose files are documents: NEW, NONE or the ID of the one that this revises.
    document: str | None = None
    title: str | None = None
    issue: str | None = None
    prefix: str | None = None
    # Whether to accept the matches proposed for renumbered clauses, but for these old IDs.
    renumber: bool = False
    declined: list[str] = field(default_factory=list)
    archive_removed: bool = False

    def row_of(self, sheet: str) -> int | None:
        return self.header_rows.get(sheet, self.header_rows.get(""))

    @classmethod
    def from_arguments(
        cls, sheets: Iterable[str], mapping: Iterable[str], header_row: int | None, **more: Any
    ) -> "Options":
        """As the command and the API take them, with each mapping written "Header=field"."""
        pairs = [[part.strip() for part in text.rsplit("=", 1)] for text in mapping]
        if bad := [pair[0] for pair in pairs if len(pair) != 2]:
            raise Refused(_("Write a mapping as Header=field, not “%s”.") % bad[0])
        return cls(list(sheets), {} if header_row is None else {"": header_row}, pairs, **more)
