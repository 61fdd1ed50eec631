"""Who is acting, and what their role in a project allows."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.errors import Forbidden
from apps.core.models import Member, Project, Role

Roles = Collection[str]

MANAGERS: Roles = (Role.MANAGER,)
ASSESSORS: Roles = (Role.ASSESSOR,)
CUSTOMERS: Roles = (Role.CUSTOMER,)
EDITORS: Roles = (Role.MANAGER, Role.ENGINEER)
TEAM: Roles = (*EDITORS, Role.ASSESSOR)
READERS: Roles = (*TEAM, Role.VIEWER)
MEMBERS: Roles = (*READERS, Role.CUSTOMER)


@dataclass(frozen=True)
class Actor:
    name: str
    user: User | None = None

    @classmethod
    def of(cls, user: User) -> "Actor":
        return cls(user.signature, user)


# Brackets cannot occur in an account's name, so no person can pass for these.
OPERATOR = Actor("(operator)")
WORKER = Actor("(worker)")


def role_in(project: Project, actor: Actor) -> str | None:
    """The installation and its administrators manage every project they are not a member of."""
    if actor.user is None:
        return Role.MANAGER
    if not actor.user.is_active:
        return None
    members = Member.objects.filter(project=project, user=actor.user)
    role = members.values_list("role", flat=True).first()
    return role or (Role.MANAGER if actor.user.is_superuser else None)


def require_role(role: str | None, allowed: Roles) -> None:
    if role is None:
        raise Forbidden(_("You are not a member of this project."))
    if role not in allowed:
        raise Forbidden(
            _("This needs the role %(needed)s; yours is %(role)s.")
            % {"needed": _(" or ").join(allowed), "role": role}
        )


def visible_projects(user: User) -> QuerySet[Project]:
    projects = Project.objects.order_by("key")
    return projects if user.is_superuser else projects.filter(members__user=user)


def readable_projects(actor: Actor) -> QuerySet[Project]:
    """Those whose records the actor may read, which a customer may not."""
    if actor.user is None:
        return Project.objects.all()
    closed = actor.user.memberships.exclude(role__in=READERS).values("project")
    return visible_projects(actor.user).exclude(id__in=closed)


def may_create_projects(actor: Actor) -> bool:
    user = actor.user
    return user is None or user.is_superuser or user.memberships.filter(role=Role.MANAGER).exists()
