"""Giving a claim its evidence."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analyses.kinds import ANALYSES, INPUT
from apps.analyses.tables import AnalysisForm
from apps.core.access import EDITORS
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Refused
from apps.core.text import clean_text
from apps.core.visits import Visit, project_view
from apps.evidence import services
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.tables import EvidenceForm
from apps.records.forms import RecordForm
from apps.records.views.grid import posted_ids
from apps.records.views.record import form_page
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.spelled_targets import target_in
from apps.requirements.targets import describe_target, target_of
from ramscase.methods.catalogue import METHODS
from ramscase.methods.mtbf import MTBF
from ramscase.methods.verdicts import EXPOSURE_UNITS, RATE_UNITS


class TargetForm(RecordForm):
    sections = [
        (gettext_lazy("The requirement's target"), ["indicator", "value", "unit", "confidence"])
    ]
    has_own_columns = False


class CalculationEvidenceForm(RecordForm):
    sections = [(gettext_lazy("As evidence"), ["type", "source", "expires"])]
    has_own_columns = False


@project_view(get=EDITORS, post=EDITORS)
def add_evidence(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    claim = get_object_or_404(CLAIMS.of(visit.project), id=id)
    form = EvidenceForm(request, visit.project, EVIDENCE)

    def stage(change: Change) -> Draft:
        return services.relink(change, claim, add=[form.stage(change).id])

    title = _("New evidence for %s") % claim.ref
    cancel = CLAIMS.url(visit.project, id)
    return form_page(request, visit, [form], stage, title, cancel, lead=claim.statement)


@project_view(get=EDITORS, post=EDITORS)
def add_calculation(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    """One form for the calculation, its evidence record and, if it has none yet, the target."""
    project = visit.project
    claim = get_object_or_404(CLAIMS.of(project), id=id)
    requirement = claim.requirement
    read = {"indicator": "MTBF", "unit": "h"} | target_in(requirement.text)
    blank = {name: text for name, text in read.items() if not getattr(requirement, name)}
    target = TargetForm(
        request, project, REQUIREMENTS, requirement, prefix="target-", initial=blank
    )
    known = target.texts | blank
    method = METHODS.get(request.GET.get("method", ""), MTBF)
    unit = RATE_UNITS[known["unit"]][0] if known["unit"] in RATE_UNITS else known["unit"]
    names = {"method": method.name.upper(), "ref": requirement.ref}
    initial = {
        "title": _("%(method)s for requirement %(ref)s") % names,
        "item": requirement.item.ref if requirement.item else "",
        "category": requirement.category,
        f"{INPUT}confidence": known["confidence"],
        f"{INPUT}unit": unit if unit in EXPOSURE_UNITS else "h",
    }
    analysis = AnalysisForm(request, project, ANALYSES, initial=initial)
    evidence = CalculationEvidenceForm(
        request, project, EVIDENCE, prefix="evidence-", initial={"type": _("Direct")}
    )
    asks_target = "target-revision" in request.POST or target_of(vars(requirement)) is None

    def stage(change: Change) -> Draft:
        if asks_target:
            target.stage(change)
        calculation = analysis.stage(change)
        ref = "" if change.find(EVIDENCE, calculation.ref) else calculation.ref
        title = calculation.values["title"]
        piece = evidence.stage(change, ref=ref, title=title, analysis=calculation)
        return services.relink(change, claim, add=[piece.id])

    forms = [*([target] if asks_target else []), analysis, evidence]
    lead = f"{requirement.ref}: {describe_target(vars(requirement)) or requirement.text}"
    title = _("New calculation for %s") % claim.ref
    return form_page(request, visit, forms, stage, title, CLAIMS.url(project, id), lead=lead)


@project_view(post=EDITORS)
def link(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    claim = get_object_or_404(CLAIMS.of(visit.project), id=id)
    with changing(visit.project, visit.actor) as change:
        if "id" in request.POST:
            services.relink(change, claim, remove=posted_ids(request))
        else:
            ref = clean_text(request.POST.get("ref", ""))
            found = change.find(EVIDENCE, ref)
            if found is None:
                raise Refused(_("There is no evidence with the ID “%s”.") % ref)
            services.relink(change, claim, add=[found.id])
    messages.success(request, _("Saved."))
    return redirect(CLAIMS.url(visit.project, id))
