"""FMECA: rate, MTBF and MTTR per failure category, and their verdict against a target."""

import math

from ramscase.methods.criticality import MILLION, PER_MILLION, category_key, lineage, roll_up
from ramscase.methods.method import LARGEST, Input, Method, Values
from ramscase.methods.numbers import Rounding, show_amount, show_exact, show_number
from ramscase.methods.verdicts import EXPOSURE_UNITS, RATE_UNITS, Judgement, Target, Verdict

FLAWS = {
    "no-rate": "Items with no failure rate",
    "other-unit": "Items whose rate is counted against another unit and is left out",
    "no-modes": "Items with no failure modes",
    "shares": "Items whose modes' shares are missing or do not sum to 100 %",
    "assembly-rate": "Assemblies with a rate of their own, which is added to that of their parts",
    "no-item": "Modes with no item",
    "no-category": "Modes with no failure category",
    "no-repair-time": "Modes with no repair time",
}
_PER_HOUR = {"h": 1, "min": 60}

_REF, _NAME = Input("ref", "ID", "text", required=True), Input("name", "", "text")
_OF_ITEM = (
    Input("quantity", "quantity", "count"),
    Input("rate", "rate", "amount"),
    Input("rate_unit", "unit", "choice", choices={unit: unit for unit in RATE_UNITS}),
)
_ITEM = (
    *(_REF, _NAME, Input("parent", "part of", "text")),
    *(*_OF_ITEM, Input("source", "source:", "text")),
)
_MODE = (
    *(_REF, _NAME, Input("item", "of", "text"), *_OF_ITEM),
    Input("share", "share", "share"),
    Input("category", "category", "text"),
    Input("repair_time", "hours to repair", "amount"),
    Input("repair_cost", "repair cost", "amount"),
)
INPUTS = (
    Input(
        "unit",
        "Rates are counted against",
        "choice",
        default="h",
        choices={unit: unit for unit in EXPOSURE_UNITS},
        help="A rate counted against anything else is reported as missing, never converted.",
    ),
    Input(
        "mission",
        "Mission t",
        "positive",
        help="Optional, in the same unit. Gives the criticality number: failures in one mission.",
    ),
    Input("items", "Item", "rows", columns=_ITEM, gathered=True),
    Input("modes", "Mode", "rows", columns=_MODE, gathered=True),
)


def _items(inputs: Values) -> list[Values]:
    """Those listed, or else those that the modes describe."""
    items = {item["ref"]: dict(item) for item in inputs.get("items", [])}
    for mode in inputs.get("modes", []):
        said = {one.name: mode[one.name] for one in _OF_ITEM if one.name in mode}
        if "item" not in mode:
            if said:
                raise ValueError(f"gives a rate or quantity but no item for {mode['ref']}")
            continue
        if "items" in inputs and mode["item"] not in items:
            raise ValueError(f"names the unknown item {mode['item']}")
        item = items.setdefault(mode["item"], {"ref": mode["item"]})
        if any(item.setdefault(name, value) != value for name, value in said.items()):
            raise ValueError(f"gives the item {item['ref']} two different rates or quantities")
    return [{"quantity": 1} | item for item in items.values()]


def _cross_check(inputs: Values) -> dict[str, str]:
    where = "modes"
    try:
        items = _items(inputs)
        where = "items" if "items" in inputs else where
        for chain in lineage(items):
            ref = chain[0]["ref"]
            if "rate" in chain[0] and "rate_unit" not in chain[0]:
                raise ValueError(f"gives the rate of {ref} with no rate_unit")
            if not 1 <= math.prod(item["quantity"] for item in chain) <= LARGEST:
                raise ValueError(f"must give {ref} a total quantity from 1 to 10¹⁸")
    except ValueError as error:
        return {where: str(error)}
    return {}


def _compute(inputs: Values) -> Values:
    results = roll_up(_items(inputs), inputs.get("modes", []), inputs["unit"])
    for one in (results["total"], *results["categories"]):
        known = "mission" in inputs and one["rate"]
        one["criticality_number"] = one["rate"] * inputs["mission"] if known else None
        # So that 1 / 20 FPMH is given as 50000, not as 49999.99999999999.
        one.update({name: float(f"{v:.14e}") for name, v in one.items() if isinstance(v, float)})
    flaws = results["flaws"]
    warnings = [f"{text}: {', '.join(flaws[c])}." for c, text in FLAWS.items() if c in flaws]
    if "modes" not in inputs:
        warnings.append("There are no failure modes.")
    return results | {"unit": inputs["unit"], "warnings": warnings}


def _same(one: float, other: float | None) -> bool:
    """A figure exactly on its target must not fail on the last bits of a float."""
    return other is not None and math.isclose(one, other, rel_tol=1e-12)


def show_rate(rate: float, unit: str) -> str:
    return show_amount(_tidy(rate * MILLION), PER_MILLION[unit], "up")


def _tidy(value: float) -> float:
    """Without the noise of floats, which rounding to the safe side would blow up."""
    return float(f"{value:.12e}")


