from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record, live_index
from apps.evidence.models import Claim, Evidence
from apps.requirements.models import Compliance, Requirement


class Meaning(models.TextChoices):
    COMPLY = "comply", _("Complies")
    WITH_COMMENT = "comply-with-comment", _("Complies, with a comment")
    PARTLY = "partly-comply", _("Complies in part")
    NOT = "not-comply", _("Does not comply")
    NOT_APPLICABLE = "not-applicable", _("Does not apply")
    INFORMATION = "information", _("Asks nothing")


class Concern(models.TextChoices):
    REWORDED = "reworded", _("Clause changed")
    NO_REASON = "no-reason", _("Needs a reason")
    NO_CLAIM = "no-claim", _("No claim")
    UNAPPROVED = "unapproved", _("Claim not approved")


class Response(models.TextChoices):
    ACCEPT = "accept", _("Accepted")
    REJECT = "reject", _("Rejected")


class ComplianceStatus(Record):
    """A word that the project's customer uses for an answer. Its ref is the word."""

    meaning = models.CharField(
        _("meaning"),
        max_length=20,
        choices=Meaning,
        help_text=_("Decides whether an answer needs a reason, and whether it needs a claim."),
    )
    spellings = models.CharField(
        _("other spellings"),
        max_length=1000,
        blank=True,
        help_text=_("Understood when typed or imported. Separate them with semicolons."),
    )

    class Meta(Record.Meta):
        verbose_name = _("compliance status")
        verbose_name_plural = _("compliance statuses")


class Answer(Record):
    requirement = models.ForeignKey(
        Requirement, models.PROTECT, related_name="answers", verbose_name=_("clause")
    )
    status = models.ForeignKey(
        ComplianceStatus, models.PROTECT, null=True, related_name="+", verbose_name=_("status")
    )
    comment = models.TextField(_("comment"), blank=True)
    deviation = models.TextField(_("deviation"), blank=True)
    claims = models.ManyToManyField(
        Claim,
        related_name="+",
        verbose_name=_("claims"),
        help_text=_("When empty, the clause's own claims. The customer does not see them."),
    )
    owner = models.CharField(_("owner"), max_length=200, blank=True)
    # The digest of the clause's wording when it was last answered or confirmed.
    answered_to = models.CharField(max_length=64, blank=True)

    state = models.CharField(_("acceptance"), max_length=12, choices=Compliance, blank=True)
    concern = models.CharField(_("to look at"), max_length=12, choices=Concern, blank=True)
    basis = models.CharField(_("basis"), max_length=64, blank=True)
    reply = models.TextField(_("customer's comment"), blank=True)

    class Meta(Record.Meta):
        verbose_name = _("answer")
        verbose_name_plural = _("answers")
        indexes = [*Record.Meta.indexes, live_index("answer_concern", "concern")]


class Round(Record):
    """All answers as they were sent to the customer once. Its ref is its number."""

    note = models.TextField(_("note to the customer"), blank=True)
    sent_by = models.CharField(_("sent by"), max_length=400)
    sent_at = models.CharField(_("sent"), max_length=40)
    # By the next round.
    closed = models.BooleanField(_("closed"), default=False)

    class Meta(Record.Meta):
        verbose_name = _("round")

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.project.key, self.id])


class Line(Record):
    """One clause of a round: a copy of what was sent, and the customer's response to it."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="lines")
    number = models.PositiveIntegerField(null=True)
    requirement = models.ForeignKey(Requirement, models.PROTECT, related_name="+")
    answer = models.ForeignKey(Answer, models.PROTECT, null=True, related_name="lines")
    clause = models.CharField(_("clause"), max_length=200)
    section = models.CharField(max_length=1000, blank=True)
    title = models.CharField(max_length=1000, blank=True)
    text = models.TextField(_("text"))
    markup = models.JSONField(default=dict)
    # A heading or information, which needs no answer.
    context = models.BooleanField(default=False)
    status = models.CharField(_("status"), max_length=200, blank=True)
    meaning = models.CharField(max_length=20, blank=True)
    comment = models.TextField(_("comment"), blank=True)
    deviation = models.TextField(_("deviation"), blank=True)
    basis = models.JSONField(default=dict)
    basis_digest = models.CharField(max_length=64, blank=True)

    response = models.CharField(_("response"), max_length=10, choices=Response, blank=True)
    reply = models.TextField(_("customer's comment"), blank=True)
    responded_by = models.CharField(_("by"), max_length=400, blank=True)
    responded_at = models.CharField(_("on"), max_length=40, blank=True)
    # For a response that came in a workbook: who entered it here, and the workbook.
    recorded_by = models.CharField(_("recorded by"), max_length=400, blank=True)
    file = models.JSONField(_("workbook"), default=dict)
    # The earlier round in which this very answer was accepted.
    accepted_in = models.CharField(_("accepted in round"), max_length=200, blank=True)
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="acceptances")

    class Meta(Record.Meta):
        verbose_name = _("answer sent")
        indexes = [
            *Record.Meta.indexes,
            models.Index(fields=["round", "number"], name="line_number"),
        ]
