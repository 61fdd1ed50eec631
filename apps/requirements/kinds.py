from apps.core import headers
from apps.core.fields import (
    Attachment,
    Choice,
    Day,
    Flag,
    Fraction,
    Link,
    Links,
    Number,
    Position,
    Prose,
    Ref,
    Structure,
    Text,
)
from apps.core.kinds import Kind
from apps.core.tones import STATE_TONES, VERDICT_TONES
from apps.records.rich import describe_markup, drop_outdated_markup
from apps.requirements import targets
from apps.requirements.models import Requirement, Source

_ID = ("Requirement ID", "Req ID", "Req No", "ID požadavku", "Číslo požadavku", "Anforderungs-ID")
_CLAUSE = ("Clause", "Clause no", "Článek", "Bod", "Ziffer")
_TEXT = ("Requirement", "Requirement text", "Požadavek", "Text požadavku", "Anforderung")

COMPLIANCE_TONES = {
    "unanswered": "hollow",
    "draft": "grey",
    "sent": "blue",
    "accepted": "green",
    "rejected": "red",
    "stale": "amber",
    "context": "hollow",
}

SOURCES = Kind(
    name="sources",
    model=Source,
    prefix="SPEC-",
    summary=("title",),
    fields=[
        Ref("ref", width=8),
        Text("title", width=22, headers=headers.TITLE),
        Text("issue", width=6),
        Text("prefix", width=7),
        Flag("withheld", width=10),
        Attachment("file", width=18),
        Structure("options", guarded=True, internal=True),
    ],
)

REQUIREMENTS = Kind(
    name="requirements",
    model=Requirement,
    prefix="R-",
    summary=("title", "text"),
    rests_on=("item",),
    order=("place", "sort_key", "ref"),
    check=targets.check_target,
    settle=drop_outdated_markup,
    fields=[
        Ref("ref", width=8, headers=(*_ID, "ID", *_CLAUSE, *headers.REF)),
        Text("title", width=11, headers=headers.TITLE),
        Prose(
            "text",
            required=True,
            width=26,
            headers=(*_TEXT, "Anforderungstext", "Object text", "Text", *headers.DESCRIPTION),
        ),
        Choice("coverage", derived=True, width=7, tones=STATE_TONES),
        Choice(
            "origin",
            width=8,
            headers=("Původ", "Herkunft"),
            spellings={
                "legislation": ("law", "legislativa", "Gesetz"),
                "standard": ("norma", "Norm"),
                "customer": ("zákazník", "Kunde"),
            },
        ),
        Choice("kind", width=10, headers=("Type", "Druh", "Typ", "Art")),
        Choice(
            "attribute",
            width=9,
            headers=("Atribut", "Attribut"),
            spellings={
                "reliability": ("bezporuchovost", "Zuverlässigkeit"),
                "availability": ("pohotovost", "Verfügbarkeit"),
                "maintainability": ("udržovatelnost", "Instandhaltbarkeit"),
                "safety": ("bezpečnost", "Sicherheit"),
                "life-cycle-cost": ("LCC",),
            },
        ),
        Link("parent", to="requirements", width=7, headers=headers.PARENT),
        Link("item", to="items", width=8, headers=("System item",)),
        Choice("integrity_level", width=7, headers=("ASIL", "SIL")),
        Link("decomposes", to="requirements"),
        Prose("independence"),
        Text("flaw", derived=True),
        Choice("indicator", width=8, headers=("Ukazatel",)),
        Choice(
            "comparison",
            spellings={"at-least": ("≥", ">=", "min"), "at-most": ("≤", "<=", "max")},
        ),
        Number("value", width=8),
        Text("unit", width=5, suggestions=targets.UNITS, normalise=targets.usual_unit),
        Fraction("confidence", width=7, headers=("Konfidence", "Konfidenz")),
        Text("category"),
        Choice("proof"),
        Choice("criterion"),
        Choice("verdict", derived=True, width=11, tones=VERDICT_TONES),
        Flag("short", derived=True),
        Choice("compliance", derived=True, tones=COMPLIANCE_TONES),
        Links("related", to="requirements", width=7),
        Link("source", to="sources", housekeeping=True, width=9),
        Structure("markup", guarded=True, internal=True, describe=describe_markup),
        Position("place", housekeeping=True, guarded=True, internal=True),
        Text("identifier", housekeeping=True, guarded=True, internal=True),
        Structure("bookkeeping", housekeeping=True, guarded=True, internal=True),
        Text("section", housekeeping=True, width=9, headers=("Chapter", "Kapitola", "Kapitel")),
        Text("owner", housekeeping=True, width=9, headers=headers.OWNER),
        Day("due", housekeeping=True, width=7, headers=headers.DUE),
    ],
)
