from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record


class PhaseState(models.TextChoices):
    PASSED = "passed", _("Passed")
    CONDITIONAL = "conditional", _("Passed with conditions")
    CURRENT = "current", _("Current")
    FAILED = "failed", _("Current, gate failed")
    LATER = "later", _("Later")


PASSED = (PhaseState.PASSED, PhaseState.CONDITIONAL)
CURRENT = (PhaseState.CURRENT, PhaseState.FAILED)


class Deferrable(models.TextChoices):
    """The gaps that may begin to count in a later phase. Every other one always counts."""

    UNANSWERED = "unanswered", _("Requirements with no claim")
    DECOMPOSITIONS = "decompositions", _("Flawed decompositions")
    HAZARDS = "hazards", _("Open hazards")
    CONDITIONS = "conditions", _("Application conditions")


class Outcome(models.TextChoices):
    PASS = "pass", _("Passed")
    CONDITIONAL = "pass-with-conditions", _("Passed with conditions")
    FAIL = "fail", _("Failed")


class Phase(Record):
    """Phases follow each other in the order of their refs."""

    title = models.CharField(_("phase"), max_length=300)
    description = models.TextField(_("description"), blank=True)
    criteria = models.JSONField(
        _("gaps that count from here on"),
        default=list,
        help_text=_(
            "Any of: requirements with no claim; flawed decompositions; open hazards; "
            "application conditions. One that no phase names counts from the start."
        ),
    )

    state = models.CharField(_("state"), max_length=12, choices=PhaseState, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("phase")
        verbose_name_plural = _("phases")

    @property
    def name(self) -> str:
        return f"{self.ref} {self.title}"

    def gate_url(self, key: str) -> str:
        return reverse("gate", args=[key, self.id])


class Gate(Record):
    """A signed decision at the end of a phase, with all that the assessor was shown."""

    phase = models.ForeignKey(Phase, models.PROTECT, related_name="gates", verbose_name=_("phase"))
    outcome = models.CharField(_("decision"), max_length=20, choices=Outcome)
    comment = models.TextField(_("comment"), blank=True)
    conditions = models.TextField(_("conditions"), blank=True)
    by = models.CharField(_("by"), max_length=400)
    # ISO 8601 in UTC.
    at = models.CharField(_("at"), max_length=32)
    basis = models.CharField(_("basis"), max_length=64)
    findings = models.JSONField(default=dict)

    class Meta(Record.Meta):
        verbose_name = _("gate decision")

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.at)
