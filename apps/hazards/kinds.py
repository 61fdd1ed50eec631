from collections.abc import Mapping
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from apps.core import headers
from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.fields import (
    Attachment,
    Choice,
    Choices,
    Day,
    Link,
    Links,
    Number,
    Prose,
    Ref,
    Structure,
    Text,
)
from apps.core.kinds import Kind, Selected
from apps.core.services import PROJECT_STARTERS
from apps.hazards import definitions, ratings, selections
from apps.hazards.models import CONTROLLED, Agreement, Condition, Hazard, Measure, Principle, Scheme
from ramscase.methods import schemes

PROOF_TONES = {"no-requirement": "hollow", "unproved": "amber", "approved": "green"}
HAZARD_TONES = {
    "open": "hollow",
    "submitted": "blue",
    "returned": "red",
    "reopened": "amber",
    "transferring": "amber",
    "transferred": "green",
    "closed": "green",
}


def _demands(one: Mapping[str, Any]) -> str:
    if not one["acceptable"]:
        return _("can never be accepted")
    needs = {
        "needs_measure": _("needs a measure"),
        "needs_justification": _("needs a justification"),
    }
    by = _("accepted by the %s") % one["accepted_by"]
    return ", ".join([*(text for name, text in needs.items() if one[name]), by])


