from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.breakdown.models import Item
from apps.core.models import Record
from apps.hazards.models import Hazard, Measure


class Standing(models.TextChoices):
    OVER = "over", _("Over the limit")
    WITHIN = "within", _("Within")
    NO_LIMIT = "no-limit", _("No limit set")
    UNRATED = "unrated", _("Unrated")


class Scales(Record):
    """The project's scales and limit, once they differ from the usual. See `scales`."""

    definition = models.JSONField(default=dict)

    class Meta(Record.Meta):
        verbose_name = _("FMEA scales")


class ItemRate(Record):
    """Not a field of the item, which is in the basis of every requirement that names it."""

    item = models.ForeignKey(
        Item, models.PROTECT, related_name="rates", verbose_name=_("system item")
    )
    rate = models.FloatField(
        _("failure rate"), null=True, help_text=_("Of one piece, without that of its parts.")
    )
    unit = models.CharField(_("rate unit"), max_length=10, blank=True)
    source = models.TextField(
        _("rate source"), blank=True, help_text=_("Where an assessor can check it.")
    )

    class Meta(Record.Meta):
        verbose_name = _("item rate")
        verbose_name_plural = _("item rates")


def _whole(label: Any) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(label, null=True)


class FailureMode(Record):
    item = models.ForeignKey(
        Item, models.PROTECT, null=True, related_name="+", verbose_name=_("system item")
    )
    function = models.TextField(_("function"), blank=True)
    mode = models.TextField(_("failure mode"))
    cause = models.TextField(_("cause"), blank=True)
    local_effect = models.TextField(_("local effect"), blank=True)
    system_effect = models.TextField(_("system effect"), blank=True)
    hazard = models.ForeignKey(
        Hazard, models.PROTECT, null=True, related_name="+", verbose_name=_("hazard")
    )
    detected_by = models.TextField(_("detected by"), blank=True)
    measures = models.ManyToManyField(Measure, related_name="modes", verbose_name=_("measures"))

    severity = _whole(_("severity"))
    occurrence = _whole(_("occurrence"))
    detection = _whole(_("detection"))
    severity_after = _whole(_("severity after"))
    occurrence_after = _whole(_("occurrence after"))
    detection_after = _whole(_("detection after"))

    share = models.FloatField(
        _("share"), null=True, help_text=_("Of the item's failures, such as 25 %.")
    )
    category = models.CharField(
        _("failure category"), max_length=200, blank=True, help_text=_("As requirements name it.")
    )
    repair_time = models.FloatField(_("repair time (h)"), null=True)
    repair_cost = models.FloatField(_("repair cost"), null=True)

    rpn = _whole(_("RPN"))
    rpn_after = _whole(_("RPN after"))
    standing = models.CharField(_("risk"), max_length=10, choices=Standing, blank=True)
    criticality = models.FloatField(_("criticality"), null=True)
    criticality_unit = models.CharField(_("criticality unit"), max_length=10, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("failure mode")
        verbose_name_plural = _("failure modes")
