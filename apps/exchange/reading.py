"""From a file to rows of cells for a table. Nothing here looks at the project's records."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from string import digits
from typing import Any

from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.core.fields import Choice, Field, Fraction, Number, Ref, Structure
from apps.core.models import Project
from apps.exchange import stamps
from apps.exchange.headers import exact_mapping, is_export, marked_own
from apps.exchange.options import Options
from apps.records.forms import OWN
from apps.records.imports import Proposal, SheetRows, Stated
from apps.records.tables import Column, Table
from ramscase.formats import tables
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import IGNORE, KEEP, Layout, Sheet, Wanted, Workbook, fold


@dataclass(slots=True)
class SourceRow:
    sheet: str
    number: int
    # By column key.
    cells: dict[str, Any]
    letters: dict[str, str]
    stamp: str = ""
    # The keys of cells that could not be read, which are blank and have been reported.
    unread: tuple[str, ...] = ()
    stated: Sequence[Stated] = ()

    def place(self, key: str | None = None) -> str:
        if letter := self.letters.get(key or ""):
            return _("%(sheet)s, cell %(cell)s") % {
                "sheet": self.sheet,
                "cell": f"{letter}{self.number}",
            }
        return _("%(sheet)s, row %(row)d") % {"sheet": self.sheet, "row": self.number}


@dataclass
class Reading:
    workbook: Workbook
    columns: dict[str, Column]
    layouts: dict[str, Layout] = field(default_factory=dict)
    chosen: list[str] = field(default_factory=list)
    rows: list[SourceRow] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)
    # The heading rows that became sections.
    sections: list[str] = field(default_factory=list)
    # Roughly how many rows it has, which is known before they are taken.
    size: int = 0
    # What only a file other than a table says or holds.
    title: str = ""
    is_ours: bool = False
    pictures: dict[str, bytes] = field(default_factory=dict)
    proposal: Proposal | None = None


def _wanted(column: Column) -> Wanted:
    one = column.field
    headers = column.headers if isinstance(one, Ref) else ()
    names = tuple(dict.fromkeys([*headers, str(column.label), *column.headers]))
    return Wanted(column.key, names, one.cell_type if one.writable else "text")


def wanted_for(table: Table, columns: Sequence[Column]) -> list[Wanted]:
    needed = {c.key for c in columns if c.kind is table.kind and c.field.required} | {
        table.identity
    }
    wanted = [replace(_wanted(c), required=c.key in needed) for c in columns if not c.own]
    return [*wanted, Wanted(stamps.KEY, (stamps.HEADER,))]


def _field_named(name: str, wanted: Sequence[Wanted]) -> str:
    """A mapping may name a field by any of its headers too."""
    if name in (KEEP, IGNORE, *(one.name for one in wanted)):
        return name
    return next((one.name for one in wanted if fold(name) in map(fold, one.headers)), name)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except FormatError as error:
        raise Refused(str(error)) from None


def read(table: Table, project: Project, data: bytes, name: str, options: Options) -> Reading:
    reading = open_file(table, project, data, name, options)
    take_rows(table, reading, options)
    return reading


def open_file(table: Table, project: Project, data: bytes, name: str, options: Options) -> Reading:
    """A reading with its sheets and columns, but no rows yet."""
    if not table.takes_rows:
        raise Refused(_("%s cannot be imported from a table.") % table.title)
    with _refusing():
        workbook = tables.read_workbook(data, name, encoding=options.encoding)
    return open_workbook(table, project, workbook, options)


def open_workbook(table: Table, project: Project, workbook: Workbook, options: Options) -> Reading:
    proposal = table.propose(project, lambda columns: _peek(table, columns, workbook, options))
    columns = proposal.columns if proposal and options.adopt else table.columns(project)
    return replace(_laid_out(table, columns, workbook, options), proposal=proposal)


def _laid_out(
    table: Table, columns: Sequence[Column], workbook: Workbook, options: Options
) -> Reading:
    reading = Reading(workbook, {c.key: c for c in columns if c.own or _fits_a_cell(c.field)})
    lay_out(table, reading, options)
    return reading


def _peek(
    table: Table, columns: Sequence[Column], workbook: Workbook, options: Options
) -> dict[str, list[Any]]:
    wanted = wanted_for(table, columns)
    # The user may have mapped a column to a field that only other settings have.
    known = {KEEP, IGNORE, *(one.name for one in wanted)}
    mapping = [pair for pair in options.mapping if _field_named(pair[1], wanted) in known]
    options = replace(options, mapping=mapping)
    reading = _laid_out(table, columns, workbook, options)
    take_rows(table, reading, options)
    rows = reading.rows
    keys = {key for row in rows for key in row.cells}
    return {k: [r.cells[k] for r in rows if r.cells.get(k) not in (None, "")] for k in keys}


def _mapping(table: Table, reading: Reading, pairs: list[list[str]]) -> dict[str, str]:
    wanted = wanted_for(table, list(reading.columns.values())) if pairs else []
    return {header: _field_named(target, wanted) for header, target in pairs}


def layout_of(
    table: Table, reading: Reading, sheet: Sheet, row: int | None, pairs: list[list[str]]
) -> Layout:
    columns, mapping = list(reading.columns.values()), _mapping(table, reading, pairs)
    wanted = wanted_for(table, columns)
    layout = tables.recognise(sheet, wanted, header_row=row, mapping=mapping)
    if not is_export(layout):
        return layout
    exact = _unmapped(exact_mapping(layout, columns), layout, mapping)
    return tables.recognise(sheet, wanted, header_row=row, mapping=exact | mapping)


def lay_out(table: Table, reading: Reading, options: Options) -> None:
    sheets, mapping = reading.workbook.sheets, _mapping(table, reading, options.mapping)
    with _refusing():
        reading.layouts = {
            one.name: layout_of(table, reading, one, options.row_of(one.name), options.mapping)
            for one in sheets
        }
    reading.warnings = list(reading.workbook.notes)
    reading.chosen = _choose(reading, options)
    reading.size = sum(len(sheet.rows) for sheet in sheets if sheet.name in reading.chosen)
    for name in reading.chosen:
        _keep_doubtful(reading.layouts[name], reading, mapping)
        _leave_out(table, reading.layouts[name], reading, mapping)


def take_rows(table: Table, reading: Reading, options: Options) -> None:
    wanted = wanted_for(table, list(reading.columns.values()))
    with _refusing():
        for sheet in reading.workbook.sheets:
            if sheet.name in reading.chosen:
                _extract(table, reading, sheet, wanted, options)


def _fits_a_cell(one: Field) -> bool:
    return not isinstance(one, Structure) or one.name == "file"


def _unmapped(exact: dict[str, str], layout: Layout, mapping: dict[str, str]) -> dict[str, str]:
    """Without the columns and fields about which the user has spoken."""
    spoken = {fold(name) for name in mapping}
    taken = set(mapping.values()) - {KEEP}
    return {
        c.header: exact[c.header]
        for c in layout.columns
        if c.header in exact
        and exact[c.header] not in taken
        and spoken.isdisjoint([fold(c.header), fold(c.letter)])
    }


def _keep_doubtful(layout: Layout, reading: Reading, mapping: dict[str, str]) -> None:
    """A "Type" column of other people's types is theirs to keep, not a column of bad cells."""
    if is_export(layout):
        return
    for found in layout.columns:
        column = reading.columns.get(found.field)
        if column is None or found.field in mapping.values() or not found.samples:
            continue
        if column.strict or column.reviewed:
            continue
        one = column.field
        doubtful = isinstance(one, Choice) or (type(one) in (Number, Fraction) and not one.required)
        if doubtful and not any(_resembles(one, sample) for sample in found.samples):
            found.field = KEEP
            message = _(
                "%(sheet)s: “%(header)s” is kept as your own column, since values such as "
                "“%(sample)s” do not fit “%(label)s”."
            )
            names = {"sheet": layout.sheet, "header": found.header, "label": column.label}
            reading.warnings.append(message % (names | {"sample": found.samples[0]}))


