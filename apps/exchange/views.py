from dataclasses import asdict, replace
from io import BytesIO
from uuid import UUID

from django.contrib import messages
from django.core.files.base import ContentFile
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.core.access import EDITORS, READERS
from apps.core.errors import Refused
from apps.core.visits import Visit, project_view
from apps.exchange import presenting, services
from apps.exchange.examples import example_workbook
from apps.exchange.exporting import export_file
from apps.exchange.hooks import more_formats
from apps.exchange.models import Upload
from apps.exchange.options import Options
from apps.exchange.tasks import IMPORT, PREVIEW
from apps.jobs.models import UNFINISHED
from apps.jobs.services import enqueue
from apps.records.queries import Selection
from apps.records.tables import all_tables, table_or_404

# More rows than this are written by the worker.
INLINE_ROWS = 1000
# And for more than this, it stages the preview too.
INLINE_PREVIEW_ROWS = 5000


@project_view(get=EDITORS, post=EDITORS)
def upload(request: HttpRequest, visit: Visit, name: str) -> HttpResponse:
    table, refusal, pasted = table_or_404(name), None, request.POST.get("pasted", "")
    if request.method == "POST":
        try:
            file = request.FILES.get("file") or ContentFile(pasted.encode(), "pasted.tsv")
            if "file" not in request.FILES and not pasted.strip():
                raise Refused(_("Choose a file, or paste cells."))
            options = Options(
                pasted="file" not in request.FILES,
                document=request.GET.get("document") or None,
                renumber=True,
            )
            received, _reading = services.receive(visit.project, visit.actor, table, file, options)
            return redirect("import-preview", visit.project.key, received.id)
        except Refused as error:
            refusal = error
    context = {
        "table": table,
        "tables": [one for one in all_tables().values() if one.takes_rows],
        "columns": [c for c in table.columns(visit.project) if c.field.writable and not c.own],
        "formats": ", ".join(["xlsx, xlsm, xls, ods, csv, tsv", *more_formats(table)]),
        "revises": request.GET.get("document"),
        "refusal": refusal,
        "pasted": pasted,
    }
    return render(request, "exchange/upload.html", context, status=400 if refusal else 200)


@project_view(get=EDITORS, post=EDITORS)
def preview(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    found = get_object_or_404(visit.project.uploads, id=id)
    table = table_or_404(found.table)
    if found.imported:
        messages.info(request, _("This upload has been imported already."))
        return redirect(table.url(visit.project))
    try:
        if request.method == "POST":
            return _posted(request, visit, found)
        context: dict[str, object] = {"table": table, "upload": found}
        if found.size <= INLINE_PREVIEW_ROWS:
            context |= presenting.preview_context(found, visit.actor, services.reading_of(found))
        elif found.preview:
            context["drawn"] = mark_safe(found.preview)
        else:
            jobs = visit.project.jobs.filter(subject=str(id), state__in=UNFINISHED)
            return redirect(jobs.first() or enqueue(visit.project, visit.actor, PREVIEW, str(id)))
    except Refused as refusal:
        messages.error(request, str(refusal))
        plain = asdict(Options(pasted=found.options.get("pasted", False), renumber=True))
        if found.options == plain:
            return redirect("import", visit.project.key, table.name)
        found.options, found.preview = plain, ""
        found.save(update_fields=["options", "preview"])
        return redirect(request.path)
    return render(request, "exchange/preview.html", context)


def _posted(request: HttpRequest, visit: Visit, found: Upload) -> HttpResponse:
    before, reading = Options(**found.options), services.reading_of(found, whole=False)
    options = presenting.corrected(before, reading, request.POST)
    # What is imported is always what was last previewed; only its name can be typed meanwhile.
    previewed = replace(options, title=before.title, issue=before.issue) == before
    found.fingerprint = request.POST.get("confirm", "")[:64] if previewed else ""
    found.options, found.preview = asdict(options), ""
    if options.sheets:
        found.size = sum(len(s.rows) for s in reading.workbook.sheets if s.name in options.sheets)
    found.save(update_fields=["options", "fingerprint", "preview", "size"])
    if not found.fingerprint:
        return redirect(request.path)
    if found.size > INLINE_ROWS:
        return redirect(enqueue(visit.project, visit.actor, IMPORT, str(found.id)))
    try:
        plan = services.apply(found, visit.actor, services.reading_of(found))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(request.path)
    messages.success(request, _("Imported: %s") % services.describe_outcome(plan))
    return redirect(table_or_404(found.table).url(visit.project))


def exported(visit: Visit, name: str, format: str, query: QueryDict) -> FileResponse:
    file = export_file(Selection(table_or_404(name), visit.project, query), format)
    filename = f"{visit.project.key}-{name}.{file.suffix}"
    return FileResponse(BytesIO(file.data), as_attachment=True, filename=filename)


@project_view(get=READERS)
def download(request: HttpRequest, visit: Visit, name: str, format: str) -> HttpResponseBase:
    return exported(visit, name, format, request.GET)


@project_view(get=EDITORS)
def example(request: HttpRequest, visit: Visit, name: str) -> HttpResponseBase:
    data = example_workbook(table_or_404(name), visit.project)
    return FileResponse(BytesIO(data), as_attachment=True, filename=f"example-{name}.xlsx")
