"""A workbook that the customer has filled in and sent back."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cbc.kinds import SAID
from apps.cbc.models import Line, Response, Round
from apps.cbc.services.rounds import Reply, reply_fault, stage_replies
from apps.cbc.workbooks import ANSWER_COLUMNS, STAMP, stamp_of
from apps.core import files
from apps.core.access import Actor
from apps.core.changes import changing
from apps.core.errors import Invalid, Problem, Refused
from apps.core.fields import Choice
from apps.core.text import clean_text
from apps.exchange.services import BadFile
from apps.requirements.kinds import REQUIREMENTS
from ramscase.formats import tables
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import Layout, Row, Sheet, Wanted

_RESPONSE = Choice(
    "response",
    choices=dict(Response.choices),
    spellings={
        "accept": (
            "yes",
            "OK",
            "agreed",
            "approved",
            "přijato",
            "akceptováno",
            "ano",
            "akzeptiert",
            "ja",
        ),
        "reject": (
            "no",
            "not accepted",
            "NOK",
            "odmítnuto",
            "zamítnuto",
            "ne",
            "abgelehnt",
            "nein",
        ),
    },
)
_WANTED = [
    Wanted("ref", REQUIREMENTS.field("ref").headers, "ref"),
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
        return [(self.lines[id], reply) for id, reply in self.replies.items()]


def read_return(round: Round, stored: Any) -> Return:
    found, lines = Return(round), list(round.lines.all())
    try:
        workbook = tables.read_workbook(files.read_stored(stored), stored["name"])
        sheets = [
            (s, lay) for s in workbook.sheets if not (lay := tables.recognise(s, _WANTED)).missing
        ]
        if not sheets:
            message = _(
                "%(name)s has no column “%(header)s”. Send the customer this round's workbook."
            )
            raise Refused(message % {"name": stored["name"], "header": ANSWER_COLUMNS[3][1][0]})
        found.warnings += workbook.notes
        for sheet, layout in sheets:
            _read_sheet(found, sheet, layout, lines)
    except FormatError as error:
        raise Refused(str(error)) from None
    return found


def _read_sheet(found: Return, sheet: Sheet, layout: Layout, lines: list[Line]) -> None:
    table = tables.extract(sheet, layout, _WANTED)
    found.problems += map(str, table.problems)
    found.warnings += table.warnings
    letters = {column.field: column.letter for column in layout.columns}
    by_stamp = {stamp_of(line): line for line in lines}
    by_clause = {line.clause: line for line in lines}
    for row in table.rows:
        stamp, ref = str(row.values.get("stamp", "")), str(row.values.get("ref", ""))
        line = by_stamp.get(stamp) if stamp else by_clause.get(ref)
        if stamp and line is None:
            fault = "stamp", _("This row is not from round %s of this project.") % found.round.ref
        elif line and not line.clause.endswith(ref):
            # The customer's own file has its IDs without the document's prefix.
            fault = "ref", _("This row was sent as clause %s.") % line.clause
        else:
            fault = _take(found, row, line)
        if fault[1]:
            cell = f"{letters.get(fault[0], letters['response'])}{row.number}"
            found.problems.append(str(tables.Problem(sheet.name, cell, fault[1])))


def _take(found: Return, row: Row, line: Line | None) -> tuple[str, str]:
    """Gives the field at fault and why, or two empty texts."""
    cells = {name: clean_text(str(value)) for name, value in row.values.items()}
    if not (cells["response"] or cells.get("reply")):
        return "", ""
    if line is None:
        return "ref", _("Round %s has no such clause.") % found.round.ref
    try:
        reply = Reply(_RESPONSE.clean(cells["response"]), cells.get("reply", ""))
    except ValueError as error:
        return "response", str(error)
    if line.id in found.lines:
        return "ref", _("Clause %s is in the workbook twice.") % line.clause
    found.lines[line.id] = line
    if (reply.response, reply.comment) == (line.response, line.reply):
        found.unchanged += 1
        return "", ""
    for name in SAID:
        if name in cells and cells[name].split() != getattr(line, name).split():
            return name, _("This is not what was sent, so the response is to another answer.")
    if fault := reply_fault(vars(line) | {"answer": line.answer_id}, reply):
        return "response", fault
    found.replies[line.id] = reply
    return "", ""


def record_return(actor: Actor, round: Round, stored: Any, sender: str, day: date) -> Return:
    """Record the responses as the customer's, received from `sender` and entered by the actor."""
    if not clean_text(sender):
        raise Invalid([Problem("received_from", _("Say who at the customer sent it."))])
    if not round.sent_at[:10] <= day.isoformat() <= timezone.localdate().isoformat():
        raise Invalid([Problem("received_on", _("This must lie between the sending and today."))])
    with changing(round.project, actor, note=_("From the workbook %s") % stored["name"]) as change:
        found = read_return(round, stored)
        if found.problems:
            raise BadFile(stored["name"], found.problems)
        signature = {"responded_by": sender, "responded_at": day.isoformat(), "file": stored}
        stage_replies(change, round, found.replies, recorded_by=actor.name, **signature)
    return found
