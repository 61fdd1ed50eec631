"""Numbers that put a document's clauses in order, and stay as they are wherever they can."""

from bisect import bisect_left
from collections.abc import Sequence

# Each document has a span of numbers of its own, so that documents do not mingle.
SPAN = 1_000_000
_FINEST = 1e-6


def _longest_rise(places: Sequence[float | None]) -> list[int]:
    ends: list[float] = []
    last: list[int] = []
    before: dict[int, int] = {}
    for index, place in enumerate(places):
        if place:
            length = bisect_left(ends, place)
            before[index] = last[length - 1] if length else -1
            ends[length : length + 1], last[length : length + 1] = [place], [index]
    rise, index = [], last[-1] if last else -1
    while index >= 0:
        rise.append(index)
        index = before[index]
    return rise[::-1]


def placed(present: Sequence[float | None], highest: float) -> list[float]:
    """Rising places for clauses that now have these; `highest` is the project's highest."""
    kept = [(index, present[index] or 0.0) for index in _longest_rise(present)]
    start = (kept[0][1] // SPAN if kept else highest // SPAN + 1) * SPAN
    places: list[float] = []
    low = start
    for index, high in [*kept, (len(present), start + SPAN)]:
        count = index - len(places)
        step = min(1, (high - low) / (count + 1))
        if count and step < _FINEST:
            return [start + n for n in range(1, len(present) + 1)]
        places += [*(low + step * n for n in range(1, count + 1)), high]
        low = high
    return places[:-1]
