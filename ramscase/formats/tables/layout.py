"""Find a sheet's header and decide which column holds which field."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import median_low

from ..errors import FormatError
from .headers import Matcher, fold, literal
from .model import IGNORE, KEEP, Column, Layout, Wanted
from .sheets import Cell, Sheet, as_text, column_index, column_letter

_ROWS_SEARCHED = 60  # not counting empty ones
_LONGEST_SUBHEADER = 80
_UNIT = re.compile(r"\[.*\]|\(.*\)")
_FIGURES = re.compile(r"[-+]?\d[\d\s.,/:%-]*")
_LETTER = re.compile(r"[A-Z]{1,3}")


@dataclass
class _Header:
    """A possible header. Rows count from 0; a sheet without a header has both at -1."""

    top: int
    bottom: int
    names: dict[int, str]
    groups: dict[int, str]

    def spellings(self) -> dict[int, tuple[str, ...]]:
        return {
            column: (f"{group} {name}", f"{name} {group}", name)
            if (group := self.groups.get(column))
            else (name, name, name)
            for column, name in self.names.items()
        }

    def labels(self, width: int) -> list[str]:
        """A different label for every column."""
        uses = Counter(self.names.values())
        labels: dict[str, None] = {}
        for column in range(width):
            label = self.names.get(column) or f"Column {column_letter(column)}"
            if uses[label] > 1 and column in self.groups:
                label = f"{self.groups[column]} / {label}"
            while label in labels:
                label += f" ({column_letter(column)})"
            labels[label] = None
        return list(labels)


def recognise(
    sheet: Sheet,
    wanted: Sequence[Wanted],
    *,
    header_row: int | None = None,
    mapping: Mapping[str, str] | None = None,
) -> Layout:
    """Find the table. `mapping` gives a field, KEEP or IGNORE for a header or a column letter."""
    mapping = mapping or {}
    _check_request(sheet, wanted, header_row, mapping)
    matcher = Matcher(wanted)
    if header_row is None:
        header = _find_header(sheet, matcher, mapping)
    else:
        header = _header_at(sheet, header_row - 1, matcher)
    width = max(map(len, sheet.rows), default=0)
    labels = header.labels(width)
    chosen, unused = _apply_mapping(mapping, labels)
    free = {column: texts for column, texts in header.spellings().items() if column not in chosen}
    fields = matcher.assign(free, taken=set(chosen.values())) | chosen

    first = header.bottom + 1
    body = sheet.rows[first:]
    preview = [row for row in body[:50] if len(row) - row.count("") > 1]  # no section headings
    columns = []
    for column, label in enumerate(labels):
        samples = _samples(preview, column) or _samples(body, column)
        if samples or column in header.names or fields.get(column, KEEP) not in (KEEP, IGNORE):
            columns.append(Column(column_letter(column), label, fields.get(column, KEEP), samples))
    found = [field for field in wanted if field.name in fields.values()]
    return Layout(
        sheet=sheet.name,
        header_row=header.top + 1 if header_row is None else header_row,
        first_row=first + 1,
        columns=columns,
        missing=[field.name for field in wanted if field.required and field not in found],
        score=sum(2.0 if field.required else 1.0 for field in found),
        unused_mapping=unused,
        hidden=sheet.hidden,
    )


def choose_sheets(layouts: Sequence[Layout]) -> list[str]:
    """The best sheet and those of its shape. A hidden or empty one only if there is no other."""

    def standing(layout: Layout) -> tuple[bool, bool]:
        return any(column.samples for column in layout.columns), not layout.hidden

    usable = [layout for layout in layouts if layout.score and not layout.missing]
    if not usable:
        return []
    best = max(usable, key=lambda layout: (standing(layout), layout.score))
    return [
        layout.sheet
        for layout in usable
        if standing(layout) == standing(best) and _same_shape(layout, best)
    ]


def _same_shape(one: Layout, other: Layout) -> bool:
    first, second = ({fold(column.header) for column in each.columns} for each in (one, other))
    return len(first & second) >= 0.6 * len(first | second)


def _check_request(
    sheet: Sheet, wanted: Sequence[Wanted], header_row: int | None, mapping: Mapping[str, str]
) -> None:
    if header_row is not None and header_row < 0:
        raise FormatError(
            f'Sheet "{sheet.name}" has no row {header_row}. '
            "Give the number of the header's row, or 0 if there is no header."
        )
    choices = [*(field.name for field in wanted), KEEP, IGNORE]
    for key, name in mapping.items():
        if name not in choices:
            raise FormatError(
                f'Column "{key}" is mapped to "{name}", which is not a field. '
                f"Choose from: {', '.join(choices)}."
            )


def _samples(rows: Sequence[Sequence[Cell]], column: int) -> list[str]:
    cells = (row[column] for row in rows if column < len(row) and row[column] != "")
    return list(islice(filter(None, map(as_text, cells)), 3))


def _apply_mapping(
    mapping: Mapping[str, str], labels: list[str]
) -> tuple[dict[int, str], list[str]]:
    if not mapping:
        return {}, []
    by_header: dict[str, int] = {}
    by_letter: dict[str, int] = {}
    spellings = [
        (spell, {spell(label): column for column, label in reversed(list(enumerate(labels)))})
        for spell in (str, literal, fold)
    ]
    for key in mapping:
        is_letter = _LETTER.fullmatch(key) and column_index(key) < len(labels)
        if is_letter:
            by_letter[key] = column_index(key)
        for spell, columns in spellings[:1] if is_letter else spellings:
            if spell(key) in columns:
                by_header.setdefault(key, columns[spell(key)])
    # "C" and "E" are both letters and usual headers: the other keys show which is meant.
    only_letters = len(by_letter) == len(mapping) > len(by_header)
    columns = by_letter if only_letters else by_letter | by_header
    chosen: dict[int, str] = {}
    for key, name in mapping.items():
        if key in columns:
            if name not in (KEEP, IGNORE):  # a later entry corrects an earlier one
                chosen = {column: KEEP if was == name else was for column, was in chosen.items()}
            chosen[columns[key]] = name
    return chosen, [key for key in mapping if key not in columns]


def _find_header(sheet: Sheet, matcher: Matcher, mapping: Mapping[str, str]) -> _Header:
    filled = (index for index, row in enumerate(sheet.rows) if any(map(as_text, row)))
    indices = list(islice(filled, _ROWS_SEARCHED))
    keys = {fold(key) for key in mapping if len(key) > 1}
    best, best_merit = None, (0, 0)
    for index in indices:
        header = _two_rows(sheet, index, matcher) or _one_row(sheet, index)
        matched = set(matcher.assign(header.spellings()))
        if keys:
            matched |= {column for column, name in header.names.items() if fold(name) in keys}
        if len(matched) == 1 and _looks_like_data(sheet, index):
            continue
        # A later row has to match more, or be much wider: else it is data or a repeated header.
        if matched and (len(matched), len(header.names) / 1.5) > best_merit:
            best, best_merit = header, (len(matched), len(header.names))
    guess = _guess_header(sheet, indices, matcher)
    if best is None or (best_merit[0] == 1 and len(best.names) * 2 < len(guess.names)):
        return guess
    return best


def _guess_header(sheet: Sheet, indices: list[int], matcher: Matcher) -> _Header:
    """With no known name to go by, take the first row about as full as those below."""
    counts = [sum(map(bool, sheet.texts(index))) for index in indices]
    usual = median_low([count for count in counts if count > 1] or [1])
    for index, count in zip(indices, counts, strict=True):
        header = _two_rows(sheet, index, matcher) or _one_row(sheet, index)
        if max(count, len(header.names)) >= 0.75 * usual:
            if _looks_like_data(sheet, index):
                break
            return header
    return _Header(-1, -1, {}, {})


def _looks_like_data(sheet: Sheet, index: int) -> bool:
    """Whether some cell is a number, or an ID of the same pattern as the one below it."""
    below = dict(enumerate(sheet.texts(index + 1)))
    for column, text in enumerate(sheet.texts(index)):
        pattern = re.sub(r"\d+", "0", text)
        if _FIGURES.fullmatch(text) or (
            "0" in pattern and pattern == re.sub(r"\d+", "0", below.get(column, ""))
        ):
            return True
    return False


def _header_at(sheet: Sheet, index: int, matcher: Matcher) -> _Header:
    if index < 0:
        return _Header(-1, -1, {}, {})
    return (
        _two_rows(sheet, index, matcher)
        or _two_rows(sheet, index - 1, matcher)
        or _one_row(sheet, index)
    )


def _names(sheet: Sheet, index: int) -> dict[int, str]:
    return {
        column: " ".join(text.split()) for column, text in enumerate(sheet.texts(index)) if text
    }


def _one_row(sheet: Sheet, index: int) -> _Header:
    names = _names(sheet, index)
    for merge in sheet.merges:
        if merge.top < index <= merge.bottom and (name := _names(sheet, merge.top).get(merge.left)):
            names.setdefault(merge.left, name)
    return _Header(index, index, names, {})


def _two_rows(sheet: Sheet, index: int, matcher: Matcher) -> _Header | None:
    """The header of this row and the next, if that holds only units or the members of groups."""
    upper, lower = _names(sheet, index), _names(sheet, index + 1)
    if len(upper) < 2 or not lower:
        return None
    if any(len(name) > _LONGEST_SUBHEADER or _FIGURES.fullmatch(name) for name in lower.values()):
        return None
    if lower.keys() <= upper.keys() and all(map(_UNIT.fullmatch, lower.values())):
        names = {
            column: f"{name} {lower.get(column, '')}".strip() for column, name in upper.items()
        }
        return _Header(index, index + 1, names, {})

    owners = {
        column: max((start for start in upper if start <= column), default=-1) for column in lower
    }
    sizes = Counter(owners.values())
    merged = {
        merge.left for merge in sheet.merges if merge.top == index and merge.right > merge.left
    }
    names, groups = dict(upper), {}
    for column, name in lower.items():
        owner = owners[column]
        if owner < 0:
            names[column] = name
        elif sizes[owner] > 1:
            names[column], groups[column] = name, upper[owner]
        elif owner == column and _UNIT.fullmatch(name):
            names[column] += f" {name}"
        else:
            return None
    convincing = (
        len(groups) > 2
        or merged & groups.keys()
        or any(matcher.candidates(names[column]) for column in groups)
    )
    return _Header(index, index + 1, names, groups) if groups and convincing else None
