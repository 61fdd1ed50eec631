"""Tell a table's records from the headings, notes and lists around them.

When in doubt a row is a record: an incomplete record gets reported, a skipped one gets lost.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from statistics import mean, median

from .headers import fold
from .model import IGNORE, Layout, Skipped, Wanted
from .sheets import Cell, Sheet, column_index

_FAR_BELOW = 10  # empty rows
_SAMPLE_SIZE = 2000
_DIGIT = re.compile(r"\d")
_LATER_WORD = re.compile(r"\s[^\W\d_]{2}")
_CODE = re.compile(r"\S*[\d_/-]\S*|[A-Z]{1,4}|.{1,2}")
_NUMBERED_TITLE = re.compile(r"\d+(\.\d+)*\.?(\s+[^\W\d_][^\s.]*){1,5}")
_OBLIGATION = re.compile(r"\b(shall|must|should|musí|nesmí|muss|müssen|darf|soll)\b", re.IGNORECASE)
_NOTE = re.compile(
    r"\*|(notes?|source|legend|poznámk[ay]|pozn\.|zdroj|hinweis|quelle)\s*\d*:", re.I
)
_TOTALS = {"total", "totals", "grandtotal", "sum", "celkem", "soucet", "summe", "gesamt"}


def sample_rows(sheet: Sheet, first: int) -> list[list[Cell]]:
    """Some rows that are surely records, for showing what a column holds."""
    rows = islice(sheet.rows, first, first + 50)
    return [row for row in rows if len(row) - row.count("") > 1]


@dataclass
class Body:
    """Positions count from the first row under the header."""

    records: list[int] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)  # one for each record
    skipped: list[Skipped] = field(default_factory=list)


def _shape(text: str) -> tuple[bool, bool]:
    return bool(_DIGIT.search(text)), bool(_LATER_WORD.search(text))


class RowSorter:
    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        wanted: Sequence[Wanted],
        rows: Sequence[tuple[str, ...]],
    ) -> None:
        """`rows` holds the texts under the header, one for each column of the layout."""
        self._rows = rows
        self._first = layout.first_row - 1
        self._indices = [column_index(column.letter) for column in layout.columns]
        self._counts = [len(row) - row.count("") for row in rows]
        by_name = {field.name: field for field in wanted}
        self._fields = {
            place: by_name[column.field]
            for place, column in enumerate(layout.columns)
            if column.field in by_name
        }
        self._read = [place for place, each in enumerate(layout.columns) if each.field != IGNORE]
        self._named = {
            place
            for place, column in enumerate(layout.columns)
            if place in self._fields or column.header != f"Column {column.letter}"
        }
        refs = [place for place, field in self._fields.items() if field.type == "ref"]
        self._key = min(refs, key=lambda place: not self._fields[place].required, default=None)
        self._spans = {(merge.top, merge.left): merge.right for merge in sheet.merges}
        self._headers = set()
        if layout.header_row:
            for index in range(layout.header_row - 1, self._first):
                texts = dict(enumerate(sheet.texts(index)))
                self._headers.add(tuple(texts.get(column, "") for column in self._indices))
        full = (row for row, count in zip(rows, self._counts, strict=True) if count > 1)
        self._sample = list(islice(full, _SAMPLE_SIZE))
        self._shapes: dict[int, set[tuple[bool, bool]]] = {}

    def sort(self) -> Body:
        filled = [position for position, count in enumerate(self._counts) if count]
        reasons = dict.fromkeys(self._helper_lists(filled), "a helper list far below the table")
        for position in reversed(filled):
            if position not in reasons:
                if not (reason := self._footer_reason(position)):
                    break
                reasons[position] = reason

        body = Body()
        section = ""
        some_unread = len(self._read) < len(self._indices)
        some_unnamed = len(self._named) < len(self._indices)
        for position in filled:
            row = self._rows[position]
            reason = reasons.get(position)
            if reason:
                pass
            elif row in self._headers:
                reason = "the header, repeated"
            elif self._counts[position] == 1 and self._is_heading(position):
                section = " ".join(max(row).split())
                reason = f'a section heading: "{section}"'
            elif some_unread and not any(row[place] for place in self._read):
                reason = "only ignored columns are filled"
            elif some_unnamed and self._fields and not any(row[place] for place in self._named):
                reason = "only cells beside the table are filled"
            if reason:
                body.skipped.append(Skipped(self._first + position + 1, reason))
            else:
                body.records.append(position)
                body.sections.append(section)
        return body

    def _is_foreign(self, place: int, text: str) -> bool:
        """Whether the text is words, in a column where the records have something else."""
        if place not in self._shapes:
            self._shapes[place] = {_shape(row[place]) for row in self._sample if row[place]}
        shapes = self._shapes[place]
        is_words = not _CODE.fullmatch(text) and any(map(str.isalpha, text))
        return is_words and bool(shapes) and _shape(text) not in shapes

    def _first_cell(self, position: int) -> tuple[int, str]:
        return next((place, text) for place, text in enumerate(self._rows[position]) if text)

    def _spans_columns(self, position: int, place: int) -> bool:
        left = self._indices[place]
        right = self._spans.get((self._first + position, left), left)
        return any(left < self._indices[other] <= right for other in self._named)

    def _is_heading(self, position: int) -> bool:
        place, text = self._first_cell(position)
        field = self._fields.get(place)
        if field is not None and field.type == "text" and _OBLIGATION.search(text):
            return False
        if self._spans_columns(position, place):
            return not (place == self._key and _DIGIT.search(text) and _CODE.fullmatch(text))
        if place == self._key or (place == 0 and field is not None and field.type != "text"):
            return self._is_foreign(place, text)
        if field is None:
            return place == 0 and bool(self._fields) and not _CODE.fullmatch(text)
        return (
            self._key is not None
            and bool(_NUMBERED_TITLE.fullmatch(text))
            and text.split()[1][0].isupper()
            and not any(row[place][:1].isdigit() for row in self._sample)
        )

    def _footer_reason(self, position: int) -> str | None:
        place, text = self._first_cell(position)
        count = self._counts[position]
        if len(self._indices) < 2 or self._has_id(position):
            return None
        others = [cell for cell in self._rows[position][place + 1 :] if cell]
        if fold(text) in _TOTALS and others and not any(map(str.isalpha, "".join(others))):
            return "a total under the table"
        if count == 1 and (_NOTE.match(text) or self._is_heading(position)):
            return "a note under the table"
        stands_apart = position > 0 and self._counts[position - 1] <= 2
        is_label = text.endswith(":") and place == self._key
        return "a note under the table" if is_label and count == 2 and stands_apart else None

    def _has_id(self, position: int) -> bool:
        if self._key is None:
            return False
        text = self._rows[position][self._key]
        return bool(text) and not self._is_foreign(self._key, text)

    def _helper_lists(self, filled: list[int]) -> list[int]:
        starts = [
            index
            for index, (above, position) in enumerate(pairwise(filled), 1)
            if position - above > _FAR_BELOW
        ]
        if not starts:
            return []
        usual = median(self._counts[position] for position in filled[: starts[0]])
        blocks = (filled[start:end] for start, end in pairwise([*starts, len(filled)]))
        return [position for block in blocks if self._is_list(block, usual) for position in block]

    def _is_list(self, block: list[int], usual_count: float) -> bool:
        """Several thin rows of short entries, none of which is identified as a record."""
        counts = [self._counts[position] for position in block]
        if len(block) < 2 or mean(counts) > usual_count / 2 or max(counts) >= usual_count:
            return False
        if any(map(self._has_id, block)):
            return False
        rows = [self._rows[position] for position in block]
        required = [place for place, field in self._fields.items() if field.required]
        if self._key is None and required and all(row[at] for row in rows for at in required):
            return False
        texts = [text for row in rows for text in row if text]
        sentences = sum(text.endswith(".") or bool(_OBLIGATION.search(text)) for text in texts)
        return sentences < len(texts) / 2 and median(len(text.split()) for text in texts) <= 5
