import uuid
from typing import ClassVar, Self

from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User


class Role(models.TextChoices):
    MANAGER = "manager", _("Manager")
    ENGINEER = "engineer", _("Engineer")
    ASSESSOR = "assessor", _("Assessor")
    CUSTOMER = "customer", _("Customer")
    VIEWER = "viewer", _("Viewer")


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    key = models.CharField(
        _("key"),
        max_length=20,
        unique=True,
        validators=[
            RegexValidator(
                r"\A[A-Za-z0-9][A-Za-z0-9_-]*\Z", _("Use letters, digits, hyphens and underscores.")
            )
        ],
        help_text=_("A short name for addresses and commands, such as DOOR. It cannot be changed."),
    )
    name = models.CharField(_("name"), max_length=200)
    description = models.TextField(_("description"), blank=True)
    # The headers of the user's own columns, in order, by kind.
    own_columns = models.JSONField(default=dict, blank=True)
    # The newest history entry, so that a removed tail is noticed.
    head_position = models.PositiveBigIntegerField(default=0)
    head_hash = models.CharField(max_length=64, blank=True)
    # The day and the release for which the stored state of the records holds.
    derived_on = models.DateField(null=True, blank=True)
    derived_with = models.CharField(max_length=200, blank=True)

    def get_absolute_url(self) -> str:
        return reverse("overview", args=[self.key])


class Member(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]


class Record(models.Model):
    """What every row of a case has. Written only through `apps.core.changes`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    ref = models.CharField(_("ID"), max_length=200)
    archived = models.BooleanField(_("archived"), default=False)
    extra = models.JSONField(_("own columns"), default=dict, blank=True)
    revision = models.PositiveIntegerField(default=0)
    # Of the history entry that holds this revision.
    position = models.PositiveBigIntegerField(default=0)
    digest = models.CharField(max_length=64)
    sort_key = models.CharField(max_length=600)
    search_text = models.TextField(blank=True)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["project", "ref"], name="%(class)s_ref")]
        indexes = [models.Index(fields=["project", "archived", "sort_key"], name="%(class)s_order")]


def live_index(name: str, *columns: str) -> models.Index:
    """An index for counting a project's live records by these columns."""
    return models.Index(fields=["project", "archived", *columns], name=name)


class Entry(models.Model):
    """One link of a project's append-only history: a revision of a record, whole."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="history", db_index=False)
    position = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    # No foreign key: history outlives accounts. Empty for the operator and the worker.
    actor_id = models.BigIntegerField(null=True)
    actor_name = models.CharField(max_length=400)
    action = models.CharField(max_length=20)
    note = models.TextField(blank=True)
    kind = models.CharField(max_length=50)
    record_id = models.UUIDField(db_index=True)
    revision = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)
    # Whether the digest changed, which makes the actor an author of the record.
    authored = models.BooleanField()
    # Canonical JSON as text, since a JSON column would rewrite what was hashed.
    content = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "position"], name="history_position")
        ]
