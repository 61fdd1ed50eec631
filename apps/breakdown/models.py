from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record


class Item(Record):
    """A part of the system, down to a line-replaceable unit."""

    name = models.CharField(_("name"), max_length=300)
    code = models.CharField(
        _("code"),
        max_length=100,
        blank=True,
        help_text=_("Any designation, such as the letters of EN 15380."),
    )
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="children", verbose_name=_("part of")
    )
    quantity = models.PositiveIntegerField(
        _("quantity"), default=1, help_text=_("How many there are in one parent.")
    )
    description = models.TextField(_("description"), blank=True)

    class Meta(Record.Meta):
        verbose_name = _("system item")
        verbose_name_plural = _("system items")
