from datetime import datetime

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    APPROVED = "approved", _("Approved")
    STALE = "stale", _("Stale")


class Act(models.TextChoices):
    SUBMIT = "submit", _("Submitted")
    APPROVE = "approve", _("Approved")
    RETURN = "return", _("Returned")


class Remark(Record):
    """Something a person said about a record of any kind. Never changed afterwards."""

    subject = models.CharField(max_length=36, db_index=True)
    subject_kind = models.CharField(max_length=50)
    # As it was then.
    subject_ref = models.CharField(_("about"), max_length=200)
    by = models.CharField(_("by"), max_length=400)
    # ISO 8601 in UTC.
    at = models.CharField(_("at"), max_length=32)
    comment = models.TextField(_("comment"), blank=True)

    class Meta(Record.Meta):
        abstract = True

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.at)


class Comment(Remark):
    class Meta(Remark.Meta):
        verbose_name = _("comment")


class Decision(Remark):
    """A submission, approval or return, with the content that it was about."""

    act = models.CharField(_("decision"), max_length=10, choices=Act)
    basis = models.JSONField(default=dict)
    basis_digest = models.CharField(_("basis"), max_length=64)

    class Meta(Remark.Meta):
        verbose_name = _("decision")
