"""Choosing and calibrating the risk scheme."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.core.access import EDITORS, READERS
from apps.core.drafts import Outdated
from apps.core.errors import Invalid
from apps.core.visits import Visit, project_view
from apps.hazards import scheme_form
from apps.hazards.definitions import values_in_use
from apps.hazards.ratings import scheme_of_project
from apps.hazards.services.calibrating import WouldReopen, calibrate
from ramscase.methods.schemes import TITLES, usual_definition


def _agreed(request: HttpRequest) -> set[UUID]:
    with suppress(ValueError):
        if request.POST.get("do") == "confirm":
            return set(map(UUID, request.POST.get("reopen", "").split()))
    return set()


@project_view(get=READERS, post=EDITORS)
def scheme(request: HttpRequest, visit: Visit) -> HttpResponse:
    project, posted = visit.project, request.POST
    stored, in_use = scheme_of_project(project), values_in_use(project)
    draft, seen, status = stored.definition, stored.revision, 200
    context: dict[str, Any] = {}
    if request.method == "POST":
        draft, action = scheme_form.read_form(posted), posted.get("do", "")
        seen = int(text[:9]) if (text := posted.get("revision", "")).isdecimal() else 0
        if action in ("save", "confirm"):
            definition = scheme_form.with_readable_keys(draft, in_use)
            try:
                moves = calibrate(project, visit.actor, definition, seen, _agreed(request))
            except WouldReopen as warning:
                context = {"moves": warning.moves, "reopened": warning.reopened}
            except Invalid as invalid:
                lines = [line for one in invalid.problems for line in one.message.split("\n")]
                context, status = {"problems": lines}, invalid.status
            except Outdated as outdated:
                context, status = {"outdated": True}, outdated.status
            else:
                done = _("Saved. Hazards whose class or state changed: %d.") % len(moves)
                messages.success(request, done if moves else _("Saved."))
                return redirect("risk-scheme", project.key)
        elif action:
            scheme_form.rearrange(draft, action)
        elif (type := posted.get("pick", "")) in TITLES and type != draft["type"]:
            draft = (
                stored.definition if type == stored.definition["type"] else usual_definition(type)
            )
    context |= scheme_form.form_context(draft, in_use)
    context |= {"revision": seen, "unsaved": draft != stored.definition}
    return render(request, "hazards/scheme.html", context, status=status)