def show_figures(one: Values, unit: str) -> dict[str, str]:
    """One category's figures as text. An incomplete one never reads like a complete one."""
    shown = dict.fromkeys(("rate", "mtbf", "mttr", "cost", "criticality_number"), "no data")
    if one["rate"] is None:
        return shown

    def amount(name: str, of: str, rounding: Rounding) -> str:
        return show_amount(_tidy(one[name]), of, rounding)

    rate, mtbf = show_rate(one["rate"], unit), amount("mtbf", unit, "down")
    complete = _same(one["rate"], one["rate_most"])
    if complete:
        shown |= {"rate": rate, "mtbf": mtbf}
    elif one["rate_most"] is None:
        shown |= {"rate": f"at least {rate} (incomplete)", "mtbf": f"at most {mtbf} (incomplete)"}
    else:
        shown["rate"] = f"{rate} to {show_rate(one['rate_most'], unit)} (incomplete)"
        shown["mtbf"] = f"{amount('mtbf_least', unit, 'down')} to {mtbf} (incomplete)"
    if one["mttr_most"] is not None:
        shown["mttr"] = amount("mttr_most", "h", "up")
        if not _same(one["mttr_most"], one["mttr_least"]):
            shown["mttr"] = f"{amount('mttr_least', 'h', 'down')} to {shown['mttr']} (incomplete)"
    elif one["mttr"] is not None:
        shown["mttr"] = f"{amount('mttr', 'h', 'up')} where known (incomplete)"
    if one["cost"] is not None:
        shown["cost"] = f"{show_number(one['cost'] * MILLION)} per 10⁶ {unit}"
    if one["criticality_number"] is not None:
        number = show_number(_tidy(one["criticality_number"]), "up")
        shown["criticality_number"] = number if complete else f"at least {number} (incomplete)"
    return shown


def _describe(inputs: Values, results: Values) -> list[tuple[str, str]]:
    labels = {"rate": "rate", "mtbf": "MTBF", "mttr": "MTTR"}
    optional = {"criticality_number": "criticality number", "cost": "repair cost"}
    rows = []
    for one in (results["total"], *results["categories"]):
        whose = f"Category {one['category']}" if "category" in one else "All failures"
        shown = show_figures(one, inputs["unit"])
        names = labels | {name: text for name, text in optional.items() if one[name] is not None}
        rows += [(f"{whose}: {label}", shown[name]) for name, label in names.items()]
    return rows


def _judge(inputs: Values, results: Values, target: Target) -> Judgement:
    unit, asked, key = results["unit"], target.as_mtbf(), category_key(target.category)
    if target.indicator == "mttr":
        if target.unit not in _PER_HOUR:
            return Judgement(Verdict.NO_DATA, f"The target is in {target.unit}, not in h or min.")
    elif asked is None:
        return Judgement(Verdict.NO_DATA, "An FMECA says nothing about this indicator.")
    elif asked[1] != unit:
        return Judgement(Verdict.NO_DATA, f"The target is in {asked[1]} but the rates in {unit}.")
    named = (one for one in results["categories"] if category_key(one["category"]) == key)
    one = next(named, None) if key else results["total"]
    if one is None:
        return _open(f"No failure mode has the category “{target.category}”.")
    if one["rate"] is None:
        return _open("No failure rate is known for these failures.")
    if asked is None:
        return _weigh(target, "MTTR", one["mttr_least"], one["mttr_most"], _PER_HOUR[target.unit])
    if target.indicator == "mtbf":
        return _weigh(target, "MTBF", one["mtbf"], one["mtbf_least"], 1)
    return _weigh(target, "rate", one["rate"], one["rate_most"], RATE_UNITS[target.unit][1])


def _open(text: str) -> Judgement:
    return Judgement(Verdict.NO_DATA, text, incomplete=True)


def _weigh(
    target: Target, name: str, best: float | None, worst: float | None, factor: float
) -> Judgement:
    """The complete figure lies between `best` and `worst`; `factor` gives the target's unit."""
    more_is_better = name == "MTBF"
    goal = f"{show_exact(target.value)}\N{NO-BREAK SPACE}{target.unit}"

    def meets(value: float) -> bool:
        value *= factor
        return _same(value, target.value) or (value > target.value) == more_is_better

    def said(value: float, proviso: str) -> str:
        shown = show_amount(_tidy(value * factor), target.unit, "down" if more_is_better else "up")
        exact = best is not None and _same(best, worst)
        return f"The predicted {name}{'' if exact else proviso}, {shown},"

    if best is not None and not meets(best):
        text = f"{said(best, ' with the missing data at its best')} misses {goal}."
        return Judgement(Verdict.NOT_MET, text)
    if worst is not None and meets(worst):
        text = f"{said(worst, ' with the missing data at its worst')} meets {goal}."
        return Judgement(Verdict.PREDICTED, text)
    return _open(f"The FMECA is incomplete, and what is missing could make it miss {goal}.")


FMECA = Method(
    name="fmeca",
    title="FMECA: rate, MTBF and MTTR by failure category",
    version="1",
    inputs=INPUTS,
    compute=_compute,
    describe=_describe,
    cross_check=_cross_check,
    judge=_judge,
    by_category=True,
    formulae=(
        "Criticality of a mode λm = item's rate · total quantity · share",
        "Rate of a category λ = Σ λm; of all failures, Σ item's rate · total quantity",
        "MTBF = 1/λ; criticality number = λ · t",
        "MTTR = Σ λm · repair time / Σ λm; repair cost = Σ λm · cost",
        "FPMH, FPMK and FPMC are per 10⁶ h, km and cycles; FIT is per 10⁹ h; 1 h is 60 min",
    ),
    assumptions=(
        "Rates are constant, and every failure has its category's effect: no redundancy counts.",
        "The figures are for one piece of the item analysed, with all its parts.",
        "An assembly's own rate is for failures that are not those of its parts.",
        "The breakdown lists every part. A rate with no mode or category could be of any category.",
    ),
)
