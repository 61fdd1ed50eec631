"""Rounds, as the team and the customer see them. These pages show only what was sent."""

from contextlib import suppress
from io import BytesIO
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.cbc import queries, workbooks
from apps.cbc.kinds import LINES, MEANING_TONES, ROUNDS
from apps.cbc.lines import unsent_lines
from apps.cbc.models import Line, Round
from apps.cbc.services import rounds as services
from apps.cbc.services.rounds import Reply
from apps.core import files
from apps.core.access import CUSTOMERS, EDITORS, MEMBERS, READERS
from apps.core.errors import Refused
from apps.core.visits import Visit, project_view
from apps.records.rich import picture_response
from apps.requirements.kinds import SOURCES
from apps.requirements.models import Compliance
from apps.requirements.wording import wording_markup

LINES_ON_A_PAGE = 200
_SHOWN: dict[str, dict[str, Any]] = {
    "waiting": {"response": "", "answer__isnull": False},
    "accepted": {"response": "accept"},
    "rejected": {"response": "reject"},
}


@project_view(get=MEMBERS, post=EDITORS)
def rounds(request: HttpRequest, visit: Visit) -> HttpResponse:
    project, refusal = visit.project, None
    if request.method == "POST":
        try:
            note, number = request.POST.get("note", ""), request.POST.get("number", "")
            sent = services.send(project, visit.actor, note, number)
        except Refused as error:
            refusal = error
        else:
            messages.success(
                request, _("Round %s is frozen, and the customer can see it.") % sent.ref
            )
            return redirect(sent)
    context: dict[str, Any] = {"rounds": queries.rounds_with_tallies(project), "refusal": refusal}
    if visit.can_edit:
        context |= {
            "clauses": queries.clauses(project).count(),
            "typed_in": queries.clauses(project).filter(source=None)[:20],
            "unfit": services.unfit_to_send(project)[:20],
            "unanswered": queries.clauses(project).filter(compliance=Compliance.UNANSWERED).count(),
            "unsupported": queries.unsupported(project).count(),
            "has_customer": project.members.filter(role__in=CUSTOMERS).exists(),
        }
    return render(request, "cbc/rounds.html", context, status=refusal.status if refusal else 200)


def _replies(request: HttpRequest) -> dict[UUID, Reply]:
    """Those that differ from what the page showed, so that a colleague's are left alone."""
    replies = {}
    for name in request.POST.getlist("line"):
        response, comment, was, said = (
            request.POST.get(f"{field}-{name}", "")
            for field in ("response", "reply", "was", "said")
        )
        if (response, comment.split()) != (was, said.split()):
            with suppress(ValueError):
                replies[UUID(name)] = Reply(response, comment, seen=Reply(was, said))
    return replies


@project_view(get=MEMBERS, post=CUSTOMERS)
def round(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    found = get_object_or_404(queries.rounds_with_tallies(visit.project), id=id)
    replies, refusal = _replies(request), None
    if request.method == "POST":
        try:
            count = services.respond(visit.actor, found, replies, request.POST.get("password", ""))
        except Refused as error:
            refusal = error
        else:
            done = ngettext("%d response is recorded.", "%d responses are recorded.", count)
            messages.success(request, done % count)
            return redirect(request.get_full_path())
    lines = queries.lines_of(found).filter(**_SHOWN.get(request.GET.get("show", ""), {}))
    page = Paginator(lines.select_related("answer"), LINES_ON_A_PAGE).get_page(
        request.GET.get("page")
    )
    rows = [
        {
            "line": one.line,
            "changes": one.changes,
            "earlier": one.earlier,
            "revising": one.line.id in replies,
            "wording": wording_markup(visit.project, one.line, f"rounds/{id}/lines/{one.line.id}/"),
            "tone": MEANING_TONES.get(one.line.meaning, ""),
            "typed": replies.get(one.line.id) or Reply(one.line.response, one.line.reply),
        }
        for one in queries.compared_with_earlier(found, list(page))
    ]
    context = {
        "round": found,
        "page": page,
        "rows": rows,
        "refusal": refusal,
        "responding": visit.role in CUSTOMERS and not found.closed,
        "workbooks": queries.customers_workbooks(visit.project) if visit.can_read else [],
    }
    return render(request, "cbc/round.html", context, status=refusal.status if refusal else 200)


def workbook_of(visit: Visit, id: UUID | None, source: UUID | None = None) -> FileResponse:
    """Of a round, or without one of the answers as they stand; in our layout or a source's."""
    sent: Round | None = get_object_or_404(ROUNDS.of(visit.project), id=id) if id else None
    lines = list(queries.lines_of(sent)) if sent else unsent_lines(visit.project)
    ending = f"round-{sent.ref}" if sent else "working-copy"
    if source is None:
        name = f"{visit.project.key}-compliance-matrix-{ending}.xlsx"
        data = workbooks.matrix_workbook(lines, sent)
    else:
        document = get_object_or_404(SOURCES.live(visit.project), id=source)
        if document not in queries.customers_workbooks(visit.project):
            raise Refused(_("Answers can be written only into an xlsx or xlsm file."))
        stem, _dot, suffix = document.file["name"].rpartition(".")
        name, data = f"{stem}-{ending}.{suffix}", workbooks.answered_workbook(document, lines, sent)
    return FileResponse(BytesIO(data), as_attachment=True, filename=name)


@project_view(get=MEMBERS)
def round_workbook(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponseBase:
    return workbook_of(visit, id)


# Not for the customer: the stored file may be newer than the round, or hold our own columns.
@project_view(get=READERS)
def team_workbook(
    request: HttpRequest, visit: Visit, id: UUID | None = None, source: UUID | None = None
) -> HttpResponseBase:
    return workbook_of(visit, id, source)


def _line(visit: Visit, id: UUID, line: UUID) -> Line:
    found: Line = get_object_or_404(LINES.of(visit.project), round=id, id=line)
    return found


@project_view(get=MEMBERS)
def returned_file(request: HttpRequest, visit: Visit, id: UUID, line: UUID) -> HttpResponseBase:
    if not (stored := _line(visit, id, line).file):
        raise Http404
    return files.download(stored)


@project_view(get=MEMBERS)
def picture(
    request: HttpRequest, visit: Visit, id: UUID, line: UUID, sha256: str
) -> HttpResponseBase:
    return picture_response(_line(visit, id, line), sha256)
