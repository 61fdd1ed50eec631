"""Nobody decides on a basis any part of which they wrote or edited."""

from collections.abc import Iterator
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core import history
from apps.core.access import Actor
from apps.core.kinds import KINDS, Kind
from apps.core.models import Entry
from apps.reviews.standing import Standing


def dependence(actor: Actor, standing: Standing) -> str:
    """Why this person may not decide; empty when they are independent of the basis."""
    own = next(_own_records(actor.user.pk, standing), None) if actor.user else None
    if own is None:
        return ""
    kind, id = own
    message = _("You wrote or edited %(noun)s %(ref)s, so another %(role)s must decide.")
    ref = kind.model.objects.get(id=id).ref
    return message % {"noun": kind.noun, "ref": ref, "role": standing.decider}


def _own_records(user_id: int, standing: Standing) -> Iterator[tuple[Kind, UUID]]:
    for id in sorted(history.authored_by(user_id, map(UUID, standing.basis))):
        yield KINDS[standing.basis[str(id)][0]], id
    yield from _former_parts(user_id, standing)


def _former_parts(user_id: int, standing: Standing) -> Iterator[tuple[Kind, UUID]]:
    """Archiving a sub-claim or moving it away shapes the basis, yet leaves no trace in it."""
    kinds = {KINDS[name] for name, _revision, _digest in standing.basis.values()}
    pointers = [
        (kind.related(relation), kind.column(relation).field.name)
        for kind in kinds
        for relation in kind.rests_on
        if kind.is_reverse(relation) and relation not in kind.selected
    ]
    edits = Entry.objects.filter(
        project=standing.record.project_id,
        actor_id=user_id,
        authored=True,
        revision__gt=1,
        kind__in=[kind.name for kind, _link in pointers],
    ).values_list("record_id", "revision")
    for entry in history.revisions((id, revision - 1) for id, revision in edits).values():
        before = history.content_of(entry)
        for kind, link in pointers:
            if kind.name == entry.kind and before.get(link) in standing.basis:
                yield kind, entry.record_id
