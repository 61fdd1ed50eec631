from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.breakdown.models import Item
from apps.core.models import Record, live_index


class Origin(models.TextChoices):
    LEGISLATION = "legislation", _("Legislation")
    STANDARD = "standard", _("Standard")
    CUSTOMER = "customer", _("Customer")
    HAZARD = "hazard", _("Derived from a hazard")


class Nature(models.TextChoices):
    GENERAL = "general", _("General")
    ASSURANCE = "assurance", _("Assurance")
    QUALITATIVE = "qualitative", _("System, qualitative")
    QUANTITATIVE = "quantitative", _("System, quantitative")
    HEADING = "heading", _("Heading")
    INFORMATION = "information", _("Information")


class Attribute(models.TextChoices):
    RELIABILITY = "reliability", _("Reliability")
    AVAILABILITY = "availability", _("Availability")
    MAINTAINABILITY = "maintainability", _("Maintainability")
    SAFETY = "safety", _("Safety")
    COST = "life-cycle-cost", _("Life-cycle cost")


class Indicator(models.TextChoices):
    MTBF = "mtbf", _("MTBF")
    FAILURE_RATE = "failure-rate", _("Failure rate")
    MTTR = "mttr", _("MTTR")
    AVAILABILITY = "availability", _("Availability")
    HAZARD_RATE = "hazard-rate", _("Hazardous event rate")
    COST = "maintenance-cost", _("Maintenance cost")
    OTHER = "other", _("Other indicator")


class Comparison(models.TextChoices):
    AT_LEAST = "at-least", _("At least")
    AT_MOST = "at-most", _("At most")


class Proof(models.TextChoices):
    DEMONSTRATION = "demonstration", _("Demonstration")
    PREDICTION = "prediction", _("Prediction")
    JUDGEMENT = "judgement", _("Assessor's judgement")


class Criterion(models.TextChoices):
    POINT = "point", _("Point estimate")


class Coverage(models.TextChoices):
    """A requirement stands as its weakest claim does. Weakest first."""

    UNANSWERED = "unanswered", _("No claim")
    STALE = "stale", _("Stale")
    RETURNED = "returned", _("Returned")
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    APPROVED = "approved", _("Approved")


class VerdictChoice(models.TextChoices):
    DEMONSTRATED = "demonstrated", _("Demonstrated")
    PREDICTED = "predicted", _("Predicted")
    NOT_YET = "not-yet-demonstrated", _("Not yet demonstrated")
    NOT_MET = "not-met", _("Not met")
    NO_DATA = "no-data", _("No data")


class Level(models.TextChoices):
    QM = "QM", "QM"
    A = "A", "ASIL A"
    B = "B", "ASIL B"
    C = "C", "ASIL C"
    D = "D", "ASIL D"
    SIL1 = "SIL1", "SIL 1"
    SIL2 = "SIL2", "SIL 2"
    SIL3 = "SIL3", "SIL 3"
    SIL4 = "SIL4", "SIL 4"


class Compliance(models.TextChoices):
    """Where a clause stands with the customer."""

    UNANSWERED = "unanswered", _("No answer")
    DRAFT = "draft", _("Not sent")
    SENT = "sent", _("Sent")
    ACCEPTED = "accepted", _("Accepted")
    REJECTED = "rejected", _("Rejected")
    STALE = "stale", _("Stale")
    CONTEXT = "context", _("Needs no answer")


class Source(Record):
    """A document that requirements come from. Each import of it is its next revision."""

    title = models.CharField(_("title"), max_length=300, blank=True)
    issue = models.CharField(_("issue"), max_length=100, blank=True)
    prefix = models.CharField(
        _("ID prefix"),
        max_length=30,
        blank=True,
        help_text=_("Put before its clause numbers, when another document has the same ones."),
    )
    withheld = models.BooleanField(
        _("not the customer's"),
        default=False,
        help_text=_("A standard or our own document: its clauses are not sent in a round."),
    )
    file = models.JSONField(_("file"), default=dict)
    # How the file was read.
    options = models.JSONField(default=dict)

    class Meta(Record.Meta):
        verbose_name = _("source document")
        verbose_name_plural = _("source documents")


