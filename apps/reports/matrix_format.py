"""The snapshot of a compliance matrix. It holds only what the customer may see."""

from typing import TypedDict

from apps.reports.snapshot_format import Cover


class Change(TypedDict):
    label: str
    before: str
    after: str


class Line(TypedDict):
    clause: str
    section: str
    title: str
    text: str
    markup: str  # safe HTML, printed in place of the text
    context: bool  # a heading or information, which needs no answer
    status: str
    meaning: str
    comment: str
    deviation: str
    response: str
    response_label: str
    reply: str
    responded_by: str
    responded_at: str
    recorded_by: str  # for a response that came in a workbook
    accepted_in: str  # the earlier round whose acceptance still holds
    new: bool
    changes: list[Change]


class Tally(TypedDict):
    key: str
    label: str
    count: int


class Matrix(Cover):
    round: str  # empty for a working copy
    earlier_round: str
    closed: bool
    sent_by: str
    sent_at: str
    note: str
    statuses: list[Tally]
    responses: list[Tally]
    lines: list[Line]
    removed: list[list[str]]  # [clause, text] of those that only the earlier round had
