from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.breakdown.models import Item
from apps.core.models import Record, live_index
from apps.requirements.models import Level, Requirement


class Principle(models.TextChoices):
    CODE = "code-of-practice", _("Code of practice")
    REFERENCE = "reference-system", _("Reference system")
    EXPLICIT = "explicit-estimation", _("Explicit estimation")


class HazardState(models.TextChoices):
    OPEN = "open", _("Open")
    SUBMITTED = "submitted", _("Awaiting acceptance")
    RETURNED = "returned", _("Returned")
    REOPENED = "reopened", _("Reopened")
    TRANSFERRING = "transferring", _("Transfer not agreed")
    TRANSFERRED = "transferred", _("Transferred")
    CLOSED = "closed", _("Closed")


CONTROLLED = (HazardState.CLOSED, HazardState.TRANSFERRED)


class MeasureType(models.TextChoices):
    TECHNICAL = "technical", _("Technical")
    EXTERNAL = "external", _("External system")
    MAINTENANCE = "maintenance", _("Maintenance")
    ORGANISATIONAL = "organisational", _("Organisational or legal")


class Effect(models.TextChoices):
    PREVENTS = "prevents", _("Prevents it")
    MITIGATES = "mitigates", _("Limits the harm")


class Progress(models.TextChoices):
    PLANNED = "planned", _("Planned")
    STARTED = "started", _("In progress")
    DONE = "done", _("Implemented")


class Proof(models.TextChoices):
    NO_REQUIREMENT = "no-requirement", _("No requirement")
    UNPROVED = "unproved", _("Not approved")
    APPROVED = "approved", _("Approved")


class ConditionState(models.TextChoices):
    OPEN = "open", _("Not accepted")
    STALE = "stale", _("Changed since")
    ACCEPTED = "accepted", _("Accepted")


class Scheme(Record):
    """The project's one risk scheme. See `ramscase.methods.schemes`."""

    definition = models.JSONField(default=dict)

    class Meta(Record.Meta):
        verbose_name = _("risk scheme")


class Measure(Record):
    title = models.TextField(_("measure"))
    type = models.CharField(_("type"), max_length=20, choices=MeasureType, blank=True)
    effect = models.CharField(_("effect"), max_length=10, choices=Effect, blank=True)
    party = models.CharField(_("responsible party"), max_length=200, blank=True)
    due = models.DateField(_("due"), null=True)
    status = models.CharField(
        _("status"),
        max_length=10,
        choices=Progress,
        blank=True,
        help_text=_("How far the work is. Only an approved claim proves the measure."),
    )
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    requirement = models.ForeignKey(
        Requirement,
        models.PROTECT,
        null=True,
        related_name="+",
        verbose_name=_("safety requirement"),
    )

    proof = models.CharField(_("proof"), max_length=20, choices=Proof, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("measure")
        verbose_name_plural = _("measures")


def _rating(label: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=100, blank=True)


class Hazard(Record):
    title = models.TextField(_("hazard"))
    description = models.TextField(_("description"), blank=True)
    causes = models.TextField(_("causes"), blank=True, help_text=_("One on each line."))
    consequences = models.TextField(_("consequences"), blank=True, help_text=_("One on each line."))
    item = models.ForeignKey(
        Item, models.PROTECT, null=True, related_name="+", verbose_name=_("system item")
    )
    function = models.TextField(_("function"), blank=True)
    mode = models.CharField(_("operating mode"), max_length=1000, blank=True)
    task = models.TextField(
        _("task"),
        blank=True,
        help_text=_("The work in operation or maintenance that it arises in."),
    )
    origin = models.CharField(_("origin"), max_length=1000, blank=True)
    assumptions = models.TextField(_("assumptions"), blank=True)
    principles = models.JSONField(_("acceptance principles"), default=list)
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    due = models.DateField(_("due"), null=True)

    # Keys of the scheme's scales. Each type of scheme uses some of them.
    frequency = _rating(_("frequency"))
    severity = _rating(_("severity"))
    exposure = _rating(_("exposure"))
    controllability = _rating(_("controllability"))
    avoidance = _rating(_("avoidance"))
    people = _rating(_("people"))
    residual_frequency = _rating(_("residual frequency"))
    residual_severity = _rating(_("residual severity"))

    tolerable_rate = models.FloatField(_("tolerable rate per hour"), null=True)
    measures = models.ManyToManyField(Measure, related_name="hazards", verbose_name=_("measures"))
    justification = models.TextField(
        _("justification"),
        blank=True,
        help_text=_("Why the residual risk can be accepted, and why less is not practicable."),
    )
    receiver = models.CharField(
        _("transferred to"),
        max_length=300,
        blank=True,
        help_text=_("It stays open until their agreement is recorded."),
    )

    risk_class = models.CharField(_("initial risk"), max_length=100, blank=True)
    residual_class = models.CharField(_("residual risk"), max_length=100, blank=True)
    index = models.PositiveIntegerField(_("index"), null=True)
    integrity_level = models.CharField(
        _("integrity level"), max_length=4, choices=Level, blank=True
    )
    state = models.CharField(_("state"), max_length=20, choices=HazardState, blank=True)
    # As a claim's state: what the last decision and the present basis give.
    review = models.CharField(max_length=10, blank=True)
    decider = models.CharField(_("accepted by"), max_length=20, blank=True)
    basis = models.CharField(_("basis"), max_length=64, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("hazard")
        verbose_name_plural = _("hazards")
        indexes = [*Record.Meta.indexes, live_index("hazard_state", "state")]


class Condition(Record):
    """A safety-related application condition: something that another party must see to."""

    title = models.TextField(_("condition"))
    reason = models.TextField(_("reason"), blank=True)
    hazard = models.ForeignKey(
        Hazard, models.PROTECT, null=True, related_name="+", verbose_name=_("source hazard")
    )
    receiver = models.CharField(_("receiver"), max_length=300, blank=True)
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    due = models.DateField(_("due"), null=True)

    state = models.CharField(_("acceptance"), max_length=10, choices=ConditionState, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("application condition")
        verbose_name_plural = _("application conditions")
        indexes = [*Record.Meta.indexes, live_index("condition_state", "state")]


class Agreement(Record):
    """A receiver's word that they take over a hazard or a condition, as it then stood."""

    hazard = models.ForeignKey(Hazard, models.PROTECT, null=True, related_name="agreements")
    condition = models.ForeignKey(Condition, models.PROTECT, null=True, related_name="agreements")
    given_by = models.CharField(_("given by"), max_length=400)
    given_on = models.DateField(_("given on"), null=True)
    reference = models.CharField(_("reference"), max_length=1000, blank=True)
    file = models.JSONField(_("document"), default=dict)
    recorded_by = models.CharField(_("recorded by"), max_length=400)
    signed_revision = models.PositiveIntegerField(null=True)
    signed_digest = models.CharField(max_length=64)

    class Meta(Record.Meta):
        verbose_name = _("agreement")
