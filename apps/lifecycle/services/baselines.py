"""Naming a position in a project's history."""

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import TEAM, Actor
from apps.core.changes import Change, changing
from apps.core.errors import Invalid, Problem
from apps.core.models import Project
from apps.lifecycle.kinds import BASELINES
from apps.lifecycle.models import Baseline
from apps.phases.models import Gate

# Begins the name of a gate's baseline, and of no other. Stored, so never translated.
GATE = "Gate "


def create_baseline(project: Project, actor: Actor, name: str) -> Baseline:
    with changing(project, actor, TEAM) as change:
        try:
            name = BASELINES.field("ref").clean(name)
        except ValueError as error:
            raise Invalid([Problem("name", str(error))]) from None
        if not name:
            raise Invalid([Problem("name", _("This is required."))])
        if name.casefold().startswith(GATE.casefold()):
            message = _("Only a signed gate makes a baseline whose name begins with “Gate”.")
            raise Invalid([Problem("name", message)])
        if name.casefold() in _taken(project):
            raise Invalid([Problem("name", _("There is already a baseline “%s”.") % name)])
        id = _stage(change, name, None)
    return Baseline.objects.get(id=id)


def baseline_gate(project: Project, actor: Actor, gate: Gate) -> None:
    with changing(project, actor, TEAM) as change:
        _stage(change, f"{GATE}{gate.phase.ref[:150]} ({gate.ref})", gate)


def _taken(project: Project) -> set[str]:
    return {name.casefold() for name in BASELINES.of(project).values_list("ref", flat=True)}


def _stage(change: Change, name: str, gate: Gate | None) -> str:
    values = {
        "ref": name,
        "shows": change.project.head_position,
        "hash": change.project.head_hash,
        "by": change.actor.name,
        "at": timezone.now().isoformat(timespec="seconds"),
        "gate": gate,
    }
    return str(change.create(BASELINES, values).id)
