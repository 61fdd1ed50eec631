from dataclasses import asdict
from io import BytesIO
from uuid import UUID

from django.contrib import messages
from django.core.files.base import ContentFile
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.core.access import EDITORS, READERS
from apps.core.errors import Refused
from apps.core.visits import Visit, project_view
from apps.exchange import presenting, services
from apps.exchange.examples import example_workbook
from apps.exchange.exporting import export
from apps.exchange.models import Upload
from apps.exchange.options import Options
from apps.exchange.reading import Reading
from apps.exchange.tasks import IMPORT
from apps.jobs.services import enqueue
from apps.records.queries import Selection
from apps.records.tables import all_tables, table_or_404

# More rows than this are written by the worker.
INLINE_ROWS = 1000


@project_view(get=EDITORS, post=EDITORS)
def upload(request: HttpRequest, visit: Visit, name: str) -> HttpResponse:
    table, refusal, pasted = table_or_404(name), None, request.POST.get("pasted", "")
    if request.method == "POST":
        try:
            file = request.FILES.get("file") or ContentFile(pasted.encode(), "pasted.tsv")
            if "file" not in request.FILES and not pasted.strip():
                raise Refused(_("Choose a file, or paste cells."))
            received = services.receive(visit.project, visit.actor, table, file, Options())
            return redirect("import-preview", visit.project.key, received.id)
        except Refused as error:
            refusal = error
    context = {
        "table": table,
        "tables": [one for one in all_tables().values() if one.takes_rows],
        "columns": [c for c in table.columns(visit.project) if c.field.writable and not c.own],
        "formats": "xlsx, xlsm, xls, ods, csv, tsv",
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
        reading = services.reading_of(found)
    except Refused as refusal:
        messages.error(request, str(refusal))
        if found.options == asdict(Options()):
            return redirect("import", visit.project.key, table.name)
        found.options = asdict(Options())
        found.save(update_fields=["options"])
        return redirect(request.path)
    if request.method == "POST":
        return _posted(request, visit, found, reading)
    context = presenting.plan_context(services.preview(found, visit.actor, reading)) | {
        "table": table,
        "upload": found,
        "reading": reading,
        "shapes": presenting.shapes_of(reading),
        "targets": presenting.targets_of(reading),
        "encodings": presenting.ENCODINGS,
    }
    return render(request, "exchange/preview.html", context)


def _posted(request: HttpRequest, visit: Visit, found: Upload, reading: Reading) -> HttpResponse:
    options = asdict(presenting.corrected(Options(**found.options), reading, request.POST))
    # What is imported is always what was last previewed.
    confirmed = request.POST.get("confirm", "")[:64] if options == found.options else ""
    found.options, found.fingerprint = options, confirmed
    found.save(update_fields=["options", "fingerprint"])
    if not confirmed:
        return redirect(request.path)
    if len(reading.rows) > INLINE_ROWS:
        return redirect(enqueue(visit.project, visit.actor, IMPORT, str(found.id)))
    try:
        plan = services.apply(found, visit.actor, reading)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(request.path)
    messages.success(request, _("Imported: %s") % services.describe_outcome(plan))
    return redirect(table_or_404(found.table).url(visit.project))


def exported(visit: Visit, name: str, format: str, query: QueryDict) -> FileResponse:
    data = export(Selection(table_or_404(name), visit.project, query), format)
    filename = f"{visit.project.key}-{name}.{format}"
    return FileResponse(BytesIO(data), as_attachment=True, filename=filename)


@project_view(get=READERS)
def download(request: HttpRequest, visit: Visit, name: str, format: str) -> HttpResponseBase:
    return exported(visit, name, format, request.GET)


@project_view(get=EDITORS)
def example(request: HttpRequest, visit: Visit, name: str) -> HttpResponseBase:
    data = example_workbook(table_or_404(name), visit.project)
    return FileResponse(BytesIO(data), as_attachment=True, filename=f"example-{name}.xlsx")
