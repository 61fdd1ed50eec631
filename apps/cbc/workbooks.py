"""The compliance matrix as a workbook: ours, or the customer's own with the answers written in."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from apps.cbc.models import Line, Response, Round
from apps.core import files
from apps.core.errors import Refused
from apps.core.text import clean_text
from apps.requirements import answer_headers as headers
from apps.requirements.models import Source
from apps.requirements.sources import places_in_file
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import Layout, fold, write_xlsx

STAMP = headers.STAMP[0]
# The Line's field, the headers that it may stand under (ours first), and a width.
ANSWER_COLUMNS = [
    ("status", headers.STATUS, 20),
    ("comment", headers.COMMENT, 45),
    ("deviation", headers.DEVIATION, 30),
    ("response", headers.DECISION, 18),
    ("reply", headers.REPLY, 45),
]


def stamp_of(line: Line) -> str:
    """Ties a returned row to the very line that was sent, however the rows were sorted."""
    return f"r{line.ref.partition('/')[0]}-{line.id.hex[:12]}"


def same_words(cell: str, sent: str) -> bool:
    """Spreadsheets change line ends and spaces."""
    return clean_text(cell).split() == sent.split()


def _cell(line: Line, name: str) -> str:
    return str(line.get_response_display() if name == "response" else getattr(line, name))


def matrix_workbook(lines: Sequence[Line], round: Round | None) -> bytes:
    """With a round, it can be filled in and returned."""
    names = [
        "ID",
        _("Title"),
        _("Requirement"),
        *(usual[0] for _name, usual, _width in ANSWER_COLUMNS),
    ]
    widths = [14, 24, 60, *(width for _name, _usual, width in ANSWER_COLUMNS), 14]
    rows = (
        [line.clause, line.title, line.text, *(_cell(line, c[0]) for c in ANSWER_COLUMNS)]
        + ([stamp_of(line)] if round else [])
        for line in lines
    )
    title = _("Round %s") % round.ref if round else _("Compliance matrix")
    names += [STAMP] if round else []
    return write_xlsx(title, names, rows, widths=widths[: len(names)])


def _provided(layout: Layout, names: Sequence[str]) -> str | None:
    """The letter of the column that the customer has set aside for this, if any."""
    return next((c.letter for c in layout.columns if fold(c.header) in map(fold, names)), None)


def _empty_comments(layout: Layout) -> str | None:
    """A column that is just called "Comment" is for us only if the customer has left it empty."""
    letter = _provided(layout, ("Comment", "Comments", "Komentář", "Kommentar", "Bemerkung"))
    return next((c.letter for c in layout.columns if c.letter == letter and not c.samples), None)


def answered_workbook(source: Source, lines: Sequence[Line], round: Round | None) -> bytes:
    from ramscase.formats.annotating import ColumnEdits, SheetEdits, write_cells

    layouts, places = places_in_file(source)
    by_sheet: dict[str, dict[int, Line]] = defaultdict(dict)
    for line in lines:
        if place := places.get(line.requirement_id):
            by_sheet[place.sheet][place.number] = line
    if not by_sheet:
        raise Refused(_("%s has none of these clauses.") % source.file["name"])
    if other := [
        line.clause
        for line in lines
        if (place := places.get(line.requirement_id))
        and not same_words(str(place.cells.get("text") or line.text), line.text)
    ]:
        message = _(
            "%(name)s words these clauses otherwise than they were answered: %(clauses)s."
            " Import the revision that has their wording, or export the compliance matrix."
        )
        raise Refused(message % {"name": source.file["name"], "clauses": ", ".join(other[:10])})
    edits = {}
    for sheet, rows in by_sheet.items():
        layout = layouts[sheet]
        columns = [
            ColumnEdits(
                names[0],
                _provided(layout, names)
                or (_empty_comments(layout) if name == "comment" else None),
                {number: _cell(line, name) for number, line in rows.items()},
                width,
                list(map(str, Response.labels)) if name == "response" else (),
            )
            for name, names, width in ANSWER_COLUMNS
        ]
        if round:
            stamps = {number: stamp_of(line) for number, line in rows.items()}
            columns.append(ColumnEdits(STAMP, _provided(layout, [STAMP]), stamps, 14))
        edits[sheet] = SheetEdits(layout.header_row, columns)
    try:
        return write_cells(files.read_stored(source.file), source.file["name"], edits)
    except FormatError as error:
        raise Refused(str(error)) from None
