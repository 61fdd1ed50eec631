from typing import Any
from uuid import UUID

from django.utils.translation import gettext_lazy as _

from apps.cbc.models import Answer, ComplianceStatus, Concern, Line, Meaning, Round
from apps.core import headers
from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Drafts
from apps.core.errors import Invalid
from apps.core.fields import (
    Attachment,
    Choice,
    Flag,
    Link,
    Links,
    Number,
    Prose,
    Ref,
    Structure,
    Term,
    Text,
)
from apps.core.kinds import Kind
from apps.core.services import PROJECT_STARTERS
from apps.evidence.kinds import EVIDENCE
from apps.requirements import answer_headers
from apps.requirements.kinds import COMPLIANCE_TONES, REQUIREMENTS

# What the customer wrote. How we classify a clause is no part of their acceptance.
WORDING = ("title", "text", "markup", "extra", "archived")
SAID = ("status", "comment", "deviation")

MEANING_TONES = {
    "comply": "green",
    "comply-with-comment": "green",
    "partly-comply": "amber",
    "not-comply": "red",
    "not-applicable": "grey",
    "information": "grey",
}

STATUSES = Kind(
    name="compliance-statuses",
    model=ComplianceStatus,
    is_vocabulary=True,
    fields=[
        Ref("ref", label=_("Status"), required=True, width=14),
        Choice("meaning", required=True, width=14, tones=MEANING_TONES),
        Text("spellings", housekeeping=True, width=30),
    ],
)

_USUAL_STATUSES = [
    ("comply", Meaning.COMPLY, "C; compliant; complies; yes; splňuje; splněno; erfüllt"),
    (
        "comply with comment",
        Meaning.WITH_COMMENT,
        "CC; splňuje s komentářem; erfüllt mit Kommentar",
    ),
    (
        "partly comply",
        Meaning.PARTLY,
        "PC; partly compliant; partially compliant; částečně splňuje; teilweise erfüllt",
    ),
    ("not comply", Meaning.NOT, "NC; non-compliant; not compliant; no; nesplňuje; nicht erfüllt"),
    ("not applicable", Meaning.NOT_APPLICABLE, "NA; netýká se; nicht zutreffend"),
    ("information only", Meaning.INFORMATION, "info; noted; informace; zur Kenntnis"),
]


def _start_with_usual_statuses(change: Change) -> None:
    for word, meaning, spellings in _USUAL_STATUSES:
        change.create(STATUSES, {"ref": word, "meaning": meaning.value, "spellings": spellings})


PROJECT_STARTERS.append(_start_with_usual_statuses)


def wording_of(requirement: Any) -> str:
    return REQUIREMENTS.digest({name: requirement.get(name) for name in WORDING})


def _note_wording(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    """Whoever changes an answer has the clause's present wording in front of them."""
    if values["requirement"] and any(values[n] != before.get(n) for n in ("requirement", *SAID)):
        try:
            clause = drafts.get(REQUIREMENTS, UUID(values["requirement"]))
        except Invalid as invalid:
            return {"requirement": invalid.problems[0].message}
        values["answered_to"] = wording_of(clause.values)
    return {}


ANSWERS = Kind(
    name="cbc",
    model=Answer,
    prefix="A-",
    summary=("comment", "deviation"),
    rests_on=("requirement", "status"),
    # An answer's own columns are never sent. Its clause and status are in the basis themselves.
    signs_only={REQUIREMENTS.name: WORDING, "cbc": ("comment", "deviation", "archived")},
    decided={"state": "accepted"},
    settle=_note_wording,
    fields=[
        Ref("ref", label=_("Answer ID"), width=6),
        Link(
            "requirement",
            to="requirements",
            required=True,
            once=True,
            width=8,
            headers=(*REQUIREMENTS.field("ref").headers, "Requirement", "Požadavek", "Anforderung"),
        ),
        Term("status", to=STATUSES.name, width=9, headers=(*answer_headers.STATUS, "Stav")),
        Prose("comment", width=16, headers=(*answer_headers.COMMENT, "Komentář", "Kommentar")),
        Prose("deviation", width=12, headers=answer_headers.DEVIATION),
        Choice("state", derived=True, width=9, tones=COMPLIANCE_TONES),
        Choice("concern", derived=True, width=9, tones=dict.fromkeys(Concern.values, "amber")),
        Prose("reply", derived=True),
        Text("basis", derived=True),
        # Outside the basis: the customer never sees them, and a claim may rest on the acceptance.
        Links("claims", to="claims", housekeeping=True, width=7),
        Text("owner", housekeeping=True, width=7, headers=headers.OWNER),
        Text("answered_to", housekeeping=True, guarded=True, internal=True),
    ],
)

ROUNDS = Kind(
    name="rounds",
    model=Round,
    listed=False,
    told=("note", "closed"),
    fields=[Ref("ref"), Prose("note"), Text("sent_by"), Text("sent_at"), Flag("closed")],
)

RESPONSE = ("response", "reply", "responded_by", "responded_at", "recorded_by", "file")

LINES = Kind(
    name="round-lines",
    model=Line,
    listed=False,
    rests_on=("answer",),
    told=("status", "comment", "deviation", *RESPONSE),
    fields=[
        Ref("ref"),
        Link("round", to="rounds"),
        Number("number", whole=True),
        Link("requirement", to="requirements"),
        Link("answer", to="cbc"),
        *(Text(name) for name in ("clause", "section", "title", "status", "meaning")),
        *(Prose(name) for name in ("text", "comment", "deviation", "reply")),
        Structure("markup"),
        Flag("context"),
        Structure("basis"),
        Text("basis_digest"),
        Choice("response", tones={"accept": "green", "reject": "red"}),
        *(Text(name) for name in ("responded_by", "responded_at", "recorded_by", "accepted_in")),
        Attachment("file"),
        Link("evidence", to="evidence", housekeeping=True),
    ],
)

EVIDENCE.rests_on += ("acceptances",)
