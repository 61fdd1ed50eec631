"""How far to the right a sheet is in use. Formatting alone does not count."""

from collections.abc import Iterator, Sequence

from .areas import LAST_COLUMN, Area
from .grid import Grid
from .package import Element, local

_COLUMN_EMU = 609_600  # the default width of a column, in the unit of drawings
_RANGES = (
    "{*}mergeCells/{*}mergeCell",
    "{*}autoFilter",
    "{*}hyperlinks/{*}hyperlink",
    "{*}dataValidations/{*}dataValidation",
)


def last_used_column(root: Element, grid: Grid, parts: Sequence[Element]) -> int:
    holders = [holder for path in _RANGES for holder in root.iterfind(path)]
    columns = [0, *grid.last_filled.values(), grid.written.right if grid.written else 0]
    for part in parts:
        holders += [part] if local(part) == "table" else part.iter("{*}comment")
        columns += _drawn_columns(part)
    for holder in holders:
        areas = map(Area.parse, holder.get("ref", holder.get("sqref", "")).split())
        is_merge = local(holder) == "mergeCell"
        columns += (area.right for area in areas if is_merge or area.right < LAST_COLUMN)
    return max(columns)


def _drawn_columns(part: Element) -> Iterator[int]:
    for anchor in part.iter("{*}twoCellAnchor"):
        yield int(anchor.findtext("{*}to/{*}col", "0")) + 1
    for anchor in part.iter("{*}oneCellAnchor", "{*}absoluteAnchor"):
        reach = int(anchor.findtext("{*}from/{*}colOff", "0"))
        reach += sum(int(position.get("x", 0)) for position in anchor.iterfind("{*}pos"))
        reach += sum(int(size.get("cx", 0)) for size in anchor.iterfind("{*}ext"))
        yield int(anchor.findtext("{*}from/{*}col", "0")) + 1 + reach // _COLUMN_EMU
