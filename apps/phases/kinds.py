from typing import Any

from django.utils.translation import gettext as _

from apps.core import headers
from apps.core.canonical import Values
from apps.core.drafts import Drafts
from apps.core.fields import Choice, Choices, Link, Prose, Ref, Structure, Text
from apps.core.kinds import Kind
from apps.core.text import natural_key
from apps.phases.models import PASSED, Deferrable, Gate, Phase

PHASE_TONES = {
    "passed": "green",
    "conditional": "amber",
    "current": "blue",
    "failed": "red",
    "later": "hollow",
}


def _keep_what_is_passed(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    """Otherwise a signature could come to stand for another phase, or the project slip back."""
    passed = list(
        PHASES.live(drafts.project).filter(state__in=PASSED).values_list("ref", flat=True)
    )
    if before.get("ref") in passed:
        fixed = ("ref", "title", "criteria", "archived")
        message = _("Its gate is passed, so this can no longer change.")
        return {name: message for name in fixed if values[name] != before[name]}
    if passed and not values["archived"]:
        last, ref = passed[-1], values["ref"]
        if (natural_key(ref), ref) < (natural_key(last), last):
            return {"ref": _("It must come after phase %s, whose gate is passed.") % last}
    return {}


def written_once(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    return {"": _("This can never be changed.")} if before else {}


PHASES = Kind(
    name="phases",
    model=Phase,
    prefix="P",
    summary=("title",),
    settle=_keep_what_is_passed,
    fields=[
        Ref("ref", width=5, headers=headers.REF),
        Text("title", required=True, width=18, headers=("Etapa", "Fáze", *headers.TITLE)),
        Choice("state", derived=True, width=11, tones=PHASE_TONES),
        Choices("criteria", choices=dict(Deferrable.choices), width=16),
        Prose("description", width=16, headers=headers.DESCRIPTION),
    ],
)

GATES = Kind(
    name="gates",
    model=Gate,
    listed=False,
    prefix="G-",
    settle=written_once,
    told=("phase", "outcome", "comment", "conditions"),
    fields=[
        Ref("ref"),
        Link("phase", to="phases"),
        Choice("outcome", tones={"pass": "green", "pass-with-conditions": "amber", "fail": "red"}),
        *(Prose(name) for name in ("comment", "conditions")),
        *(Text(name) for name in ("by", "at", "basis")),
        Structure("findings"),
    ],
)
