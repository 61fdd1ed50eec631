from collections.abc import Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import headers
from apps.core.canonical import Values
from apps.core.drafts import Drafts
from apps.core.fields import Choice, Day, Link, Number, Prose, Ref, Structure, Text
from apps.core.kinds import Kind
from apps.core.tones import STATE_TONES
from apps.lifecycle.models import Activity, Baseline, Outline, Responsibility
from apps.phases.kinds import written_once

TIMING_TONES = {"later": "hollow", "due": "blue", "overdue": "red", "condition": "amber"}


def _settle_activity(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    if (values["done"] or "") > timezone.localdate().isoformat():
        return {"done": _("This is in the future.")}
    if not before.get("gate"):
        return {}
    message = _("This is a condition of a gate. It stays as signed, and only validation closes it.")
    return {
        name: message for name in ("title", "phase", "archived") if values[name] != before[name]
    }


ACTIVITIES = Kind(
    name="activities",
    model=Activity,
    prefix="ACT-",
    summary=("title",),
    rests_on=("document",),
    decided={"state": "approved"},
    # It turns overdue after that day.
    expiry_field="due",
    settle=_settle_activity,
    fields=[
        Ref("ref", width=6, headers=("Activity ID", *headers.REF)),
        Prose("title", required=True, width=12, headers=("Činnost", "Tätigkeit", *headers.TITLE)),
        Link("phase", to="phases", width=5, headers=("Etapa", "Fáze")),
        Choice("state", derived=True, width=6, tones=STATE_TONES),
        Choice("timing", derived=True, width=8, tones=TIMING_TONES),
        Text(
            "owner",
            label=gettext_lazy("Responsible"),
            housekeeping=True,
            width=7,
            headers=headers.OWNER,
        ),
        Day("due", housekeeping=True, width=7, headers=headers.DUE),
        Text(
            "deliverable",
            label=gettext_lazy("Deliverable"),
            width=8,
            headers=("Expected deliverable", "Výstup", "Ergebnis"),
        ),
        Link("document", to="evidence", width=6, headers=("Dokument",)),
        Day("done", width=7, headers=("Done", "Date done", "Splněno", "Erledigt")),
        Text("validated_by", derived=True),
        Text("gate", guarded=True),
        Text("basis", derived=True),
    ],
)

RESPONSIBILITIES = Kind(
    name="responsibilities",
    model=Responsibility,
    prefix="ROLE-",
    summary=("title",),
    fields=[
        Ref("ref", width=6, headers=headers.REF),
        Text("title", required=True, width=10, headers=("Funkce", "Rolle", *headers.TITLE)),
        Text("person", width=8, headers=("Osoba",)),
        Text("organisation", width=8, headers=("Organization", "Organizace")),
        Prose("duties", width=12, headers=("Odpovědnosti", "Aufgaben")),
        Prose("competence", width=15),
    ],
)


def _describe_outline(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    titles = (chapter["title"] for chapter in values["content"].get("chapters", ()))
    return [(_("Chapters"), "; ".join(titles))]


OUTLINES = Kind(
    name="outlines",
    model=Outline,
    listed=False,
    fields=[Ref("ref"), Text("template"), Structure("content", describe=_describe_outline)],
)

BASELINES = Kind(
    name="baselines",
    model=Baseline,
    listed=False,
    settle=written_once,
    told=("shows", "hash"),
    fields=[
        Ref("ref"),
        Number("shows", whole=True),
        *(Text(name) for name in ("hash", "by", "at")),
        Link("gate", to="gates"),
    ],
)