def _describe_scheme(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    definition = values["definition"]
    names = schemes.DIMENSIONS[definition["type"]]
    lines = [(_("Scheme"), schemes.TITLES[definition["type"]])]
    for name, title in names.items():
        steps = definition["scales"][name]
        lines.append((title, "; ".join(step["label"] for step in steps)))
        lines += [(f"{title}: {step['label']}", step["meaning"]) for step in steps]
    for one in definition["classes"]:
        lines.append((one["label"], _demands(one)))
    lines.append((_("Accepted by"), "" if definition["classes"] else definition["accepted_by"]))
    outcomes = schemes.GRAPH_OUTCOMES | {one["key"]: one["label"] for one in definition["classes"]}
    cells = sorted(definition["cells"].items())
    return lines + [(cell.replace("|", ", "), outcomes[key]) for cell, key in cells]


SCHEMES = Kind(
    name="risk-schemes",
    model=Scheme,
    listed=False,
    settle=definitions.settle_definition,
    part_used=ratings.part_used,
    fields=[Ref("ref"), Structure("definition", describe=_describe_scheme)],
)


def _start_with_the_matrix(change: Change) -> None:
    definition = schemes.usual_definition(schemes.MATRIX)
    change.create(SCHEMES, {"ref": ratings.SCHEME, "definition": definition})


PROJECT_STARTERS.append(_start_with_the_matrix)

MEASURES = Kind(
    name="measures",
    model=Measure,
    prefix="M-",
    summary=("title",),
    fields=[
        Ref("ref", width=6, headers=("Measure ID", *headers.REF)),
        Prose("title", required=True, width=18, headers=("Opatření", "Maßnahme", *headers.TITLE)),
        Link("requirement", to="requirements", width=9),
        Choice("proof", derived=True, width=8, tones=PROOF_TONES),
        Choice("type", width=9, headers=("Typ", "Druh", "Art")),
        Choice("effect", width=8),
        Text(
            "party",
            width=10,
            suggestions=("Manufacturer", "Supplier", "Operator"),
            headers=("Party",),
        ),
        Day("due", housekeeping=True, width=7, headers=headers.DUE),
        Choice("status", housekeeping=True, width=8, headers=("Stav",)),
        Text("owner", housekeeping=True, width=8, headers=headers.OWNER),
    ],
)


_MEASURES = (
    *("Measure", "Mitigation", "Mitigations", "Mitigation measures", "Safety measures", "Controls"),
    *("Suggested actions to mitigate hazard", "Opatření", "Maßnahmen"),
)


class MeasureList(Links):
    # A sheet may have the measures' own words here, one on each line.
    cell_type: ClassVar[Any] = "text"


def _check_hazard(values: Values) -> dict[str, Any]:
    if values["tolerable_rate"] is not None and not 0 < values["tolerable_rate"] <= 1:
        return {"tolerable_rate": _("This must be a rate per hour above 0, such as 1e-9.")}
    return {}


HAZARDS = Kind(
    name="hazards",
    model=Hazard,
    prefix="H-",
    summary=("title",),
    rests_on=("item", "measures"),
    decided={"state__in": CONTROLLED},
    check=_check_hazard,
    settle=ratings.settle_ratings,
    fields=[
        Ref("ref", width=6, headers=("Hazard ID", "Hazard number", "Hazard no", *headers.REF)),
        Prose(
            "title",
            required=True,
            width=16,
            headers=(
                "Hazard name",
                "Hazardous event description",
                "Hazardous event",
                "Nebezpečí",
                "Gefährdung",
                *headers.TITLE,
            ),
        ),
        Prose("description", headers=("Hazard description", *headers.DESCRIPTION)),
        Prose(
            "causes",
            width=13,
            headers=("Cause", "Possible causes", "Příčiny", "Příčina", "Ursachen"),
        ),
        Prose(
            "consequences",
            width=13,
            headers=(
                "Consequence",
                "Potential clinical impact",
                "Následky",
                "Folgen",
                "Auswirkungen",
            ),
        ),
        Link("item", to="items"),
        Prose("function", headers=("Funkce", "Funktion")),
        Text("mode", headers=("Operational mode", "Provozní režim", "Betriebsart")),
        Prose("task"),
        Text(
            "origin", suggestions=("PHA", "O&SHA", "FMECA", "FTA", "Field data", "Earlier project")
        ),
        Prose("assumptions", headers=("Předpoklady", "Annahmen")),
        Choices("principles", choices=dict(Principle.choices)),
        *(Text(name) for name in ratings.RATINGS),
        Text("risk_class", derived=True),
        Number("index", derived=True),
        Choice(
            "integrity_level",
            derived=True,
            tones=schemes.LEVEL_TONES,
            headers=("ASIL", "SIL", "ASIL determination"),
        ),
        Text("residual_class", derived=True),
        Number("tolerable_rate", headers=("THR",)),
        MeasureList("measures", to="measures", width=8, headers=_MEASURES),
        Prose("justification", headers=("Zdůvodnění", "Begründung")),
        Text("receiver"),
        Choice("state", derived=True, width=9, tones=HAZARD_TONES),
        Text("basis", derived=True),
        Text("owner", housekeeping=True, width=8, headers=headers.OWNER),
        Day("due", housekeeping=True, headers=headers.DUE),
    ],
)

CONDITIONS = Kind(
    name="conditions",
    model=Condition,
    prefix="SRAC-",
    summary=("title",),
    decided={"state": "accepted"},
    fields=[
        Ref("ref", width=7, headers=("SRAC ID", *headers.REF)),
        Prose(
            "title",
            required=True,
            width=24,
            headers=("SRAC", "Podmínka", "Bedingung", *headers.TITLE),
        ),
        Link("hazard", to="hazards", width=8, headers=("Hazard",)),
        Text("receiver", width=10, suggestions=("Operator", "Maintainer", "Vehicle manufacturer")),
        Choice(
            "state",
            derived=True,
            width=9,
            tones={"open": "hollow", "stale": "amber", "accepted": "green"},
        ),
        Prose("reason", width=16),
        Text("owner", housekeeping=True, width=8, headers=headers.OWNER),
        Day("due", housekeeping=True, width=7, headers=headers.DUE),
    ],
)

AGREEMENTS = Kind(
    name="agreements",
    model=Agreement,
    listed=False,
    prefix="AGR-",
    told=("hazard", "condition", "given_by", "given_on", "reference", "file", "archived"),
    fields=[
        Ref("ref"),
        Link("hazard", to="hazards"),
        Link("condition", to="conditions"),
        Text("given_by", required=True),
        Day("given_on", required=True),
        Text("reference"),
        Attachment("file"),
        Text("recorded_by"),
        Number("signed_revision", whole=True),
        Text("signed_digest"),
    ],
)


HAZARDS.rest_on(Selected("scheme", SCHEMES.name, selections.scheme_of, selections.rated_with))
for _selected in selections.PROOF:
    MEASURES.rest_on(_selected)
