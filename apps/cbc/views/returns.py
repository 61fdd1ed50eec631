"""Recording a returned workbook: upload, check what it says, confirm."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.cbc.kinds import ROUNDS
from apps.cbc.returned import read_return
from apps.cbc.services.returns import Receipt, record_return
from apps.core import files
from apps.core.access import EDITORS
from apps.core.errors import Invalid, Refused
from apps.core.visits import Visit, project_view
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import parse_date


@project_view(get=EDITORS, post=EDITORS)
def record(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    round = get_object_or_404(ROUNDS.of(visit.project), id=id)
    # Signed, so that the second step can name only the file that the first one stored.
    signer = signing.Signer(salt=f"returned workbook {id}")
    sender = request.POST.get("received_from", "")
    day = request.POST.get("received_on", timezone.localdate().isoformat())
    context: dict[str, Any] = {"round": round, "sender": sender, "day": day}
    if request.method == "POST":
        try:
            if "file" in request.FILES:
                stored = files.store(request.FILES["file"])  # type: ignore[arg-type]
            else:
                stored = signer.unsign_object(request.POST.get("stored", ""))
            found = read_return(round, stored)
            context |= {"found": found, "file": stored, "stored": signer.sign_object(stored)}
            if "confirm" in request.POST and "file" not in request.FILES:
                ruling, seen = request.POST.get("conflicts", ""), request.POST.get("seen", "")
                receipt = Receipt(sender, parse_date(day), ruling, seen)
                count = record_return(visit.actor, round, stored, receipt)
                done = ngettext("%d response is recorded.", "%d responses are recorded.", count)
                messages.success(request, done % count)
                return redirect(round)
        except signing.BadSignature:
            context["errors"] = [_("Choose the workbook.")]
        except Invalid as invalid:
            context["errors"] = [problem.message for problem in invalid.problems]
        except (Refused, FormatError) as refusal:
            context["errors"] = [str(refusal)]
    return render(request, "cbc/return.html", context, status=400 if "errors" in context else 200)
