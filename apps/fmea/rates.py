"""An item's one rate, written from any of its rows of the worksheet."""

from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.fmea.kinds import MODES, RATES
from apps.records.tables import Targets


def _rate_of(change: Change, item: str) -> Draft | None:
    change.load(RATES, "item", [item])
    rates = (one for one in change.by_id.values() if one.kind is RATES)
    return next((r for r in rates if r.values["item"] == item and not r.values["archived"]), None)


def _says(rate: Draft, name: str, raw: object) -> bool:
    try:
        return bool(rate.values[name] in (None, "", RATES.field(name).clean(raw)))
    except ValueError:
        return False


def write_rate(change: Change, targets: Targets, given: Values) -> None:
    item = targets[MODES].values["item"]
    filled = {name: raw for name, raw in given.items() if raw not in (None, "")}
    if filled and not item:
        raise Invalid([Problem("item", _("A rate belongs to an item. Name it first."), MODES.name)])
    rate = _rate_of(change, item) if item else None
    if rate is None:
        if filled:
            targets[RATES] = change.create(RATES, filled | {"item": item})
        return
    # A rate that this row did not show, or that another row has just set, is not overwritten.
    if targets.get(RATES) is not rate or rate.changed:
        given = filled
        if clashing := [name for name, raw in given.items() if not _says(rate, name, raw)]:
            message = _("An item has one rate, and another row gives this one “%s”.")
            raise Invalid(rate.problem(name, message % rate.values[name]) for name in clashing)
    targets[RATES] = change.update(rate, given)
