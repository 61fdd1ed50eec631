"""Giving a project the phases, plan and outline of a template."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core.access import MANAGERS, Actor
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Refused
from apps.core.models import Project
from apps.core.services import template_named
from apps.hazards.kinds import HAZARDS, SCHEMES
from apps.hazards.ratings import RATINGS, SCHEME
from apps.lifecycle.catalogue import catalogue
from apps.lifecycle.kinds import ACTIVITIES, OUTLINES, RESPONSIBILITIES
from apps.lifecycle.queries import OUTLINE
from apps.phases.kinds import PHASES
from apps.phases.models import PASSED
from ramscase.methods.schemes import TITLES, usual_definition


def adopt(project: Project, actor: Actor, name: str) -> list[str]:
    """Gives what the user should know of parts that were left out."""
    with changing(project, actor, MANAGERS) as change:
        return template_named(name).apply(change)


def apply(name: str, change: Change) -> list[str]:
    template = catalogue()[name]
    if "outline" in template and change.find(OUTLINES, OUTLINE):
        raise Refused(_("The project already has a template. Edit its phases and plan instead."))
    phases = _phases(change, template["phases"])
    for activity in template.get("activities", ()):
        change.create(ACTIVITIES, activity | {"phase": phases[activity["phase"]]})
    if not RESPONSIBILITIES.live(change.project).exists():
        for role in template.get("roles", ()):
            change.create(RESPONSIBILITIES, role)
    if "outline" in template:
        content = {"chapters": template["outline"]}
        change.create(OUTLINES, {"ref": OUTLINE, "template": name, "content": content})
    return _scheme(change, template["scheme"]) if "scheme" in template else []


def _phases(change: Change, wanted: list[dict[str, Any]]) -> dict[str, Draft]:
    live = list(PHASES.live(change.project))
    if any(phase.state in PASSED for phase in live):
        raise Refused(_("A gate is already passed. Edit the later phases and the plan instead."))
    if live:
        if [phase.name for phase in live] != [f"{one['ref']} {one['title']}" for one in wanted]:
            raise Refused(_("The project has other phases. Archive them first."))
        return {phase.ref: change.of(phase) for phase in live}
    phases = {}
    for one in wanted:
        archived = change.find(PHASES, one["ref"])
        phases[one["ref"]] = (
            change.update(archived, PHASES.blanks | one) if archived else change.create(PHASES, one)
        )
    return phases


def _scheme(change: Change, type: str) -> list[str]:
    scheme, definition = change.find(SCHEMES, SCHEME), usual_definition(type)
    if scheme is None:
        change.create(SCHEMES, {"ref": SCHEME, "definition": definition})
    elif scheme.values["definition"]["type"] != type:
        rated = HAZARDS.of(change.project).exclude(**dict.fromkeys(RATINGS, "")).exists()
        if rated or scheme.record.revision > 1:
            message = _("The risk scheme is in use or calibrated, so it was not changed to %s.")
            return [message % TITLES[type]]
        change.update(scheme, {"definition": definition})
    return []
