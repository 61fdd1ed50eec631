import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import OPERATOR, Actor
from apps.core.models import Project


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting for the worker")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


UNFINISHED = (State.QUEUED, State.RUNNING)


class Job(models.Model):
    """The truth about a piece of background work. Celery only carries its ID."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="jobs")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    type = models.CharField(max_length=50)
    # What it works on, such as a record's ID.
    subject = models.CharField(max_length=100, blank=True, db_index=True)
    created = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    # Numbers the runs; only the newest may report or finish.
    attempts = models.PositiveIntegerField(default=0)
    # While running, the end of the lease; while queued, when to send it again.
    due = models.DateTimeField()
    progress = models.FloatField(default=0)
    message = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    result = models.JSONField(default=dict)

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.project.key, self.id])

    @property
    def actor(self) -> Actor:
        return Actor.of(self.user) if self.user else OPERATOR

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED
