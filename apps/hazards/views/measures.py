"""A hazard's measures, their safety requirements, and decomposing those."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import EDITORS
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Refused
from apps.core.visits import Visit, back, project_view
from apps.hazards.kinds import HAZARDS, MEASURES
from apps.hazards.services import specifying
from apps.hazards.tables import MeasureForm
from apps.records.views.grid import posted_ids
from apps.records.views.record import form_page
from apps.requirements.kinds import REQUIREMENTS
from ramscase.methods.integrity import DECOMPOSITIONS


@project_view(get=EDITORS, post=EDITORS)
def add(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    hazard = get_object_or_404(HAZARDS.of(visit.project), id=id)
    form = MeasureForm(request, visit.project, MEASURES)

    def stage(change: Change) -> Draft:
        return specifying.relink(change, hazard, add=[form.stage(change).id])

    title, cancel = _("New measure for %s") % hazard.ref, HAZARDS.url(visit.project, id)
    return form_page(request, visit, [form], stage, title, cancel, lead=hazard.title)


@project_view(post=EDITORS)
def link(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    """Links the measure whose ref was typed, or unlinks one by its ID."""
    hazard = get_object_or_404(HAZARDS.of(visit.project), id=id)
    with changing(visit.project, visit.actor) as change:
        if "id" in request.POST:
            specifying.relink(change, hazard, remove=posted_ids(request))
        elif measure := change.find(
            MEASURES, MEASURES.field("ref").clean(request.POST.get("measure", "")[:200])
        ):
            specifying.relink(change, hazard, add=[measure.id])
        else:
            raise Refused(_("There is no measure with this ID. Pick one from the list, or add it."))
    return redirect(HAZARDS.url(visit.project, id) + "#measures")


@project_view(post=EDITORS)
def specify(request: HttpRequest, visit: Visit) -> HttpResponse:
    made = specifying.make_requirements(visit.project, visit.actor, posted_ids(request))
    if made:
        refs = ", ".join(draft.ref for draft in made[:10]) + (" …" if made[10:] else "")
        messages.success(request, _("Now in the evidence table, awaiting claims: %s") % refs)
    else:
        messages.info(request, _("These measures have their safety requirements already."))
    return redirect(back(request, reverse("grid", args=[visit.project.key, MEASURES.name])))


@project_view(get=EDITORS, post=EDITORS)
def decompose(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    whole, posted = get_object_or_404(REQUIREMENTS.of(visit.project), id=id), request.POST
    typed = {name: posted.get(name, "") for name in ("pair", "first", "second", "revision")}
    typed["independence"] = posted.get("independence", whole.independence)
    problems, status = [], 200
    if request.method == "POST":
        levels = typed["pair"].partition("+")[::2]
        parts = list(zip((typed["first"], typed["second"]), levels, strict=True))
        seen = int(typed["revision"][:9]) if typed["revision"].isdecimal() else 0
        try:
            specifying.decompose(visit.actor, whole, seen, parts, typed["independence"])
        except Invalid as invalid:
            problems, status = [problem.message for problem in invalid.problems], invalid.status
        except Refused as refusal:
            problems, status = [str(refusal)], refusal.status if typed["revision"] else 400
        else:
            messages.success(request, _("Decomposed. Both parts are in the evidence table."))
            return redirect(REQUIREMENTS.url(visit.project, id))
    pairs = ["+".join(pair) for pair in DECOMPOSITIONS.get(whole.integrity_level, ())]
    context = {"whole": whole, "pairs": pairs, "typed": typed, "problems": problems}
    return render(request, "hazards/decompose.html", context, status=status)
