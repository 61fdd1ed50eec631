"""The habits of other people's FMEA sheets, and the scales that a sheet suggests."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from apps.core.fields import Number
from apps.fmea import scales
from apps.fmea.kinds import RATES
from apps.records.forms import OWN
from apps.records.imports import SheetRows
from apps.requirements.targets import usual_unit
from ramscase.methods.numbers import show_number

# A rate's field by its key in the worksheet.
RATE_KEYS = {"rate": "rate", "rate_unit": "unit", "rate_source": "source"}
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_PRIORITY = re.compile(r"\bRP[NZ]\b")
_USUAL_TOPS = (5, 10, 100, scales.HIGHEST)


def number_in(cell: Any) -> Any:
    with suppress(ValueError):
        return Number("").clean(cell)
    return None


def suggested_scales(cells: Mapping[str, Iterable[Any]]) -> scales.Definition | None:
    """One round range for all three, unless the ratings fit the usual scales.

    It has no limit, since the usual one means nothing on other scales.
    """
    given = [(name, number_in(cell)) for name in scales.RATINGS for cell in cells.get(name, ())]
    rated = [(n, v) for n, v in given if isinstance(v, int) and 0 <= v <= scales.HIGHEST]
    if all(1 <= value <= scales.scale_of(scales.usual(), name)["high"] for name, value in rated):
        return None
    values = [value for _name, value in rated]
    low, high = min(1, *values), min(top for top in _USUAL_TOPS if top >= max(values))
    return {"limit": None} | {name: scales.scale(low, high) for name in scales.TITLES}


def tidy(sheet: SheetRows, definition: scales.Definition) -> None:
    if not sheet.exported:
        _fill_functions(sheet.rows)
        _detection_in_words(sheet, definition)
        _rate_unit_in_header(sheet)
        _repair_unit_in_header(sheet)
        sheet.warnings += _other_priorities(sheet, definition)
    _one_rate_per_item(sheet)


def _fill_functions(rows: Sequence[dict[str, Any]]) -> None:
    """Unlike the item's, a function's "as above" ends where the next item begins."""
    for above, row in pairwise(rows):
        if row.get("function") == "" and row.get("item") and row["item"] == above["item"]:
            row["function"] = above["function"]


def _detection_in_words(sheet: SheetRows, definition: scales.Definition) -> None:
    """Under "Detection", some sheets give a rating and others say how."""
    texts = [row["detection"] for row in sheet.rows if row.get("detection")]
    meanings = {text.casefold() for text in definition["detection"]["meanings"].values()}
    rated = any(number_in(text) is not None or text.casefold() in meanings for text in texts)
    if texts and not rated and "detected_by" not in sheet.headers:
        for row in sheet.rows:
            row["detected_by"] = row.pop("detection")


def _remark(sheet: SheetRows, key: str) -> str:
    found = _REMARK.search(sheet.headers.get(key, ""))
    return found[1].strip() if found else ""


def _rate_unit_in_header(sheet: SheetRows) -> None:
    if (unit := _remark(sheet, "rate")) and "rate_unit" not in sheet.headers:
        for row in sheet.rows:
            row["rate_unit"] = "" if row["rate"] is None else unit
    elif unit and any(row["rate_unit"] not in ("", unit) for row in sheet.rows):
        message = _("“%s” and the column of units disagree. Take the unit out of the header.")
        sheet.problems.append(message % sheet.headers["rate"])


def _repair_unit_in_header(sheet: SheetRows) -> None:
    unit, header = usual_unit(_remark(sheet, "repair_time")), sheet.headers.get("repair_time")
    if unit == "min":
        for row in sheet.rows:
            row["repair_time"] = row["repair_time"] and row["repair_time"] / 60
        sheet.warnings.append(_("“%s” is divided by 60, to give hours.") % header)
    elif header and not unit:
        sheet.warnings.append(_("“%s” names no unit and is taken as hours.") % header)
    elif header and unit != "h":
        sheet.problems.append(_("“%s” must be in h or min.") % header)


def _one_rate_per_item(sheet: SheetRows) -> None:
    """An item's rate may stand in any or all of its rows. It is moved to the first."""
    firsts: dict[str, dict[str, Any]] = {}
    for row in sheet.rows:
        first = firsts.setdefault(row["item"], row) if row.get("item") else row
        for key in RATE_KEYS.keys() & row.keys() if first is not row else ():
            cell = row.pop(key)
            if first[key] in (None, ""):
                first[key] = cell
            elif cell not in (None, "", first[key]):
                message = _("The rows of %(item)s disagree on its %(what)s: “%(a)s” and “%(b)s”.")
                what = str(RATES.field(RATE_KEYS[key]).label).lower()
                names = {"item": row["item"], "what": what, "a": first[key], "b": cell}
                sheet.problems.append(message % names)


def _pairs(sheet: SheetRows, key: str, definition: scales.Definition) -> list[tuple[float, int]]:
    """The sheet's priority and ours, for each row that has both."""
    pairs = []
    for row in sheet.rows:
        ours = scales.rpn(definition, {name: number_in(row.get(name)) for name in scales.TITLES})
        if ours is not None and (theirs := number_in(row.get(key))) is not None:
            pairs.append((theirs, ours))
    return pairs


def _factor(pairs: Sequence[tuple[float, int]]) -> float | None:
    """By which ours is the sheet's in every row, if there is one."""
    factor = next((ours / theirs for theirs, ours in pairs if theirs and ours), None)
    agree = factor and all(math.isclose(theirs * factor, ours) for theirs, ours in pairs)
    return factor if agree else None


def _other_priorities(sheet: SheetRows, definition: scales.Definition) -> Iterator[str]:
    """Columns that are kept as the user's own, but call themselves an RPN."""
    for key, header in sheet.headers.items():
        pairs = (
            _pairs(sheet, key, definition)
            if key.startswith(OWN) and _PRIORITY.search(header)
            else []
        )
        if not (wrong := sum(theirs != ours for theirs, ours in pairs)):
            continue
        names = {"header": header, "wrong": wrong, "all": len(pairs)}
        if len(pairs) > 2 and (factor := _factor(pairs)):
            message = _("“%(header)s” is S × O × D divided by %(factor)s: the order is the same.")
            yield message % (names | {"factor": show_number(factor)})
            continue
        message = _("“%(header)s” disagrees with S × O × D in %(wrong)d of %(all)d rows.") % names
        for name, title in scales.TITLES.items():
            turned = definition[name] | {"reversed": not definition[name]["reversed"]}
            if len(pairs) > 2 and _factor(_pairs(sheet, key, definition | {name: turned})):
                cure = _(
                    "It agrees but for a factor with the direction of “%s” turned round: "
                    "set that on the page Scales."
                )
                message += " " + cure % title
        yield message
