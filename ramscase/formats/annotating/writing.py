"""Find the sheets in the workbook, edit them and put the file together again."""

import io
import re
import zipfile
import zlib
from collections.abc import Mapping

from ..errors import FormatError
from ..tables import limits
from ..tables.sheets import column_letter
from .appending import Growth, append_columns
from .areas import LAST_ROW, Area
from .filling import fill_columns
from .grid import Grid
from .model import SheetEdits
from .package import Element, Package
from .styles import Styles

_WORKBOOK = "xl/workbook.xml"
_OTHER_TYPE = "Only an xlsx or xlsm workbook can be written into. Save it as xlsx."
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, NotImplementedError, ValueError)
# A quoted sheet name is matched too, so that nothing inside it is taken for a range.
_NAMED_RANGE = re.compile(r"'[^']*'|(!\$?[A-Z]+\$?\d*:\$?)[A-Z]+(\$?\d*)")


def write_cells(original: bytes, filename: str, sheets: Mapping[str, SheetEdits]) -> bytes:
    """The workbook with these edits, by sheet name. Parts they do not concern are copied."""
    try:
        if not original.startswith(b"PK\x03\x04"):
            if "EncryptedPackage".encode("utf-16-le") in original:
                limits.refuse_password()
            raise FormatError(_OTHER_TYPE)
        with zipfile.ZipFile(io.BytesIO(original)) as archive:
            package = Package(archive)
            _edit_workbook(package, sheets)
            return package.save()
    except FormatError as error:
        raise FormatError(f"{filename}: {error}") from error
    except _DAMAGE as error:
        raise FormatError(
            f"{filename}: It is damaged or incomplete ({error}). "
            "Open it in a spreadsheet program and save it again."
        ) from error


def _edit_workbook(package: Package, sheets: Mapping[str, SheetEdits]) -> None:
    if _WORKBOOK not in package:
        raise FormatError(_OTHER_TYPE)
    workbook, relations = package.parse(_WORKBOOK), package.relations(_WORKBOOK)
    worksheets = {}
    for position, sheet in enumerate(workbook.iterfind("{*}sheets/{*}sheet")):
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        kind, path = relations.get(relation, ("", ""))
        if kind == "worksheet":
            worksheets[sheet.get("name")] = position, path
    styles_path = dict(relations.values()).get("styles", "")
    styles_root = package.parse(styles_path) if styles_path else None
    styles = Styles(styles_root)
    for name, edits in sheets.items():
        if name not in worksheets:
            known = ", ".join(f'"{other}"' for other in worksheets)
            raise FormatError(f'It has no sheet "{name}". Choose one of {known}.')
        if not edits.columns:
            continue
        position, path = worksheets[name]
        try:
            growth = _edit_sheet(package, path, styles, edits)
        except FormatError as error:
            raise FormatError(f'Sheet "{name}": {error}') from error
        if growth and _widen_names(workbook, position, growth):
            package.replace(_WORKBOOK, workbook)
    if styles.changed:
        package.replace(styles_path, styles_root)


def _edit_sheet(package: Package, path: str, styles: Styles, edits: SheetEdits) -> Growth | None:
    for row in (edits.header_row or 1, *(row for column in edits.columns for row in column.cells)):
        if not 1 <= row <= LAST_ROW:
            raise FormatError(f"There is no row {row}. Give one from 1 to {LAST_ROW:,}.")
    root = package.parse(path)
    parts = [
        package.parse(target)
        for kind, target in package.relations(path).values()
        if kind in ("table", "drawing", "comments")
    ]
    grid = Grid(root)
    fill_columns(root, grid, parts, edits)
    growth = append_columns(root, grid, parts, styles, edits)
    grid.put_rows_in_order()
    if new := grid.written:
        for dimension in root.iterfind("{*}dimension[@ref]"):
            old = Area.parse(dimension.get("ref"))
            top, left = min(old.top, new.top), min(old.left, new.left)
            bottom, right = max(old.bottom, new.bottom), max(old.right, new.right)
            dimension.set("ref", str(Area(top, left, bottom, right)))
    package.replace(path, root)
    return growth


def _widen_names(workbook: Element, position: int, growth: Growth) -> bool:
    """The print area and a copy of the filter's range are stored as names in the workbook."""

    def widen(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        area = growth.widen(Area.parse(found[0][1:]))
        return f"{found[1]}{column_letter(area.right - 1)}{found[2]}"

    changed = False
    for name in workbook.iterfind(
        f"{{*}}definedNames/{{*}}definedName[@localSheetId='{position}']"
    ):
        if name.get("name") in ("_xlnm.Print_Area", "_xlnm._FilterDatabase") and name.text:
            before, name.text = name.text, _NAMED_RANGE.sub(widen, name.text)
            changed |= name.text != before
    return changed