def _leave_out(table: Table, layout: Layout, reading: Reading, mapping: dict[str, str]) -> None:
    """Kept as own columns, another table's cells would make approvals stale when they change."""
    names = {fold(str(header)) for header in table.left_out} - set(map(fold, mapping))
    for found in layout.columns:
        kept = found.letter in mapping or OWN + found.header in reading.columns
        unasked = found.field not in mapping.values() and not is_export(layout)
        if found.field in table.only_in_exports and unasked:
            found.field = KEEP
        if found.field == KEEP and fold(found.header) in names and not kept:
            found.field = IGNORE
            if found.samples and not is_export(layout):
                message = _("%(sheet)s: “%(header)s” belongs to another table and is left out.")
                reading.warnings.append(message % {"sheet": layout.sheet, "header": found.header})


def _resembles(one: Field, text: str) -> bool:
    if isinstance(one, Number):
        return any(map(str.isdigit, text))
    try:
        one.clean(text)
    except ValueError:
        return False
    return True


def _choose(reading: Reading, options: Options) -> list[str]:
    layouts = reading.layouts
    if unknown := [name for name in options.sheets if name not in layouts]:
        message = _("%(file)s has no sheet “%(sheet)s”. It has: %(sheets)s.")
        names = {"file": reading.workbook.name, "sheet": unknown[0], "sheets": "; ".join(layouts)}
        raise Refused(message % names)
    best = max(layouts.values(), key=lambda one: (one.score, len(one.columns)), default=None)
    if best is None:
        raise Refused(_("%s has no sheet with cells.") % reading.workbook.name)
    return options.sheets or tables.choose_sheets(list(layouts.values())) or [best.sheet]


