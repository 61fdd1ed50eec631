from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.changes import locked
from apps.exchange import presenting, services
from apps.exchange.models import Upload
from apps.jobs.models import Job
from apps.jobs.services import finish, report_progress
from apps.jobs.types import JobType
from apps.records.tables import all_tables

IMPORT, PREVIEW = "import", "import-preview"


def _preview(job: Job) -> None:
    upload = Upload.objects.get(id=job.subject)
    report_progress(job, 0.1, _("Reading %s") % upload.file["name"])
    reading = services.reading_of(upload)
    report_progress(job, 0.4, _("Checking %d rows") % len(reading.rows))
    context = presenting.preview_context(upload, job.actor, reading)
    drawn = render_to_string("exchange/staged.html", context | {"project": job.project})
    with transaction.atomic():
        Upload.objects.filter(id=upload.id, options=upload.options).update(preview=drawn)
        url = reverse("import-preview", args=[job.project.key, upload.id])
        finish(job, url=url, message=_("The preview is ready. Nothing is imported yet."))


def _import(job: Job) -> None:
    upload = Upload.objects.get(id=job.subject)
    report_progress(job, 0.1, _("Reading %s") % upload.file["name"])
    reading = services.reading_of(upload)
    report_progress(job, 0.4, _("Writing %d rows") % len(reading.rows))
    with locked(job.project):
        plan = services.apply(upload, job.actor, reading)
        message = _("Imported: %s") % services.describe_outcome(plan)
        finish(job, url=all_tables()[upload.table].url(job.project), message=message)


JobType(name=IMPORT, title=gettext_lazy("Importing"), run=_import, heavy=True)
JobType(name=PREVIEW, title=gettext_lazy("Preparing the preview"), run=_preview, heavy=True)
