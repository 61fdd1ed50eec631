from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.breakdown.models import Item
from apps.core.models import Record


class Status(models.TextChoices):
    COMPUTING = "computing", _("Computing")
    CURRENT = "current", _("Current")
    FAILED = "failed", _("Failed")


class Analysis(Record):
    """A method with its inputs. The worker keeps its Result in step."""

    title = models.CharField(_("title"), max_length=300, blank=True)
    method = models.CharField(_("method"), max_length=50)
    inputs = models.JSONField(_("inputs"), default=dict)
    item = models.ForeignKey(
        Item, models.PROTECT, null=True, related_name="+", verbose_name=_("system item")
    )
    category = models.CharField(
        _("failure category"), max_length=200, blank=True, help_text=_("Empty for all failures.")
    )
    source = models.TextField(
        _("source of the inputs"),
        blank=True,
        help_text=_("Where an assessor can check them: a test log, a fleet report."),
    )

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.COMPUTING)
    # Empty unless current, so that an outdated number is shown nowhere.
    result = models.JSONField(_("result"), default=dict)

    class Meta(Record.Meta):
        verbose_name = _("calculation")
        verbose_name_plural = _("calculations")


class Result(Record):
    """A record of its own, so that the worker's writes never clash with an engineer's."""

    analysis = models.OneToOneField(Analysis, models.PROTECT, related_name="computed")
    method = models.CharField(max_length=50)
    method_version = models.CharField(_("method version"), max_length=20)
    inputs = models.JSONField(default=dict)
    values = models.JSONField(default=dict)
    # The values as labelled text, kept so that old revisions read as they did.
    shown = models.JSONField(default=dict)
    error = models.TextField(_("error"), blank=True)
    software = models.CharField(_("software"), max_length=200)

    class Meta(Record.Meta):
        verbose_name = _("result of calculation")