def _own_column(table: Table, reading: Reading, header: str) -> str:
    """The key for a kept column. One named like a column of ours gets a mark, for the export."""
    if marked := marked_own(header):
        reading.columns.setdefault(OWN + marked, Column.users(table.kind, marked))
        return OWN + marked
    if OWN + header not in reading.columns:
        header = _own_header(reading, header)
        reading.columns.setdefault(OWN + header, Column.users(table.kind, header))
    return OWN + header


def _own_header(reading: Reading, header: str) -> str:
    ours = (fold(str(c.label)) for c in reading.columns.values() if not c.own)
    return _("Own %s") % header if fold(header) in ours else header


def _extract(
    table: Table, reading: Reading, sheet: Sheet, wanted: list[Wanted], options: Options
) -> None:
    layout = reading.layouts[sheet.name]
    filled = {key for key, c in reading.columns.items() if c.fill_down and not is_export(layout)}
    wanted = [replace(one, fill_down=one.name in filled) for one in wanted]
    found = tables.extract(
        sheet, layout, wanted, date_order=options.date_order, decimal=options.decimal
    )
    own = {
        c.header: _own_column(table, reading, c.header) for c in layout.columns if c.field == KEEP
    }
    letters = {own.get(c.header, c.field): c.letter for c in layout.columns}
    computed = [
        key for key in letters if key in reading.columns and not reading.columns[key].field.writable
    ]
    reviewed = {
        reading.columns[c.field]: _own_header(reading, c.header)
        for c in layout.columns
        if c.field in computed and reading.columns[c.field].reviewed
    }
    unused = [reading.columns[key] for key in computed if not reading.columns[key].reviewed]
    if unused and stamps.KEY not in letters:
        labels = ", ".join(str(column.label) for column in unused)
        message = _("%(sheet)s: these columns are not imported, as ramscase sets them: %(labels)s.")
        reading.warnings.append(message % {"sheet": sheet.name, "labels": labels})
    if table.identity == "ref" and "ref" not in letters and found.rows:
        message = _("%s has no ID column, so every row becomes a new record with a made-up ID.")
        reading.warnings.append(message % sheet.name)
    by_sheet = len(reading.chosen) > 1
    headed = by_sheet or any(row.section for row in found.rows)
    unread: dict[int, tuple[str, ...]] = {}
    for problem in found.problems:
        letter = problem.cell.rstrip(digits)
        number = int(problem.cell.removeprefix(letter))
        unread[number] = (*unread.get(number, ()), *(k for k in letters if letters[k] == letter))
    for row in found.rows:
        cells: dict[str, Any] = row.values | {
            own[header]: text for header, text in row.extra.items()
        }
        if headed and "section" in reading.columns and not cells.get("section"):
            cells["section"] = row.section or (sheet.name if by_sheet else "")
        stamp = cells.pop(stamps.KEY, "")
        stated = [
            Stated(c, h, cells[c.key], bool(stamp)) for c, h in reviewed.items() if cells[c.key]
        ]
        for key in computed:
            del cells[key]
        blank = unread.get(row.number, ())
        reading.rows.append(SourceRow(sheet.name, row.number, cells, letters, stamp, blank, stated))
    headers = {own.get(c.header, c.field): c.header for c in layout.columns}
    rows = [row.cells for row in reading.rows if row.sheet == sheet.name]
    whole = SheetRows(list(reading.columns.values()), headers, rows, is_export(layout))
    table.tidy(whole)
    reading.warnings += [f"{sheet.name}: {text}" for text in whole.warnings]
    reading.problems += [f"{sheet.name}: {text}" for text in whole.problems]
    place = _("%(sheet)s, row %(row)d: %(reason)s")
    sections = {cells.get("section") for cells in (row.cells for row in reading.rows)}
    for one in found.skipped:
        if one.section and one.section in sections:
            reading.sections.append(one.section)
        else:
            reading.skipped.append(place % {"sheet": sheet.name, **vars(one)})
    reading.warnings += found.warnings
    reading.problems += map(str, found.problems)
    reading.questions |= found.questions
