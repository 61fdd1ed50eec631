from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """A person. Administrators are Django's superusers."""

    @property
    def signature(self) -> str:
        """The name under which this person's changes and decisions are recorded."""
        name = self.get_full_name()
        return f"{name} ({self.username})" if name else self.username


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    sha256 = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)
    created = models.DateTimeField(auto_now_add=True)
