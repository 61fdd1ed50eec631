"""Writes to projects and their members. Records are written through `changes`."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.services import create_user, new_password
from apps.core import history
from apps.core.access import MANAGERS, OPERATOR, Actor, may_create_projects
from apps.core.canonical import Values, canonical, digest_of
from apps.core.changes import Change, changing, locked
from apps.core.errors import Forbidden, Invalid, Problem, Refused
from apps.core.models import Entry, Member, Project, Role
from apps.core.text import clean_text

# Each gives a new project some records to start with.
PROJECT_STARTERS: list[Callable[[Change], None]] = []


@dataclass(frozen=True)
class Template:
    """More to start with, if the user chooses it."""

    title: str
    summary: str
    # Gives notes on what it left out.
    apply: Callable[[Change], list[str]]


PROJECT_TEMPLATES: dict[str, Template] = {}


def template_named(name: str) -> Template:
    if name not in PROJECT_TEMPLATES:
        choices = ", ".join(PROJECT_TEMPLATES)
        raise Invalid([Problem("template", _("Choose one of: %s.") % choices)])
    return PROJECT_TEMPLATES[name]


@contextmanager
def as_invalid(field: str = "") -> Iterator[None]:
    """Turn Django's validation errors into ours."""
    try:
        yield
    except ValidationError as error:
        found = error.message_dict if hasattr(error, "error_dict") else {field: error.messages}
        raise Invalid(Problem(field or name, m) for name in found for m in found[name]) from None


def log(project: Project, actor: Actor, kind: str, action: str, content: Values) -> None:
    """Put something that is not a record into history. The caller holds the project's lock."""
    entry = Entry(
        action=action,
        kind=kind,
        record_id=uuid.uuid4(),
        revision=1,
        digest=digest_of(content),
        authored=False,
        content=canonical(content),
    )
    history.append(project, actor, "", [entry])


def _described(project: Project) -> Values:
    return {"ref": project.key, "name": project.name, "description": project.description}


def create_project(
    actor: Actor, key: str, name: str = "", description: str = "", template: str = ""
) -> Project:
    if not may_create_projects(actor):
        raise Forbidden(_("Only administrators and managers can create projects."))
    key, chosen = clean_text(key), template_named(template) if template else None
    project = Project(key=key, name=clean_text(name) or key, description=clean_text(description))
    taken = Invalid([Problem("key", _("The key %s is taken.") % key)])
    with transaction.atomic():
        if Project.objects.filter(key__iexact=key).exists():
            raise taken
        with as_invalid():
            project.full_clean()
        try:
            project.save()
        except IntegrityError:
            raise taken from None
        with locked(project):
            log(project, actor, "project", "created", _described(project))
            if actor.user:
                _set_role(project, actor, actor.user, Role.MANAGER)
        with changing(project, OPERATOR) as change:
            for start in PROJECT_STARTERS:
                start(change)
        if chosen:
            with changing(project, OPERATOR) as change:
                chosen.apply(change)
    return project


def describe_project(project: Project, actor: Actor, name: str, description: str) -> None:
    with changing(project, actor, MANAGERS):
        project.name, project.description = clean_text(name), clean_text(description)
        with as_invalid():
            project.full_clean()
        project.save(update_fields=["name", "description"])
        log(project, actor, "project", "changed", _described(project))


def set_role(project: Project, actor: Actor, user: User, role: str | None) -> None:
    """Add a member, change their role, or with None remove them."""
    if role is not None and role not in Role.values:
        raise Invalid([Problem("role", _("Choose one of: %s.") % ", ".join(Role.values))])
    with changing(project, actor, MANAGERS):
        managers = project.members.filter(role=Role.MANAGER).values_list("user", flat=True)
        if list(managers) == [user.pk] and role != Role.MANAGER:
            raise Refused(_("%s is the only manager. Name another first.") % user.username)
        _set_role(project, actor, user, role)


def _set_role(project: Project, actor: Actor, user: User, role: str | None) -> None:
    if role is None:
        Member.objects.filter(project=project, user=user).delete()
    else:
        Member.objects.update_or_create(project=project, user=user, defaults={"role": role})
    content = {"ref": user.username, "role": role or ""}
    log(project, actor, "member", "assigned" if role else "removed", content)


def add_new_account(project: Project, actor: Actor, name: str, full_name: str, role: str) -> str:
    """Create an account as a member, and give its first password."""
    password = new_password()
    with changing(project, actor, MANAGERS):
        with as_invalid("username"):
            user = create_user(clean_text(name), password, full_name=clean_text(full_name))
        log(project, actor, "account", "created", {"ref": user.username, "name": user.first_name})
        set_role(project, actor, user, role)
    return password


def find_user(name: str) -> User:
    user = User.objects.filter(username__iexact=clean_text(name), is_active=True).first()
    if user is None:
        raise Invalid([Problem("username", _("There is no account named “%s”.") % name)])
    return user
