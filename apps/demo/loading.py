"""The demonstration's accounts, and loading its projects once."""

import json
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from filelock import FileLock

from apps.accounts.models import User
from apps.accounts.services import create_user, new_password
from apps.core.access import Actor
from apps.core.errors import Refused
from apps.core.models import Project, Role
from apps.demo import door
from apps.demo.cast import Cast
from ramscase.home import write_private


@dataclass(frozen=True)
class Login:
    role: str
    name: str
    password: str


def load_demonstration() -> list[Login]:
    """The generated passwords are kept in the data folder, so that each start can print them."""
    path = settings.HOME / "demo-logins.json"
    with FileLock(settings.HOME / "demo.lock"), transaction.atomic():
        passwords = json.loads(path.read_text()) if path.exists() else {}
        users = {}
        for role in Role.values:
            name = f"demo-{role}"
            user = User.objects.filter(username=name).first()
            if user is None:
                passwords[name] = new_password()
                user = create_user(name, passwords[name])
            users[role] = user
        write_private(path, json.dumps(passwords))
        logins = [_login(role, user, passwords) for role, user in users.items()]
        existing = Project.objects.filter(key__iexact=door.KEY).first()
        if existing is None:
            actors = {role: Actor.of(user) for role, user in users.items()}
            known = {role: passwords.get(user.username, "") for role, user in users.items()}
            door.load(Cast(actors, known))
        elif not existing.members.filter(user__in=users.values()).exists():
            raise Refused(f"The key {door.KEY} belongs to a project that is not the demonstration.")
    return logins


def _login(role: str, user: User, passwords: dict[str, str]) -> Login:
    password = passwords.get(user.username, "")
    return Login(role, user.username, password if user.check_password(password) else "(changed)")
