import uuid

from django.db import models

from apps.core.models import Project


class Upload(models.Model):
    """A file on its way in, with what the user has said about how to read it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="uploads")
    table = models.CharField(max_length=50)
    file = models.JSONField()
    options = models.JSONField(default=dict)
    # Roughly, in rows.
    size = models.PositiveIntegerField(default=0)
    # The preview of a large file, as the worker drew it.
    preview = models.TextField(blank=True)
    # By sheet, once it has been imported with corrections that are worth remembering.
    headers = models.JSONField(default=dict)
    # Of the preview that the user confirmed.
    fingerprint = models.CharField(max_length=64, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    imported = models.DateTimeField(null=True)
