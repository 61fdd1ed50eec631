"""Add columns to the right of a sheet, looking like the table's last column."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import FormatError
from .areas import LAST_COLUMN, Area
from .extent import last_used_column
from .grid import Grid, escape, length
from .model import ColumnEdits, SheetEdits
from .package import Element, local, new_child
from .styles import Styles

_MAX_LIST = 255
_MAX_WIDTH = 255
# The schema's order of a sheet's children, as far as anything is inserted.
_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    "dataValidations",
)


class Growth(NamedTuple):
    edge: int  # the table's last column before
    added: Area

    def widen(self, area: Area) -> Area:
        """Take in the new columns if the area reached the table's edge."""
        shares_rows = area.top <= self.added.bottom and self.added.top <= area.bottom
        if shares_rows and area.left <= self.edge <= area.right:
            return area._replace(right=max(area.right, self.added.right))
        return area


def append_columns(
    root: Element, grid: Grid, parts: Sequence[Element], styles: Styles, edits: SheetEdits
) -> Growth | None:
    columns = [column for column in edits.columns if column.letter is None]
    if not columns:
        return None
    used = last_used_column(root, grid, parts)
    if used + len(columns) > LAST_COLUMN:
        raise FormatError("There is no room for another column. Choose one that exists.")
    header = edits.header_row
    edge = grid.last_filled.get(header) or max(grid.last_filled.values(), default=1)
    body = {row for row in grid.last_filled if row > header}.union(*(c.cells for c in columns))
    bottom = max([header + 1, *body])
    # A header merged across the last columns keeps its text in the first of them.
    merges = (Area.parse(m.attrib["ref"]) for m in root.iterfind("{*}mergeCells/{*}mergeCell"))
    head = next((m for m in merges if m.top <= header <= m.bottom and m.left == edge), None)
    header_style = grid.style(header, edge)
    edge = head.right if head else edge
    looks = {row: styles.as_wrapped_text(grid.style(row, edge)) for row in sorted(body)}
    for number, column in enumerate(columns, used + 1):
        if header in column.cells:
            raise FormatError(f"Row {header} is the header. Write the answers below it.")
        if header:
            grid.write(header, number, column.header, header_style)
        for row, style in looks.items():
            grid.write(row, number, column.cells.get(row, ""), style)
        _set_width(root, number, column.width)
        if column.choices:
            _add_list(root, Area(header + 1, number, bottom, number), column)
    growth = Growth(edge, Area(header or 1, used + 1, bottom, used + len(columns)))
    for autofilter in root.iterfind("{*}autoFilter[@ref]"):
        autofilter.set("ref", str(growth.widen(Area.parse(autofilter.get("ref")))))
    return growth


def _section(root: Element, name: str) -> Element:
    section = root.find("{*}" + name)
    if section is None:
        earlier = _ORDER[: _ORDER.index(name)]
        places = [index for index, child in enumerate(root, 1) if local(child) in earlier]
        section = new_child(root, name)
        root.insert(max(places, default=0), section)
    return section


def _set_width(root: Element, number: int, width: int) -> None:
    """Ranges of columns must not overlap, so one that holds the new column is split."""
    section = _section(root, "cols")
    size = str(min(max(width, 1), _MAX_WIDTH))
    new = new_child(section, "col", min=str(number), max=str(number), width=size, customWidth="1")
    for old in root.findall("{*}cols/{*}col"):
        first, last = int(old.get("min")), int(old.get("max"))
        if old is not new and first <= number <= last:
            for low, high in ((first, number - 1), (number + 1, last)):
                if low <= high:
                    rest = copy.deepcopy(old)
                    rest.attrib.update({"min": str(low), "max": str(high)})
                    old.addprevious(rest)
            if style := old.get("style"):
                new.set("style", style)
            old.getparent().remove(old)
    section[:] = sorted(section, key=lambda column: int(column.get("min", 0)))


def _add_list(root: Element, area: Area, column: ColumnEdits) -> None:
    listed = ",".join(column.choices)
    if length(listed) > _MAX_LIST or any("," in choice for choice in column.choices):
        raise FormatError(
            f'The choices for "{column.header}" do not fit a drop-down list. '
            f"Keep them free of commas and within {_MAX_LIST} characters in all."
        )
    section = _section(root, "dataValidations")
    rule = new_child(
        section,
        "dataValidation",
        type="list",
        allowBlank="1",
        showErrorMessage="1",
        sqref=str(area),
    )
    new_child(rule, "formula1").text = '"' + escape(listed).replace('"', '""') + '"'
    section.set("count", str(len(section.findall("{*}dataValidation"))))
