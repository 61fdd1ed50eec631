from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.analyses.models import Analysis
from apps.core.models import Record, live_index
from apps.phases.models import Phase
from apps.requirements.models import Requirement, VerdictChoice
from apps.reviews.models import State


class Type(models.TextChoices):
    DIRECT = "direct", _("Direct")
    RISK_TREATMENT = "risk-treatment", _("Success of a risk treatment")


class Source(models.TextChoices):
    EARLIER_USE = "earlier-use", _("Earlier use")
    DESIGN_CALCULATION = "design-calculation", _("Design calculation")
    TEST = "test", _("Test or trial")
    SIMULATION = "simulation", _("Simulation")
    ANALYSIS = "analysis", _("Analysis")
    EXPERT = "expert-opinion", _("Expert opinion or supplier's record")
    PROCESS = "process", _("Management and development process")
    OPERATION = "operation", _("Operation and maintenance data")
    SUPPLIER_CASE = "supplier-case", _("A supplier's own case")


class Form(models.TextChoices):
    FILE = "file", _("File")
    REFERENCE = "reference", _("Outside reference")
    CALCULATION = "calculation", _("Calculation")
    ACCEPTANCE = "acceptance", _("Customer's acceptance")
    PLANNED = "planned", _("Planned")


class Status(models.TextChoices):
    USABLE = "usable", _("Usable")
    PLANNED = "planned", _("Planned")
    UNIDENTIFIED = "unidentified", _("Needs an issue")
    EXPIRED = "expired", _("Expired")
    LAPSED = "lapsed", _("No longer holds")
    COMPUTING = "computing", _("Computing")
    FAILED = "failed", _("Failed")
    ARCHIVED = "archived", _("Archived")


class Evidence(Record):
    title = models.CharField(_("title"), max_length=1000, blank=True)
    type = models.CharField(_("type"), max_length=20, choices=Type, blank=True)
    source = models.CharField(_("source"), max_length=20, choices=Source, blank=True)
    file = models.JSONField(
        _("file"), default=dict, help_text=_("A new upload becomes the next revision.")
    )
    reference = models.CharField(
        _("reference"), max_length=1000, blank=True, help_text=_("A document number or address.")
    )
    issue = models.CharField(_("issue"), max_length=100, blank=True)
    date = models.DateField(_("date"), null=True)
    hash = models.CharField(_("stated SHA-256"), max_length=64, blank=True)
    analysis = models.ForeignKey(
        Analysis, models.PROTECT, null=True, related_name="+", verbose_name=_("calculation")
    )
    planned = models.BooleanField(
        _("only planned"), default=False, help_text=_("It does not exist yet.")
    )
    phase = models.ForeignKey(
        Phase,
        models.PROTECT,
        null=True,
        related_name="+",
        verbose_name=_("planned for phase"),
        help_text=_("Until that phase, a claim that waits only for this is not yet due."),
    )
    expires = models.DateField(_("expires"), null=True, help_text=_("The last day it is valid."))
    description = models.TextField(_("description"), blank=True)
    owner = models.CharField(_("owner"), max_length=200, blank=True)

    form = models.CharField(_("form"), max_length=20, choices=Form, blank=True)
    status = models.CharField(_("status"), max_length=20, choices=Status, blank=True)

    class Meta(Record.Meta):
        verbose_name = _("evidence")
        verbose_name_plural = _("evidence")
        indexes = [
            *Record.Meta.indexes,
            live_index("evidence_status", "status"),
            live_index("evidence_expires", "expires"),
        ]


class Claim(Record):
    requirement = models.ForeignKey(
        Requirement, models.PROTECT, related_name="claims", verbose_name=_("requirement")
    )
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="sub_claims", verbose_name=_("sub-claim of")
    )
    statement = models.TextField(_("claim"), blank=True)
    assumptions = models.TextField(_("assumptions"), blank=True)
    method = models.CharField(_("method"), max_length=1000, blank=True)
    evidence = models.ManyToManyField(
        Evidence,
        related_name="claims",
        verbose_name=_("evidence"),
        help_text=_("IDs, separated by semicolons."),
    )
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    due = models.DateField(_("due"), null=True)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT)
    basis = models.CharField(_("basis"), max_length=64, blank=True)
    verdict = models.CharField(_("verdict"), max_length=30, choices=VerdictChoice, blank=True)
    verdict_text = models.TextField(_("reason for the verdict"), blank=True)
    exposure_needed = models.FloatField(_("exposure still needed"), null=True)
    interim = models.BooleanField(_("interim"), default=False)
    # Whether a calculation stands behind the verdict.
    calculated = models.BooleanField(default=False)
    # False once its requirement is archived.
    in_case = models.BooleanField(default=True)
    # Whether it waits only for evidence that is planned for a later phase.
    later = models.BooleanField(_("not yet due"), default=False)
    awaits = models.TextField(_("evidence planned for a phase"), blank=True)

    class Meta(Record.Meta):
        verbose_name = _("claim")
        verbose_name_plural = _("claims")
        indexes = [*Record.Meta.indexes, live_index("claim_state", "in_case", "state", "later")]
