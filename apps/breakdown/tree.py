"""The breakdown as a tree. An archived assembly keeps its place while it has live parts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from uuid import UUID

from apps.breakdown.models import Item
from apps.core.batches import where_in


@dataclass(frozen=True)
class Node:
    item: Item
    # 1 at the top.
    level: int
    total_quantity: int
    has_parts: bool


def tree_of(items: Iterable[Item], top: Item | None = None) -> list[Node]:
    """Depth first. With `top`, only one piece of that item and what is in it."""
    parts: dict[UUID | None, list[Item]] = defaultdict(list)
    for item in sorted(items, key=lambda item: (item.sort_key, item.ref)):
        parts[item.parent_id].append(item)

    def walk(item: Item, level: int, total: int) -> list[Node]:
        below = [n for p in parts[item.id] for n in walk(p, level + 1, total * p.quantity)]
        return [Node(item, level, total, bool(below)), *below] if below or not item.archived else []

    if top:
        return walk(top, 1, 1)
    return [node for item in parts[None] for node in walk(item, 1, item.quantity)]


def _closure(ids: Iterable[UUID], given: str, found: str) -> set[UUID]:
    seen = level = set(ids)
    while level:
        reached = where_in(Item.objects.values_list(found, flat=True), given, level)
        level = set(filter(None, reached)) - seen
        seen = seen | level
    return seen


def with_parts(ids: Iterable[UUID]) -> set[UUID]:
    """The items and all below them, archived or not."""
    return _closure(ids, "parent", "id")


def with_assemblies(ids: Iterable[UUID]) -> set[UUID]:
    """The items and all above them."""
    return _closure(ids, "id", "parent")


def total_quantities(ids: Iterable[UUID]) -> Iterator[tuple[UUID, int]]:
    """How many of each item the whole system has."""
    ids = set(ids)
    rows = Item.objects.values_list("id", "parent", "quantity")
    known = {id: (parent, n) for id, parent, n in where_in(rows, "id", with_assemblies(ids))}
    for id in ids:
        above, total = known[id]
        while above:
            above, quantity = known[above]
            total *= quantity
        yield id, total
