"""A failure mode's RPNs, its standing against the limit, and its criticality."""

from datetime import date
from uuid import UUID

from apps.breakdown.tree import total_quantities
from apps.core.batches import where_in
from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.fmea import scales
from apps.fmea.kinds import MODES
from apps.fmea.models import FailureMode, ItemRate, Scales, Standing
from ramscase.methods.criticality import MILLION, PER_MILLION
from ramscase.methods.method import LARGEST
from ramscase.methods.verdicts import RATE_UNITS


def _risk(definition: scales.Definition, mode: FailureMode) -> Values:
    before, after = (scales.rpn(definition, vars(mode), suffix) for suffix in ("", scales.AFTER))
    now, limit = before if after is None else after, definition["limit"]
    if now is None:
        standing = Standing.UNRATED
    elif limit is None:
        standing = Standing.NO_LIMIT
    else:
        standing = Standing.OVER if now > limit else Standing.WITHIN
    return {"rpn": before, "rpn_after": after, "standing": standing.value}


def _criticality(mode: FailureMode, rate: ItemRate | None, pieces: int) -> Values:
    """Per million, so that items in FIT and in FPMH sort together."""
    if rate is None or rate.rate is None or mode.share is None or pieces > LARGEST:
        return {"criticality": None, "criticality_unit": ""}
    against, per = RATE_UNITS[rate.unit]
    value = rate.rate * pieces * mode.share * MILLION / per
    return {"criticality": float(f"{value:.12e}"), "criticality_unit": PER_MILLION[against]}


def _derive(ids: list[UUID], today: date) -> dict[UUID, Values]:
    modes = list(FailureMode.objects.filter(id__in=ids))
    stored = Scales.objects.filter(project__in={mode.project_id for mode in modes})
    definitions = dict(stored.values_list("project", "definition"))
    live = ItemRate.objects.filter(archived=False, item__archived=False)
    rates: dict[UUID | None, ItemRate] = {
        one.item_id: one for one in where_in(live, "item", {m.item_id for m in modes} - {None})
    }
    pieces: dict[UUID | None, int] = dict(total_quantities(filter(None, rates)))
    return {
        mode.id: _risk(definitions.get(mode.project_id) or scales.usual(), mode)
        | _criticality(mode, rates.get(mode.item_id), pieces.get(mode.item_id, 0))
        for mode in modes
    }


_COLUMNS = ("rpn", "rpn_after", "standing", "criticality", "criticality_unit")
DERIVATIONS.append(Derivation(MODES, _COLUMNS, _derive, follows=tuple(MODES.selected)))
