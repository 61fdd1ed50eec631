"""What a saved FMECA selects, and what a failure mode's stored state follows."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any
from uuid import UUID

from apps.analyses.models import Analysis
from apps.breakdown.models import Item
from apps.breakdown.tree import with_assemblies, with_parts
from apps.core.batches import where_in
from apps.core.kinds import Placement, Selected
from apps.fmea.models import FailureMode, ItemRate, Scales
from ramscase.methods.fmeca import FMECA

# The way from a mode to its item's rate, as a lookup.
RATE = "item__rates"


def _ids(model: Any, path: str, values: Iterable[Any]) -> Iterable[UUID]:
    return where_in(model.objects.values_list("id", flat=True), path, values)


def _under(model: Any, path: str, ids: Iterable[UUID]) -> Iterator[tuple[UUID, UUID]]:
    """`path` leads from the model to an item. An FMECA with no item takes the whole project."""
    saved = Analysis.objects.filter(method=FMECA.name).values_list("id", "project", "item")
    for id, project, top in list(where_in(saved, "id", ids)):
        found = _ids(model, path, with_parts([top])) if top else _ids(model, "project", [project])
        yield from ((id, one) for one in found)


def _above(model: Any, path: str, ids: Iterable[UUID]) -> Iterable[UUID]:
    rows = list(where_in(model.objects.values_list("project", path), "id", ids))
    return _covering({project for project, _item in rows}, (item for _project, item in rows))


def _covering(projects: set[UUID], items: Iterable[UUID | None]) -> list[UUID]:
    saved = Analysis.objects.filter(method=FMECA.name, project__in=projects)
    tops = dict(saved.values_list("id", "item"))
    reached = with_assemblies(filter(None, items)) if tops else set()
    return [id for id, top in tops.items() if top is None or top in reached]


def _placed_by(link: str) -> Placement:
    return Placement(link, lambda project, items: _covering({project}, items))


ANALYSED = [
    Selected(
        name, kind, partial(_under, model, path), partial(_above, model, path), _placed_by(link)
    )
    for name, kind, model, path, link in (
        ("parts", "items", Item, "id", "parent"),
        ("modes", "failure-modes", FailureMode, "item", "item"),
        ("rates", "item-rates", ItemRate, "item", "item"),
    )
]


def _rated_with(ids: Iterable[UUID]) -> Iterable[UUID]:
    projects = where_in(Scales.objects.values_list("project", flat=True), "id", ids)
    return _ids(FailureMode, "project", list(projects))


def _no_basis(ids: Iterable[UUID]) -> list[tuple[UUID, UUID]]:
    return []


FOLLOWED = [
    Selected("scales", "fmea-scales", _no_basis, _rated_with),
    Selected(
        "assemblies", "items", _no_basis, lambda ids: _ids(FailureMode, "item", with_parts(ids))
    ),
    Selected(RATE, "item-rates", _no_basis, partial(_ids, FailureMode, RATE)),
]
