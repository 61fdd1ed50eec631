import re
from typing import Any

from django.utils.translation import gettext as _

from apps.core import headers
from apps.core.canonical import Values
from apps.core.fields import Attachment, Choice, Day, Flag, Link, Links, Number, Prose, Ref, Text
from apps.core.kinds import Kind
from apps.core.tones import STATE_TONES, VERDICT_TONES
from apps.evidence.models import Claim, Evidence
from apps.requirements.suggestions import METHODS

STATUS_TONES = {
    "usable": "green",
    "planned": "hollow",
    "unidentified": "amber",
    "expired": "red",
    "lapsed": "red",
    "computing": "blue",
    "failed": "red",
    "archived": "grey",
}


def _check_evidence(values: Values) -> dict[str, Any]:
    stated, file = values["hash"], values["file"]
    if stated and not re.fullmatch("[0-9a-f]{64}", stated):
        return {"hash": _("A SHA-256 has 64 hexadecimal digits.")}
    if stated and file and stated != file["sha256"]:
        return {"hash": _("The file's SHA-256 is %s, not this one.") % file["sha256"]}
    if file and values["analysis"]:
        return {"analysis": _("Evidence is a file or a calculation. Add a second piece for both.")}
    return {}


EVIDENCE = Kind(
    name="evidence",
    model=Evidence,
    prefix="E-",
    summary=("title", "reference"),
    rests_on=("analysis",),
    expiry_field="expires",
    check=_check_evidence,
    fields=[
        Ref("ref", width=8, headers=("Evidence ID", *headers.REF)),
        Text("title", width=18, headers=(*headers.TITLE, "Evidence", "Document", "Důkaz")),
        Choice("status", derived=True, width=8, tones=STATUS_TONES),
        Choice("form", derived=True),
        Text(
            "reference", width=9, headers=("Document number", "Odkaz", "Číslo dokumentu", "Verweis")
        ),
        Text(
            "issue", width=5, headers=("Version", "Revision", "Rev", "Vydání", "Verze", "Ausgabe")
        ),
        Day("date", width=7, headers=("Datum",)),
        Attachment("file", width=11),
        Link("analysis", to="analyses", width=7),
        Choice("type", width=8, headers=("Typ",)),
        Choice("source", width=11, headers=("Zdroj", "Quelle")),
        Day("expires", width=7, headers=("Expiry", "Expiry date", "Valid until", "Platnost do")),
        Flag("planned", width=7),
        Link("phase", to="phases", housekeeping=True, width=7, headers=("Phase", "Etapa")),
        Text("hash", normalise=str.lower, headers=("SHA-256",)),
        Prose("description", headers=headers.DESCRIPTION),
        Text("owner", housekeeping=True, width=8, headers=headers.OWNER),
    ],
)

CLAIMS = Kind(
    name="claims",
    model=Claim,
    prefix="C-",
    summary=("statement",),
    rests_on=("requirement", "evidence", "sub_claims"),
    decided={"state": "approved"},
    fields=[
        Ref("ref", width=6, headers=("Claim ID", *headers.REF)),
        Link(
            "requirement",
            to="requirements",
            required=True,
            width=8,
            headers=("Requirement ID", "Clause", "Požadavek", "Anforderung"),
        ),
        Prose(
            "statement",
            width=22,
            headers=(
                *("Claim of fulfilment", "Claim of fulfillment", "Tvrzení", "Tvrzení o splnění"),
                *("Behauptung", "Erfüllungsaussage"),
            ),
        ),
        Text(
            "method",
            width=11,
            suggestions=METHODS,
            headers=(
                *("Method of demonstration", "Verification method", "Metoda", "Způsob prokázání"),
                *("Metoda prokázání", "Methode", "Nachweismethode"),
            ),
        ),
        Links("evidence", to="evidence", width=11, headers=("Důkaz", "Důkazy", "Nachweis")),
        Choice("state", derived=True, width=7, tones=STATE_TONES),
        Prose("assumptions", width=16, headers=("Předpoklady", "Annahmen")),
        Link("parent", to="claims", width=8, headers=("Parent claim",)),
        Choice("verdict", derived=True, width=11, tones=VERDICT_TONES),
        Text("verdict_text", derived=True),
        Number("exposure_needed", derived=True),
        Flag("interim", derived=True),
        Flag("later", derived=True),
        Prose("awaits", derived=True),
        Text("basis", derived=True),
        Text("owner", housekeeping=True, width=8, headers=headers.OWNER),
        Day("due", housekeeping=True, width=7, headers=headers.DUE),
    ],
)
