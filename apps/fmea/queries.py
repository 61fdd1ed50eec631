"""The FMEA's results as they stand, computed when they are read."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from apps.analyses.gathering import with_refs
from apps.breakdown.kinds import ITEMS
from apps.breakdown.models import Item
from apps.core.canonical import Values
from apps.core.changes import locked
from apps.core.errors import Refused
from apps.core.models import Project
from apps.fmea import pictures, scales
from apps.fmea.gathering import gathered
from apps.fmea.kinds import MODES, RATES
from apps.fmea.models import FailureMode
from ramscase.methods.fmeca import FMECA
from ramscase.methods.method import InputError
from ramscase.methods.verdicts import RATE_UNITS

BARS_SHOWN = 25
# A longer scale shows only the values in use.
LONGEST_AXIS = 12


def results_of(project: Project, top: Item | None = None, unit: str = "") -> Values:
    """What a saved FMECA of the item would give. Without a unit, in that of most rates."""
    with locked(project):
        items, modes = list(ITEMS.of(project)), list(MODES.live(project))
        inputs = gathered(top, items, RATES.live(project), modes)
    inputs = with_refs(inputs, {record.id: record for record in [*items, *modes]})
    used = Counter(RATE_UNITS[row["rate_unit"]][0] for row in inputs["items"] if "rate" in row)
    try:
        return FMECA.run(inputs | {"unit": unit or max(used, key=used.__getitem__, default="h")})
    except InputError as error:
        raise Refused(str(error)) from None


def worksheet_url(project: Project, **filters: object) -> str:
    return f"{reverse('grid', args=[project.key, MODES.name])}?{urlencode(filters, doseq=True)}"


def worst_bars(project: Project, modes: Sequence[FailureMode]) -> list[pictures.Bar]:
    """Those with the highest RPN as it now stands."""
    rated = [mode for mode in modes if (mode.rpn, mode.rpn_after) != (None, None)]
    rated.sort(
        key=lambda m: (-((m.rpn or 0) if m.rpn_after is None else m.rpn_after), -(m.rpn or 0))
    )
    return [
        pictures.Bar(f"{m.ref} {m.mode}", m.rpn, m.rpn_after, MODES.url(project, m.id))
        for m in rated[:BARS_SHOWN]
    ]


def place_of(mode: FailureMode, suffix: str) -> tuple[Any, Any]:
    return getattr(mode, "severity" + suffix), getattr(mode, "occurrence" + suffix)


def matrix_of(
    project: Project, definition: scales.Definition, modes: Sequence[FailureMode], suffix: str
) -> str:
    """Before measures, or with the suffix after them. Empty when no mode has a place in it."""
    names, limit = ("severity" + suffix, "occurrence" + suffix), definition["limit"]
    placed: dict[tuple[int, int], list[bool]] = defaultdict(list)
    for mode in modes:
        place = place_of(mode, suffix)
        if None not in place:
            placed[place].append(limit is not None and (getattr(mode, "rpn" + suffix) or 0) > limit)
    axes = []
    for at, name in enumerate(names):
        one = scales.scale_of(definition, name)
        whole = range(one["low"], one["high"] + 1)
        values = whole if len(whole) <= LONGEST_AXIS else {place[at] for place in placed}
        axes.append(sorted(values, reverse=one["reversed"]))
    cells = {
        place: pictures.Cell(
            len(over), sum(over), worksheet_url(project, **dict(zip(names, place, strict=True)))
        )
        for place, over in placed.items()
    }
    return pictures.matrix_svg(axes[0], axes[1], cells) if cells else ""
