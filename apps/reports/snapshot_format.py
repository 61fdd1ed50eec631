"""The frozen snapshot that a report is made from.

It holds plain JSON values only. Every string is ready to print and is "" when absent, and every
list is in print order.
"""

from typing import Final, Literal, NotRequired, TypedDict

FORMAT: Final = 1

StateKey = Literal["unanswered", "draft", "submitted", "returned", "stale", "approved"]
VerdictKey = Literal["", "demonstrated", "predicted", "not-yet-demonstrated", "not-met", "no-data"]
CalculationStatus = Literal["current", "computing", "failed"]
DocumentStatus = Literal[
    "usable", "planned", "unidentified", "expired", "lapsed", "computing", "failed", "archived"
]

# Each is [label, value]: a list, because JSON has no tuples.
Pairs = list[list[str]]


class Project(TypedDict):
    key: str
    name: str
    description: str


class HistoryHead(TypedDict):
    position: int
    hash: str


class StateCount(TypedDict):
    key: StateKey
    label: str
    count: int


class Coverage(TypedDict):
    requirements: int
    covered: int  # approved, and with no verdict short of the target
    states: list[StateCount]  # requirements, counted by their weakest claim


class GapItem(TypedDict):
    ref: str
    text: str
    why: str


class Gap(TypedDict):
    key: str
    label: str
    count: int
    items: list[GapItem]  # may be shorter than the count, or empty


class EvidenceLink(TypedDict):
    ref: str
    title: str
    status: DocumentStatus
    status_label: str


class Claim(TypedDict):
    ref: str
    parent: str
    depth: int  # 0 for a claim that answers the requirement directly
    statement: str
    assumptions: str
    method: str
    extra: Pairs
    evidence: list[EvidenceLink]
    state: StateKey
    state_label: str
    verdict: VerdictKey
    verdict_label: str
    verdict_text: str


class Requirement(TypedDict):
    ref: str
    title: str
    text: str
    markup: dict[str, str]  # safe HTML, printed in place of "text" or of an own column
    section: str
    needs_claim: bool  # false for headings and information
    facts: Pairs
    extra: Pairs  # the user's own columns, which are part of what was approved
    level: NotRequired[str]  # its integrity level
    target: str
    claims: list[Claim]


class Chart(TypedDict):
    unit: str
    target: float
    lower: float
    point: float | None
    upper: float | None
    confidence: float  # a fraction, such as 0.8


class Verdict(TypedDict):
    requirement: str
    claim: str
    target: str
    verdict: VerdictKey
    verdict_label: str
    text: str
    chart: Chart | None


class Calculation(TypedDict):
    ref: str
    title: str
    evidence: list[str]
    method: str
    method_version: str
    software: str
    status: CalculationStatus
    status_text: str
    data_source: str
    inputs: Pairs
    results: Pairs
    formulae: list[str]
    assumptions: list[str]
    warnings: list[str]
    verdicts: list[Verdict]


class Approval(TypedDict):
    """The latest decision on a claim. It is a valid approval only in the state "approved"."""

    claim: str
    requirement: str
    decision: Literal["approve", "return"]
    decision_label: str
    by: str
    at: str
    comment: str
    basis: str
    state: StateKey  # the claim's state now
    state_label: str
    stale_because: list[str]


class Document(TypedDict):
    ref: str
    title: str
    form: str
    type: str
    source: str
    reference: str
    issue: str
    date: str
    file_name: str
    file_revision: int  # 0 for none
    sha256: str
    expires: str
    status: DocumentStatus
    status_label: str
    backing: Pairs  # what it stands for, such as a customer's acceptance
    claims: list[str]


class Source(TypedDict):
    ref: str
    title: str
    issue: str
    file_name: str
    sha256: str


class Cover(TypedDict):
    """What the snapshot of every document has."""

    format: int
    title: str
    draft: bool
    made_at: str
    made_by: str
    software: str
    project: Project
    history: HistoryHead


class Snapshot(Cover):
    """The dependability case."""

    coverage: Coverage
    gaps: list[Gap]  # only those that are not empty
    requirements: list[Requirement]
    calculations: list[Calculation]
    approvals: list[Approval]
    sources: list[Source]
    documents: list[Document]
