from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record


class Report(Record):
    """A PDF or workbook as it was made. It is never made again."""

    # Its name among the documents. Empty for a dependability case from before there were others.
    document = models.CharField(_("document"), max_length=50, blank=True)
    round = models.CharField(_("round"), max_length=200, blank=True)
    title = models.CharField(_("title"), max_length=200)
    file = models.JSONField(_("file"), default=dict)
    draft = models.BooleanField(_("draft"), default=False)
    made_by = models.CharField(_("made by"), max_length=400)
    made_at = models.CharField(_("made"), max_length=40)
    # The last history entry that it shows.
    shows = models.PositiveBigIntegerField(_("history position"), null=True)
    shared = models.BooleanField(_("shared with the customer"), default=False)

    class Meta(Record.Meta):
        verbose_name = _("report")