class Requirement(Record):
    title = models.CharField(_("title"), max_length=1000, blank=True)
    text = models.TextField(_("requirement"))
    section = models.CharField(_("section"), max_length=1000, blank=True)
    origin = models.CharField(_("origin"), max_length=20, choices=Origin, blank=True)
    kind = models.CharField(
        _("kind"),
        max_length=20,
        choices=Nature,
        blank=True,
        help_text=_("A heading or information needs no claim."),
    )
    attribute = models.CharField(_("attribute"), max_length=20, choices=Attribute, blank=True)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="children", verbose_name=_("parent")
    )
    item = models.ForeignKey(
        Item, models.PROTECT, null=True, related_name="+", verbose_name=_("system item")
    )
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    due = models.DateField(_("due"), null=True)

    source = models.ForeignKey(
        Source, models.PROTECT, null=True, related_name="+", verbose_name=_("source document")
    )
    related = models.ManyToManyField(
        "self", symmetrical=False, related_name="+", verbose_name=_("related to")
    )
    # Safe HTML for the text or an own column, where it is more than plain paragraphs.
    markup = models.JSONField(default=dict)
    # The order within a document whose IDs do not give it.
    place = models.FloatField(default=0)
    # What a ReqIF file's tool calls it, and what else must go back in an export.
    identifier = models.CharField(max_length=1000, blank=True)
    bookkeeping = models.JSONField(default=dict)

    integrity_level = models.CharField(
        _("integrity level"), max_length=4, choices=Level, blank=True
    )
    decomposes = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="parts", verbose_name=_("decomposes")
    )
    independence = models.TextField(
        _("argument of independence"),
        blank=True,
        help_text=_("For a decomposed requirement: why its two parts cannot fail together."),
    )
    # Derived by the hazards app.
    flaw = models.CharField(_("flaw in its decomposition"), max_length=300, blank=True)

    indicator = models.CharField(_("indicator"), max_length=20, choices=Indicator, blank=True)
    comparison = models.CharField(
        _("comparison"),
        max_length=10,
        choices=Comparison,
        blank=True,
        help_text=_("When empty, the indicator's usual direction."),
    )
    value = models.FloatField(_("target value"), null=True)
    unit = models.CharField(_("unit"), max_length=30, blank=True)
    confidence = models.FloatField(_("confidence"), null=True, help_text=_("Such as 80 %."))
    category = models.CharField(
        _("failure category"), max_length=200, blank=True, help_text=_("Empty for all failures.")
    )
    proof = models.CharField(
        _("proof asked"),
        max_length=20,
        choices=Proof,
        blank=True,
        help_text=_("When empty, a demonstration. A judgement needs no computed verdict."),
    )
    criterion = models.CharField(
        _("contract criterion"),
        max_length=20,
        choices=Criterion,
        blank=True,
        help_text=_("Shown beside the verdict, never in its place."),
    )

    # Derived by the evidence app from the claims.
    coverage = models.CharField(
        _("coverage"), max_length=20, choices=Coverage, blank=True, default=Coverage.UNANSWERED
    )
    verdict = models.CharField(_("verdict"), max_length=30, choices=VerdictChoice, blank=True)
    short = models.BooleanField(_("verdict falls short"), default=False)

    # Derived by the cbc app. Empty for a requirement that is not the customer's.
    compliance = models.CharField(
        _("acceptance"),
        max_length=12,
        choices=Compliance,
        blank=True,
        default=Compliance.UNANSWERED,
    )

    class Meta(Record.Meta):
        verbose_name = _("requirement")
        verbose_name_plural = _("requirements")
        indexes = [
            *Record.Meta.indexes,
            live_index("requirement_coverage", "coverage", "short"),
            live_index("requirement_place", "place", "sort_key", "ref"),
            live_index("requirement_compliance", "compliance"),
            live_index("requirement_short", "short"),
        ]


NEEDS_NO_CLAIM = (Nature.HEADING, Nature.INFORMATION)
