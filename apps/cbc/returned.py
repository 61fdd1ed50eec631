"""Reading a workbook that the customer has filled in and sent back."""

from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.cbc.kinds import SAID
from apps.cbc.models import Line, Response, Round
from apps.cbc.services.rounds import Reply, reply_fault
from apps.cbc.workbooks import ANSWER_COLUMNS, STAMP, same_words, stamp_of
from apps.core import files
from apps.core.canonical import digest_of
from apps.core.errors import Refused
from apps.core.fields import Choice
from apps.core.text import clean_text
from apps.requirements import answer_headers
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from ramscase.formats import tables
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import Layout, Row, Sheet, Wanted

_ACCEPT = ("yes", "OK", "agreed", "approved", "přijato", "akceptováno", "ano", "akzeptiert", "ja")
_REJECT = ("no", "not accepted", "NOK", "odmítnuto", "zamítnuto", "ne", "abgelehnt", "nein")
_RESPONSE = Choice(
    "response", choices=dict(Response.choices), spellings={"accept": _ACCEPT, "reject": _REJECT}
)
_WANTED = [
    Wanted("ref", REQUIREMENTS.field("ref").headers, "ref"),
    Wanted("text", REQUIREMENTS.field("text").headers),
    *(Wanted(name, names, required=name == "response") for name, names, _width in ANSWER_COLUMNS),
    Wanted("stamp", (STAMP,)),
]


@dataclass
class Return:
    """What a workbook says that is new."""

    round: Round
    replies: dict[UUID, Reply] = field(default_factory=dict)
    lines: dict[UUID, Line] = field(default_factory=dict)
    unchanged: int = 0
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def news(self) -> list[tuple[Line, Reply]]:
        """Those that contradict a recorded response come first."""
        pairs = ((self.lines[id], reply) for id, reply in self.replies.items())
        return sorted(pairs, key=lambda pair: not pair[0].response)

    @property
    def contradicted(self) -> list[Line]:
        return [self.lines[id] for id in self.replies if self.lines[id].response]

    @property
    def fingerprint(self) -> str:
        """Differs once a response that the workbook would replace has come or changed."""
        return digest_of({str(line.id): line.digest for line in self.contradicted})


class _Fault(Exception):
    def __init__(self, column: str, message: str) -> None:
        super().__init__(message)
        self.column = column


class _Sent:
    """The lines of a round, found by what a row says of itself."""

    def __init__(self, round: Round) -> None:
        lines = list(round.lines.all())
        self.number = round.ref
        self.by_stamp = {stamp_of(line): line for line in lines}
        self.by_clause = {line.clause: line for line in lines}
        # The customer's own file has its IDs without the document's prefix.
        self.prefixes = {"", *SOURCES.of(round.project).values_list("prefix", flat=True)}

    def line_of(self, stamp: str, ref: str) -> Line:
        named = [self.by_clause[p + ref] for p in self.prefixes if p + ref in self.by_clause]
        if stamp:
            if stamp not in self.by_stamp:
                message = _("This row is not from round %s of this project.")
                raise _Fault("stamp", message % self.number)
            line = self.by_stamp[stamp]
            if ref and line not in named:
                raise _Fault("ref", _("This row was sent as clause %s.") % line.clause)
            return line
        if ref not in self.by_clause and len(named) != 1:
            raise _Fault("ref", _("Round %s has no such clause.") % self.number)
        return self.by_clause.get(ref) or named[0]


def read_return(round: Round, stored: Any) -> Return:
    found, sent = Return(round), _Sent(round)
    try:
        workbook = tables.read_workbook(files.read_stored(stored), stored["name"])
        layouts = ((sheet, tables.recognise(sheet, _WANTED)) for sheet in workbook.sheets)
        sheets = [(sheet, layout) for sheet, layout in layouts if not layout.missing]
        if not sheets:
            message = _(
                "%(name)s has no column “%(header)s”. Send the customer this round's workbook."
            )
            raise Refused(message % {"name": stored["name"], "header": answer_headers.DECISION[0]})
        found.warnings += workbook.notes
        for sheet, layout in sheets:
            _read_sheet(found, sent, sheet, layout)
    except FormatError as error:
        raise Refused(str(error)) from None
    return found


def _read_sheet(found: Return, sent: _Sent, sheet: Sheet, layout: Layout) -> None:
    table = tables.extract(sheet, layout, _WANTED)
    found.problems += map(str, table.problems)
    found.warnings += table.warnings
    letters = {column.field: column.letter for column in layout.columns}
    for row in table.rows:
        try:
            _take(found, sent, row)
        except _Fault as fault:
            cell = f"{letters.get(fault.column, letters['response'])}{row.number}"
            found.problems.append(str(tables.Problem(sheet.name, cell, str(fault))))


def _take(found: Return, sent: _Sent, row: Row) -> None:
    cells = {name: clean_text(str(value)) for name, value in row.values.items()}
    if not (cells["response"] or cells.get("reply")):
        return
    line = sent.line_of(cells.get("stamp", ""), cells.get("ref", ""))
    if not cells["response"]:
        message = _(
            "Clause %(clause)s has a comment but no response, so it stays as it is: %(reply)s"
        )
        found.warnings.append(message % {"clause": line.clause, "reply": cells["reply"]})
        return
    try:
        reply = Reply(_RESPONSE.clean(cells["response"]), cells.get("reply", ""))
    except ValueError as error:
        raise _Fault("response", str(error)) from None
    if line.id in found.lines:
        raise _Fault("ref", _("Clause %s is in the workbook twice.") % line.clause)
    found.lines[line.id] = line
    if reply.is_on(vars(line)):
        found.unchanged += 1
        return
    if fault := reply_fault(vars(line) | {"answer": line.answer_id}, reply):
        raise _Fault("response", fault)
    _require_as_sent(line, cells, row)
    found.replies[line.id] = reply


def _require_as_sent(line: Line, cells: dict[str, str], row: Row) -> None:
    for name in SAID:
        if name in cells and not same_words(cells[name], getattr(line, name)):
            raise _Fault(
                name, _("This is not what was sent, so the response is to another answer.")
            )
    # The customer's own file may have the text under a header that was mapped by hand.
    worded = any(same_words(text, line.text) for text in (*cells.values(), *row.extra.values()))
    if cells.get("text") and not worded:
        raise _Fault("text", _("This is not the wording that was sent."))
    shown = worded and all(name in cells for name in SAID if getattr(line, name))
    if not (cells.get("stamp") or shown):
        message = _(
            "Nothing shows what this responds to. The row needs its “%s” cell,"
            " or the clause and the whole answer as they were sent."
        )
        raise _Fault("response", message % STAMP)
