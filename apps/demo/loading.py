"""The demonstration's accounts, and loading its projects once."""

import json
from collections.abc import Iterable
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from filelock import FileLock

from apps.accounts.models import User
from apps.accounts.services import create_user, new_password
from apps.core.access import Actor
from apps.core.errors import Refused
from apps.core.models import Project, Role
from apps.demo import door, lamp
from apps.demo.cast import Cast
from ramscase.home import write_private

_PROJECTS = {door.KEY: door.load, lamp.KEY: lamp.load}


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
        users, logins = {}, []
        for role in Role.values:
            name = f"demo-{role}"
            user = User.objects.filter(username=name).first()
            if user is None:
                passwords[name] = new_password()
                user = create_user(name, passwords[name])
                logins.append(Login(role, name, passwords[name]))
            else:
                logins.append(_login(role, user, passwords))
            users[role] = user
        write_private(path, json.dumps(passwords))
        loaded = [key for key in _PROJECTS if _is_loaded(key, users.values())]
        if not loaded:
            actors = {role: Actor.of(user) for role, user in users.items()}
            known = {role: passwords.get(user.username, "") for role, user in users.items()}
            for load in _PROJECTS.values():
                load(Cast(actors, known))
    return logins


def _is_loaded(key: str, users: Iterable[User]) -> bool:
    existing = Project.objects.filter(key__iexact=key).first()
    if existing and not existing.members.filter(user__in=users).exists():
        raise Refused(f"The key {key} belongs to a project that is not the demonstration.")
    return existing is not None


def _login(role: str, user: User, passwords: dict[str, str]) -> Login:
    password = passwords.get(user.username, "")
    return Login(role, user.username, password if user.check_password(password) else "(changed)")
