from datetime import datetime

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record, live_index
from apps.evidence.models import Evidence
from apps.phases.models import Gate, Phase


class Validation(models.TextChoices):
    """The states of a review, in the words of a plan."""

    DRAFT = "draft", _("Open")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    APPROVED = "approved", _("Validated")
    STALE = "stale", _("Stale")


class Timing(models.TextChoices):
    LATER = "later", _("Not yet due")
    DUE = "due", _("Due")
    OVERDUE = "overdue", _("Overdue")
    CONDITION = "condition", _("Gate condition")


class Activity(Record):
    title = models.TextField(_("activity"))
    phase = models.ForeignKey(
        Phase, models.PROTECT, null=True, related_name="+", verbose_name=_("phase")
    )
    owner = models.CharField(
        _("responsible person"),
        max_length=200,
        blank=True,
        help_text=_("An account or a full name puts it on that person's list of work."),
    )
    due = models.DateField(_("due"), null=True)
    deliverable = models.CharField(_("expected deliverable"), max_length=1000, blank=True)
    document = models.ForeignKey(
        Evidence,
        models.PROTECT,
        null=True,
        related_name="+",
        verbose_name=_("document"),
        help_text=_("From the evidence register."),
    )
    done = models.DateField(_("done on"), null=True)
    # The ref of the gate decision that set it as a condition.
    gate = models.CharField(_("condition of gate decision"), max_length=200, blank=True)

    state = models.CharField(_("validation"), max_length=10, choices=Validation, blank=True)
    # Empty once it is validated.
    timing = models.CharField(_("timing"), max_length=10, choices=Timing, blank=True)
    validated_by = models.CharField(_("validated by"), max_length=400, blank=True)
    basis = models.CharField(_("basis"), max_length=64, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("activity")
        verbose_name_plural = _("activities")
        indexes = [*Record.Meta.indexes, live_index("activity_timing", "timing")]


class Responsibility(Record):
    title = models.CharField(_("role"), max_length=300)
    person = models.CharField(_("person"), max_length=200, blank=True)
    organisation = models.CharField(_("organisation"), max_length=300, blank=True)
    duties = models.TextField(_("responsibilities"), blank=True)
    competence = models.TextField(_("competence and independence"), blank=True)

    class Meta(Record.Meta):
        verbose_name = _("role")
        verbose_name_plural = _("roles")


class Outline(Record):
    """The chapters of the project's safety case, and the template that gave them."""

    template = models.CharField(_("template"), max_length=100, blank=True)
    # {"chapters": [{"key", "title"}]}
    content = models.JSONField(_("chapters"), default=dict)

    class Meta(Record.Meta):
        verbose_name = _("report outline")


class Baseline(Record):
    """A named position in the project's history. Its ref is its name."""

    shows = models.PositiveBigIntegerField(_("history position"), null=True)
    hash = models.CharField(_("history hash"), max_length=64)
    by = models.CharField(_("by"), max_length=400)
    # ISO 8601 in UTC.
    at = models.CharField(_("at"), max_length=32)
    gate = models.ForeignKey(
        Gate, models.PROTECT, null=True, related_name="+", verbose_name=_("gate decision")
    )

    class Meta(Record.Meta):
        verbose_name = _("baseline")

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.at)
