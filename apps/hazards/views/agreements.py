"""A receiver's agreement to a transferred hazard or an application condition."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.core.access import EDITORS, READERS
from apps.core.errors import Forbidden, Refused
from apps.core.kinds import Kind
from apps.core.visits import Visit, project_view
from apps.hazards.kinds import AGREEMENTS, CONDITIONS, HAZARDS
from apps.hazards.services import closing
from apps.records.forms import RecordForm
from apps.records.views.record import file_of


class AgreementForm(RecordForm):
    has_own_columns = False
    sections = [
        (_("Who agreed for the receiver"), ["given_by", "given_on"]),
        (_("Upload their agreement, or say where it is kept"), ["file", "reference"]),
    ]


@project_view(get=EDITORS, post=EDITORS)
def agree(request: HttpRequest, visit: Visit, id: UUID, kind: Kind) -> HttpResponse:
    subject = get_object_or_404(kind.of(visit.project), id=id)
    form, status = AgreementForm(request, visit.project, AGREEMENTS), 200
    page = kind.url(visit.project, id)
    if request.method == "POST":
        try:
            form.store_upload()
            # The subject's page puts its terms in the address: those are what the user has read.
            closing.record_agreement(
                visit.actor, subject, request.GET.get("terms", ""), form.given()
            )
        except Forbidden:
            raise
        except Refused as refusal:
            form.explain(refusal)
            status = refusal.status
        else:
            messages.success(request, _("The agreement is recorded."))
            return redirect(page)
    names = {"receiver": subject.receiver or _("the receiver"), "ref": subject.ref}
    context: dict[str, Any] = {
        "title": _("Record that %(receiver)s takes over %(ref)s") % names,
        **{"lead": subject.title, "forms": [form], "cancel": page, "refused": status != 200},
    }
    return render(request, "records/form.html", context, status=status)


@project_view(post=EDITORS)
def withdraw(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    agreement = get_object_or_404(AGREEMENTS.of(visit.project), id=id)
    closing.withdraw_agreement(visit.actor, agreement)
    messages.success(request, _("The agreement is withdrawn."))
    kind = HAZARDS if agreement.hazard_id else CONDITIONS
    return redirect(kind.url(visit.project, agreement.hazard_id or agreement.condition_id))


@project_view(get=READERS)
def document(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponseBase:
    return file_of(visit, AGREEMENTS, id, None)
