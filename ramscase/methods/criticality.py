"""Failure rates rolled up through a tree and split by category, with what missing data allows.

The system's rate is cut into parcels. A parcel whose rate, category or repair time is not known
is kept, so that every figure comes with the range in which the complete figure must lie.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from typing import Any

from ramscase.methods.verdicts import RATE_UNITS

Row = Mapping[str, Any]
# Thirds that were typed with all their digits do sum to one.
SHARE_TOLERANCE = 1e-9
MILLION = 1e6
PER_MILLION = {"h": "FPMH", "km": "FPMK", "cycles": "FPMC"}


@dataclass(frozen=True)
class Parcel:
    rate: float | None
    # Empty when it could be of any category.
    category: str = ""
    repair_time: float | None = None
    repair_cost: float | None = None


def category_key(name: str) -> str:
    return " ".join(name.casefold().split())


def lineage(items: Sequence[Row]) -> Iterator[list[Row]]:
    """For each item: itself, then each assembly above it."""
    by_ref = {item["ref"]: item for item in items}
    for item in items:
        chain = [item]
        while parent := chain[-1].get("parent"):
            if parent not in by_ref or len(chain) > 100:
                raise ValueError(f"has an unknown parent or a cycle above {item['ref']}")
            chain.append(by_ref[parent])
        yield chain


def own_rate(item: Row, unit: str) -> float | None:
    """Of one piece, per hour, km or cycle. A rate counted against something else is not known."""
    if item.get("rate") is None or RATE_UNITS[item["rate_unit"]][0] != unit:
        return None
    return float(item["rate"] / RATE_UNITS[item["rate_unit"]][1])


def unshared(modes: Iterable[Row]) -> float:
    """The part of an item's rate that its modes leave over; negative when they claim too much."""
    rest = 1 - fsum(mode.get("share", 0) for mode in modes)
    return 0.0 if abs(rest) <= SHARE_TOLERANCE else rest


def parcels_of(rate: float | None, modes: Sequence[Row]) -> Iterator[Parcel]:
    """`rate` is that of all pieces of one item."""
    rest = unshared(modes)
    if rest < 0:
        # Any of the shares may be the wrong one.
        yield Parcel(rate)
        return
    for mode in modes:
        if share := mode.get("share"):
            part = None if rate is None else rate * share
            category = category_key(mode.get("category", ""))
            yield Parcel(part, category, mode.get("repair_time"), mode.get("repair_cost"))
    if rest:
        yield Parcel(None if rate is None else rate * rest)


def _mean_time(parcels: Iterable[Parcel]) -> tuple[float, float]:
    """The sums of rate × time and of rate. A time that is not known counts as none."""
    pairs = [(parcel.rate or 0, parcel.repair_time or 0) for parcel in parcels]
    return fsum(rate * time for rate, time in pairs), fsum(rate for rate, _time in pairs)


def _extreme_mttr(sure: list[Parcel], possible: list[Parcel], longest: bool) -> float:
    """With just those of the possible parcels that pull the mean in one direction."""
    work, rate = _mean_time(sure)
    for parcel in sorted(possible, key=lambda one: one.repair_time or 0, reverse=longest):
        time = parcel.repair_time or 0
        if (time > work / rate) == longest:
            work, rate = work + (parcel.rate or 0) * time, rate + (parcel.rate or 0)
    return work / rate


def figures(parcels: Sequence[Parcel], category: str = "") -> dict[str, float | None]:
    """For one category, or for all failures. A `_most` of None has no upper limit."""
    key = category_key(category)
    real = [parcel for parcel in parcels if parcel.rate != 0]
    within = [parcel for parcel in real if not key or parcel.category == key]
    possible = [parcel for parcel in real if key and not parcel.category]
    sure = [parcel for parcel in within if parcel.rate]
    bounded = all(parcel.rate for parcel in within + possible)
    rate = fsum(parcel.rate or 0 for parcel in sure)
    found: dict[str, float | None] = dict.fromkeys(
        ("rate", "rate_most", "mtbf", "mtbf_least", "mttr", "mttr_least", "mttr_most", "cost")
    )
    if not rate:
        return found
    found |= {"rate": rate, "mtbf": 1 / rate}
    work, timed = _mean_time(parcel for parcel in sure if parcel.repair_time is not None)
    found["mttr"] = work / timed if timed else None
    if bounded:
        most = fsum(parcel.rate or 0 for parcel in sure + possible)
        found |= {"rate_most": most, "mtbf_least": 1 / most}
        found["mttr_least"] = _extreme_mttr(sure, possible, longest=False)
        if all(parcel.repair_time is not None for parcel in sure + possible):
            found["mttr_most"] = _extreme_mttr(sure, possible, longest=True)
        if not possible and all(parcel.repair_cost is not None for parcel in sure):
            found["cost"] = fsum((one.rate or 0) * (one.repair_cost or 0) for one in sure)
    return found


def roll_up(items: Sequence[Row], modes: Sequence[Row], unit: str) -> dict[str, Any]:
    """The figures of the whole, of each category, item and mode, and the rows that lack data."""
    modes_of: dict[str, list[Row]] = defaultdict(list)
    for mode in modes:
        modes_of[mode.get("item", "")].append(mode)
    assemblies = {item.get("parent") for item in items}
    flaws: dict[str, list[str]] = defaultdict(list)
    parcels: list[Parcel] = []
    quantities: dict[str, int] = {}
    rates: dict[str, float | None] = {}
    below: dict[str, list[float]] = defaultdict(list)
    for chain in lineage(items):
        item, ref, rate, pieces = chain[0], chain[0]["ref"], own_rate(chain[0], unit), 1
        own, is_leaf = modes_of[ref], ref not in assemblies
        for above in chain:
            if rate is not None:
                below[above["ref"]].append(rate * pieces)
            pieces *= above["quantity"]
        quantities[ref], rates[ref] = pieces, None if rate is None else rate * pieces
        if is_leaf or own or "rate" in item:
            parcels += parcels_of(rates[ref], own)
            for code in _flaws_of(item, own, rate, is_leaf):
                flaws[code].append(ref)
    if modes_of[""]:
        parcels.append(Parcel(None))
    criticality: dict[str, float | None] = {}
    names: dict[str, str] = {}
    for mode in modes:
        rate = rates.get(mode.get("item", ""))
        known = rate is not None and "share" in mode
        criticality[mode["ref"]] = rate * mode["share"] if known else None
        for name in ("item", "category", "repair_time"):
            if name not in mode:
                flaws["no-" + name.replace("_", "-")].append(mode["ref"])
    for name in sorted(mode["category"] for mode in modes if "category" in mode):
        names.setdefault(category_key(name), name)
    return {
        "total": figures(parcels),
        "categories": [{"category": names[key]} | figures(parcels, key) for key in sorted(names)],
        "items": {
            ref: {"total_quantity": pieces, "rate": fsum(below[ref]) if below[ref] else None}
            for ref, pieces in quantities.items()
        },
        "criticality": criticality,
        "flaws": dict(flaws),
    }


def _flaws_of(item: Row, modes: list[Row], rate: float | None, is_leaf: bool) -> Iterator[str]:
    if rate is None:
        yield "other-unit" if "rate" in item else "no-rate"
    elif not is_leaf:
        yield "assembly-rate"
    if not modes:
        yield "no-modes"
    elif unshared(modes) or any("share" not in mode for mode in modes):
        yield "shares"
