"""Items, rates and modes as the inputs of the FMECA method."""

from collections.abc import Iterable
from uuid import UUID

from apps.analyses.models import Analysis
from apps.breakdown.models import Item
from apps.breakdown.tree import tree_of
from apps.core.canonical import Values, without_blanks
from apps.core.graph import Graph
from apps.fmea.models import FailureMode, ItemRate


def gathered(
    top: Item | None, items: Iterable[Item], rates: Iterable[ItemRate], modes: Iterable[FailureMode]
) -> Values:
    """`items` includes the archived ones; `rates` and `modes` do not."""
    standing = [] if top and top.archived else [node.item for node in tree_of(items, top)]
    live: set[UUID | None] = {item.id for item in standing if not item.archived}
    rate_of = {rate.item_id: rate for rate in rates if rate.item_id in live}
    if top is None:
        live.add(None)
    rows = {
        "items": [_item(item, rate_of.get(item.id), item == top) for item in standing],
        "modes": [_mode(mode) for mode in modes if mode.item_id in live],
    }
    return {
        name: sorted(map(without_blanks, some), key=lambda row: row["ref"])
        for name, some in rows.items()
    }


def _item(item: Item, rate: ItemRate | None, is_top: bool) -> Values:
    row: Values = {"ref": str(item.id), "name": item.name, "quantity": 1}
    if not is_top:
        row |= {"parent": str(item.parent_id or ""), "quantity": item.quantity}
    if rate and rate.rate is not None:
        row |= {"rate": rate.rate, "rate_unit": rate.unit, "source": rate.source}
    return row


def _mode(mode: FailureMode) -> Values:
    row = {"ref": str(mode.id), "name": mode.mode, "item": str(mode.item_id or "")}
    return row | {n: getattr(mode, n) for n in ("share", "category", "repair_time", "repair_cost")}


def from_graph(analysis: Analysis, graph: Graph) -> Values:
    # Not only those linked, which leaves out an archived assembly over live parts.
    items = (one for one in graph.records.values() if isinstance(one, Item))
    rates, modes = graph.linked(analysis, "rates"), graph.linked(analysis, "modes")
    return gathered(graph.one(analysis, "item"), items, rates, modes)
