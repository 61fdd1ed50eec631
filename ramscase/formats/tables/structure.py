"""Tell a table's records from the headings, notes and lists around them.

When in doubt a row is a record: an incomplete record gets reported, a skipped one gets lost.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from statistics import mean, median

from .model import IGNORE, Layout, Skipped, Wanted
from .sheets import Sheet, as_text, column_index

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
_RULE_STARTS = "-_`"
_RULE = re.compile(r"[-_`]*")
_TOTALS = {"total", "totals", "grand total", "sum", "celkem", "součet", "summe", "gesamt"}


@dataclass
class Body:
    """Positions count from the first row under the header."""

    records: list[int] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)  # one for each record
    skipped: list[Skipped] = field(default_factory=list)


def _shape(text: str) -> tuple[bool, bool]:
    return bool(_DIGIT.search(text)), bool(_LATER_WORD.search(text))


def _split_at_gaps(filled: list[int]) -> list[list[int]]:
    steps = enumerate(pairwise(filled), 1)
    starts = [index for index, (above, below) in steps if below - above > _FAR_BELOW]
    return [filled[start:end] for start, end in pairwise([0, *starts, len(filled)])]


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
        self._continued = {
            index - self._first
            for merge in sheet.downward_merges(self._first)
            for index in range(merge.top + 1, merge.bottom + 1)
        }
        self._sheet, self._header_row = sheet, layout.header_row
        header = range(layout.header_row - 1, self._first) if layout.header_row else ()
        self._headers = set(map(self._texts, header))
        self._filled = [position for position, count in enumerate(self._counts) if count]
        self._blocks = _split_at_gaps(self._filled)
        # What records look like is learnt from the rows that can hardly be anything else.
        full = (rows[position] for position in self._blocks[0] if self._counts[position] > 1)
        self._sample = [row for row in islice(full, _SAMPLE_SIZE) if not self._may_be_other(row)]
        self._shapes: dict[int, set[tuple[bool, bool]]] = {}

    def sort(self) -> Body:
        filled = self._filled
        reasons = dict.fromkeys(self._helper_lists(), "a helper list far below the table")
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
                body.skipped.append(Skipped(self._first + position + 1, reason))
                continue
            heading = ""
            if row in self._headers:
                reason = "the header, repeated"
            elif self._counts[position] == 1 and self._is_heading(position):
                section = heading = " ".join(max(row).split())
                reason = f'a section heading: "{section}"'
            elif row[0][:1] in _RULE_STARTS and len(row) > 1 and self._is_rule(row):
                reason = "only a dividing line"
            elif some_unread and not any(row[place] for place in self._read):
                reason = "only ignored columns are filled"
            elif some_unnamed and self._fields and not any(row[place] for place in self._named):
                reason = "only cells beside the table are filled"
            if reason:
                body.skipped.append(Skipped(self._first + position + 1, reason, heading))
            else:
                body.records.append(position)
                body.sections.append(section)
        return body

    def records_above_header(self) -> list[int]:
        """The numbers of rows that were passed over although they look like records."""
        if not self._sample:
            return []
        usual = median(len(row) - row.count("") for row in self._sample)
        return [
            index + 1
            for index in range(self._header_row - 1)
            if self._has_usual_id(row := self._texts(index))
            and len(row) - row.count("") >= usual
            and _DIGIT.search(row[self._key or 0])
        ]

    def _texts(self, index: int) -> tuple[str, ...]:
        return tuple(as_text(self._sheet.cell(index, column)) for column in self._indices)

    def _has_usual_id(self, row: Sequence[str]) -> bool:
        ref = "" if self._key is None else row[self._key]
        return bool(ref) and _shape(ref) in self._usual_shapes(self._key or 0)

    def _may_be_other(self, row: tuple[str, ...]) -> bool:
        label = next(filter(None, row))
        is_footer = label.endswith(":") or label.casefold() in _TOTALS
        return is_footer or row in self._headers or label[0] in _RULE_STARTS

    def _usual_shapes(self, place: int) -> set[tuple[bool, bool]]:
        if place not in self._shapes:
            self._shapes[place] = {_shape(row[place]) for row in self._sample if row[place]}
        return self._shapes[place]

    def _is_foreign(self, place: int, text: str) -> bool:
        """Whether the text is words, in a column where the records have something else."""
        shapes = self._usual_shapes(place)
        is_words = not _CODE.fullmatch(text) and any(map(str.isalpha, text))
        return is_words and bool(shapes) and _shape(text) not in shapes

    def _is_rule(self, row: tuple[str, ...]) -> bool:
        dash_as_id = self._key is not None and 0 < len(row[self._key]) < 3
        return not dash_as_id and all(map(_RULE.fullmatch, row))

    def _first_cell(self, position: int) -> tuple[int, str]:
        return next((place, text) for place, text in enumerate(self._rows[position]) if text)

    def _spans_columns(self, position: int, place: int) -> bool:
        left = self._indices[place]
        right = self._spans.get((self._first + position, left), left)
        return any(left < self._indices[other] <= right for other in self._named)

    def _is_heading(self, position: int) -> bool:
        place, text = self._first_cell(position)
        field = self._fields.get(place)
        if position in self._continued:
            return False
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
        if len(self._indices) < 2 or self._has_id(position) or position in self._continued:
            return None
        others = [cell for cell in self._rows[position][place + 1 :] if cell]
        if (
            text.casefold().rstrip(":") in _TOTALS
            and others
            and not any(map(str.isalpha, "".join(others)))
        ):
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

    def _helper_lists(self) -> list[int]:
        table, *below = self._blocks
        usual = median(self._counts[position] for position in table) if below else 0
        return [position for block in below if self._is_list(block, usual) for position in block]

    def _is_list(self, block: list[int], usual_count: float) -> bool:
        """Several thin rows of short entries, none of which is identified as a record."""
        counts = [self._counts[position] for position in block]
        if len(block) < 2 or mean(counts) > usual_count / 2 or max(counts) >= usual_count:
            return False
        rows = [self._rows[position] for position in block]
        if any(map(self._has_usual_id, rows)):
            return False
        required = [place for place, field in self._fields.items() if field.required]
        if self._key is None and required and all(row[at] for row in rows for at in required):
            return False
        texts = [text for row in rows for text in row if text]
        sentences = sum(text.endswith(".") or bool(_OBLIGATION.search(text)) for text in texts)
        return sentences < len(texts) / 2 and median(len(text.split()) for text in texts) <= 5
