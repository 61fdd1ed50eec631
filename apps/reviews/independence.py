"""Nobody decides on a basis any part of which they wrote or edited."""

from collections.abc import Iterator
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core import history
from apps.core.access import Actor
from apps.core.canonical import Values
from apps.core.kinds import KINDS, Kind, Placement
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
    """Archiving a part or moving it away shapes the basis, yet leaves no trace in it."""
    kinds = {KINDS[name] for name, _revision, _digest in standing.basis.values()}
    pointers = [
        (kind.related(relation), kind.column(relation).field.name)
        for kind in kinds
        for relation in kind.rests_on
        if kind.is_reverse(relation) and relation not in kind.selected
    ]
    placements = [one for kind in kinds for one in kind.placements()]
    replaced = _replaced_by(user_id, standing, {kind for kind, _how in (*pointers, *placements)})
    for kind, link in pointers:
        yield from ((kind, id) for id, was in replaced[kind] if was.get(link) in standing.basis)
    for kind, placement in placements:
        places = {placement.place_of(was): id for id, was in replaced[kind]}
        yield from ((kind, places[one]) for one in _selected(standing, placement, set(places)))


def _replaced_by(
    user_id: int, standing: Standing, kinds: set[Kind]
) -> dict[Kind, list[tuple[UUID, Values]]]:
    """What records of these kinds held before each of this person's edits."""
    edits = Entry.objects.filter(
        project=standing.record.project_id,
        actor_id=user_id,
        authored=True,
        revision__gt=1,
        kind__in=[kind.name for kind in kinds],
    ).values_list("record_id", "revision")
    found: dict[Kind, list[tuple[UUID, Values]]] = {kind: [] for kind in kinds}
    for entry in history.revisions((id, revision - 1) for id, revision in edits).values():
        found[KINDS[entry.kind]].append((entry.record_id, history.content_of(entry)))
    return found


def _selected(
    standing: Standing, placement: Placement, places: set[UUID | None]
) -> Iterator[UUID | None]:
    """The places from which something in the basis selects. Halving keeps the queries few."""
    owners = placement.owners(standing.record.project_id, places) if places else ()
    if not any(str(id) in standing.basis for id in owners):
        return
    if len(places) == 1:
        yield from places
        return
    half = set(sorted(places, key=str)[::2])
    for some in (half, places - half):
        yield from _selected(standing, placement, some)
