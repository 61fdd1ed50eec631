"""What one person has to do, over all their projects and whatever the kind of record.

A kind takes part by having an owner or a decision, and a derived status. Green means done.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import Actor, readable_projects
from apps.core.batches import where_in
from apps.core.changes import bring_up_to_date
from apps.core.fields import Choice
from apps.core.kinds import Kind, listed_kinds
from apps.core.models import Entry, Project, Role
from apps.reviews.kinds import DECISIONS
from apps.reviews.models import Act, Decision, State

GROUPS = {
    "waiting": _("Waiting for your decision"),
    "returned": _("Returned"),
    "stale": _("Stale"),
    "overdue": _("Overdue"),
    "open": _("Open"),
}
_STATUS_FIELDS = ("state", "coverage", "proof", "status")
_NEEDS_NOTHING = ("", "context")
_RETURNED = ("returned", "rejected")
_STALE = ("stale", "reopened", "expired", "lapsed")


@dataclass(frozen=True)
class Item:
    group: str
    project: Project
    kind: Kind
    record: Any
    status: str
    tone: str
    due: date | None

    @property
    def url(self) -> str:
        return self.kind.url(self.project, self.record.id)

    @property
    def title(self) -> str:
        return self.kind.summarise(self.record)

    @property
    def late(self) -> bool:
        return bool(self.due and self.due < timezone.localdate())


def names_of(user: User) -> set[str]:
    """What an owner's cell may say to mean this person."""
    return {user.username, user.get_full_name(), user.signature, user.email} - {""}


def _status_field(kind: Kind) -> Choice | None:
    fields = (kind.by_name.get(name) for name in _STATUS_FIELDS)
    return next((f for f in fields if isinstance(f, Choice) and f.derived and f.tones), None)


def _unfinished(kind: Kind, status: Choice, projects: list[UUID]) -> QuerySet[Any]:
    done = [value for value, tone in status.tones.items() if tone == "green"]
    unfinished = ~Q(**{f"{status.name}__in": [*done, *_NEEDS_NOTHING]})
    if "short" in kind.by_name:
        unfinished |= Q(short=True)
    rows = kind.model.objects.filter(unfinished, project__in=projects, archived__in=[False])
    return rows.filter(**{"in_case": True}) if hasattr(kind.model, "in_case") else rows


def _submitted_by(user: User, projects: list[UUID]) -> dict[str, set[UUID]]:
    entries = Entry.objects.filter(project__in=projects, kind=DECISIONS.name, actor_id=user.pk)
    found = defaultdict(set)
    acts = Decision.objects.filter(id__in=entries.values("record_id"), act=Act.SUBMIT)
    for kind, subject in acts.values_list("subject_kind", "subject"):
        found[kind].add(UUID(subject))
    return found


def _waiting(kind: Kind, status: Choice, rows: QuerySet[Any], assessed: list[UUID]) -> list[Any]:
    if not (assessed and kind.decided and State.SUBMITTED in status.choices):
        return []
    rows = rows.filter(project__in=assessed, **{f"{status.name}__in": [State.SUBMITTED, *_STALE]})
    return [row for row in rows if getattr(row, "decider", Role.ASSESSOR) == Role.ASSESSOR]


def _group(value: str, due: date | None) -> str:
    if value in _RETURNED:
        return "returned"
    if value in _STALE:
        return "stale"
    return "overdue" if due and due < timezone.localdate() else "open"


def _items(user: User, projects: dict[UUID, Project]) -> Iterator[Item]:
    assessed = list(user.memberships.filter(role=Role.ASSESSOR).values_list("project", flat=True))
    submitted = _submitted_by(user, list(projects))
    owned = Q(*(Q(owner__iexact=name) for name in names_of(user)), _connector=Q.OR)
    for kind in listed_kinds():
        status = _status_field(kind)
        if status is None or not ("owner" in kind.by_name or kind.decided):
            continue
        rows = _unfinished(kind, status, list(projects))
        waiting = set(_waiting(kind, status, rows, assessed))
        own = set(rows.filter(owned)) if "owner" in kind.by_name else set()
        for row in waiting | own | set(where_in(rows, "id", submitted[kind.name])):
            value, due = getattr(row, status.name), getattr(row, "due", None)
            word, tone = status.text(value, {}), status.tones.get(value, "grey")
            if tone == "green":
                word, tone = str(_("Verdict falls short")), "amber"
            group = "waiting" if row in waiting else _group(value, due)
            yield Item(group, projects[row.project_id], kind, row, word, tone, due)


def work_of(user: User) -> list[Item]:
    """The most pressing group first, and within it the earliest date."""
    projects = {project.id: project for project in readable_projects(Actor.of(user))}
    for project in projects.values():
        bring_up_to_date(project)
    order = list(GROUPS)
    return sorted(
        _items(user, projects),
        key=lambda one: (
            *(order.index(one.group), one.due or date.max),
            *(one.project.key, one.kind.name, one.record.sort_key),
        ),
    )
