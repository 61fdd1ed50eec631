"""What a table and an import tell each other besides rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from apps.core.changes import Change

if TYPE_CHECKING:
    from apps.records.tables import Column

# Reads the file as if the table had these columns. Gives the filled cells of each column that was
# found, by its key.
Peek = Callable[[Sequence["Column"]], Mapping[str, list[Any]]]


@dataclass(frozen=True)
class Proposal:
    """Project settings that would suit a file. See `Table.propose`."""

    # Completes "The project takes ...", such as "the risk scheme ASAM".
    text: str
    # The table's columns under those settings.
    columns: Sequence["Column"]
    # Stages the settings, before any row. It may raise Invalid.
    adopt: Callable[[Change], object]


@dataclass
class SheetRows:
    """The rows of one sheet as they were read. See `Table.tidy`."""

    columns: Sequence["Column"]
    # The sheet's own header, by column key.
    headers: Mapping[str, str]
    rows: Sequence[dict[str, Any]]
    exported: bool
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Stated:
    """A filled cell of an imported row, in a column that cannot be written."""

    column: "Column"
    # The header under which it can be kept as one of the user's own columns.
    header: str
    text: str
    # Whether the row is from an export, where ramscase wrote the cell.
    exported: bool
