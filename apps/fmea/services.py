from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.changes import Change, changing
from apps.core.errors import Conflict
from apps.core.models import Project
from apps.fmea import scales
from apps.fmea.kinds import SCALES, definition_in


def stage_scales(change: Change, definition: Mapping[str, Any]) -> None:
    if stored := change.find(SCALES, scales.REF):
        change.update(stored, {"definition": definition})
    else:
        change.create(SCALES, {"ref": scales.REF, "definition": definition})


def set_scales(project: Project, actor: Actor, given: Mapping[str, Any], seen: int) -> None:
    """`seen` is the revision that the user edited; the usual scales are revision 0."""
    with changing(project, actor) as change:
        stored = change.find(SCALES, scales.REF)
        if seen != (stored.record.revision if stored else 0):
            raise Conflict(_("Someone else has changed the scales since you loaded them."))
        stage_scales(change, {**definition_in(change), **given})
