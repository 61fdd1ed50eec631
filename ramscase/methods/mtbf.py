"""MTBF from exposure and a count of failures, and its verdict against a target."""

import math

from ramscase.methods import constant_rate as rate
from ramscase.methods.method import Input, Method, Values
from ramscase.methods.numbers import show_amount, show_number, show_percent
from ramscase.methods.verdicts import EXPOSURE_UNITS, Bounds, Judgement, Target, Verdict

FEW_FAILURES = 10

INPUTS = (
    Input("exposure", "Exposure T", "positive", required=True, help="Summed over all units."),
    Input("unit", "Unit", "choice", default="h", choices={u: u for u in EXPOSURE_UNITS}),
    Input("failures", "Chargeable failures r", "count", required=True),
    Input(
        "unclassified_failures",
        "Unclassified failures",
        "count",
        default=0,
        help="Cause not yet known. The verdict counts them.",
    ),
    Input("confidence", "Confidence", "probability", required=True),
    Input(
        "sides", "Bounds", "choice", default="one", choices={"one": "One-sided", "two": "Two-sided"}
    ),
    Input(
        "terminated",
        "Observation stopped",
        "choice",
        default="time",
        choices={"time": "At a time", "failure": "At a failure"},
    ),
    Input(
        "cut_off",
        "End of observation",
        "choice",
        default="interim",
        choices={"fixed": "Fixed beforehand", "interim": "Interim look"},
        help="Looking again and again inflates confidence, so an interim result stays open.",
    ),
    Input("until", "Data up to", "date"),
    Input(
        "failure_times",
        "Exposure at each failure",
        "positives",
        help="Optional, separated by semicolons. From six failures it tests the constant rate.",
    ),
)


def _pessimistic(inputs: Values) -> int:
    return int(inputs["failures"] + inputs["unclassified_failures"])


def _cross_check(inputs: Values) -> dict[str, str]:
    if inputs["terminated"] == "failure" and not inputs["failures"]:
        return {"terminated": "cannot be at a failure when there was no chargeable failure"}
    if times := inputs.get("failure_times"):
        if len(times) not in (inputs["failures"], _pessimistic(inputs)):
            return {"failure_times": f"lists {len(times)} values for {inputs['failures']} failures"}
        if times[-1] > inputs["exposure"]:
            return {"failure_times": "has a value beyond the total exposure"}
        if inputs["terminated"] == "failure" and not math.isclose(times[-1], inputs["exposure"]):
            return {"terminated": "cannot be at a failure when exposure goes on after the last one"}
    return {}


def _trend(inputs: Values) -> float | None:
    times = inputs.get("failure_times", [])
    if len(times) < rate.TREND_MIN_FAILURES:
        return None
    if inputs["terminated"] == "failure":
        # The last failure ended the test, so its time is not a random draw.
        return rate.trend_statistic(times[:-1], times[-1])
    return rate.trend_statistic(times, inputs["exposure"])


def _compute(inputs: Values) -> Values:
    exposure, failures = inputs["exposure"], inputs["failures"]
    how = inputs["confidence"], inputs["sides"] == "two", inputs["terminated"] == "failure"
    counted = rate.estimate_mtbf(exposure, failures, *how)
    trend = _trend(inputs)
    if trend is None:
        constant = "not tested"
    else:
        constant = "rejected" if abs(trend) > rate.TREND_LIMIT else "not rejected"
    warnings = []
    if constant == "rejected":
        warnings.append("The failure times reject a constant rate, so these bounds do not hold.")
    elif trend is None and _pessimistic(inputs) >= rate.TREND_MIN_FAILURES:
        warnings.append("The constant rate is assumed, not tested: enter each failure's exposure.")
    return {
        "point": counted.point,
        "point_next_failure": exposure / (failures + 1) if failures < FEW_FAILURES else None,
        "lower": counted.lower,
        "upper": counted.upper,
        "failures_pessimistic": _pessimistic(inputs),
        "lower_pessimistic": rate.estimate_mtbf(exposure, _pessimistic(inputs), *how).lower,
        "trend_u": trend,
        "constant_rate": constant,
        "unit": inputs["unit"],
        "warnings": warnings,
    }


def _describe(inputs: Values, results: Values) -> list[tuple[str, str]]:
    unit = inputs["unit"]

    def level(failures: int) -> float:
        return rate.each_side(inputs["confidence"], failures, inputs["sides"] == "two")

    def quantile(probability: float, degrees: int) -> str:
        value = show_number(rate.chi_squared(probability, degrees), digits=6)
        return f"χ²({show_number(probability, digits=10)}; {degrees}) = {value}"

    def lower(value: float, failures: int) -> str:
        degrees = rate.lower_degrees(failures, inputs["terminated"] == "failure")
        return f"{show_amount(value, unit, 'down')}, from {quantile(level(failures), degrees)}"

    failures = inputs["failures"]
    point = show_amount(results["point"], unit) if failures else "none without a failure"
    rows = [("Point estimate T/r", point)]
    if results["point_next_failure"]:
        rows.append(("T/(r+1), for few failures", show_amount(results["point_next_failure"], unit)))
    rows.append(("Lower bound", lower(results["lower"], failures)))
    if results["upper"]:
        source = quantile(1 - level(failures), 2 * failures)
        rows.append(("Upper bound", f"{show_amount(results['upper'], unit, 'up')}, from {source}"))
    if inputs["unclassified_failures"]:
        pessimistic = lower(results["lower_pessimistic"], _pessimistic(inputs))
        rows.append(("Lower bound with unclassified failures", pessimistic))
    trend = "" if results["trend_u"] is None else f" (U = {show_number(results['trend_u'])})"
    rows.append(("Constant rate", results["constant_rate"] + trend))
    return rows


def _judge(inputs: Values, results: Values, target: Target) -> Judgement:
    asked = target.as_mtbf()
    if asked is None:
        return Judgement(Verdict.NO_DATA, "An MTBF calculation says nothing about this indicator.")
    mtbf, unit = asked
    if unit != inputs["unit"]:
        text = f"The target is in {unit} but the data are in {inputs['unit']}."
        return Judgement(Verdict.NO_DATA, text)

    exposure, failures = inputs["exposure"], _pessimistic(inputs)
    confidence = target.confidence or max(inputs["confidence"], 0.5)
    lower = rate.lower_bound(exposure, failures, confidence, inputs["terminated"] == "failure")
    bounds = Bounds(
        unit=unit,
        target=mtbf,
        confidence=confidence,
        # A test of exactly the exposure needed must not fail on the last bit of a float.
        lower=mtbf if math.isclose(lower, mtbf, rel_tol=1e-14) else lower,
        point=results["point"],
        # "Not met" must hold even if every unclassified failure is cleared.
        upper=rate.upper_bound(exposure, inputs["failures"], confidence),
    )
    verdict, text, needed = _weigh(bounds, inputs, results, target)
    if failures > inputs["failures"] and verdict != Verdict.NOT_MET:
        text += " Unclassified failures are counted."
    if exposure < 3 * mtbf and verdict == Verdict.DEMONSTRATED:
        text += " The exposure is less than three times the target."
    criterion = None
    if target.criterion == "point":
        # With no failure there is no point estimate; T/1 stands in for it.
        criterion = exposure / max(inputs["failures"], 1) >= mtbf
        text += f" Contract criterion {'met' if criterion else 'not met'} (point estimate)."
    return Judgement(verdict, text, inputs["cut_off"] == "interim", needed, criterion, bounds)


def _weigh(
    bounds: Bounds, inputs: Values, results: Values, target: Target
) -> tuple[Verdict, str, float | None]:
    unit, at = bounds.unit, show_percent(bounds.confidence)
    goal = show_amount(bounds.target, unit)
    if bounds.upper is not None and bounds.upper < bounds.target:
        upper = show_amount(bounds.upper, unit, "up")
        return Verdict.NOT_MET, f"Even the upper bound at {at}, {upper}, misses {goal}.", None
    lower = f"The lower bound at {at}, {show_amount(bounds.lower, unit, 'down')},"
    if results["constant_rate"] == "rejected":
        return Verdict.NOT_YET, "The failure times reject a constant rate, so no bound holds.", None
    if target.confidence is None:
        return Verdict.NOT_YET, "The requirement names no confidence to demonstrate it at.", None
    if bounds.lower >= bounds.target:
        return Verdict.DEMONSTRATED, f"{lower} meets {goal}.", None
    total = rate.exposure_needed(bounds.target, bounds.confidence, _pessimistic(inputs))
    needed = total - inputs["exposure"]
    more = show_amount(needed, unit, "up")
    text = f"{lower} is short of {goal}. Still needed: {more} with no further failure."
    return Verdict.NOT_YET, text, needed


MTBF = Method(
    name="mtbf",
    title="MTBF from exposure and failures",
    version="1",
    inputs=INPUTS,
    compute=_compute,
    describe=_describe,
    cross_check=_cross_check,
    judge=_judge,
    formulae=(
        "Lower bound at confidence c = 2T / χ²(c; 2r+2), with 2r when stopped at a failure",
        "Upper bound at confidence c = 2T / χ²(1−c; 2r); two-sided bounds each take (1+c)/2",
        "Exposure needed for a target m = m · χ²(c; 2r+2) / 2",
        "Constant rate: U = (Σt − rT/2) / √(rT²/12), rejected when |U| > 2.24",
    ),
    assumptions=(
        "Failures are independent and occur at a constant rate λ = 1/MTBF.",
        "Every failure within the exposure was reported.",
        "The observed units and conditions represent those of the requirement.",
    ),
)
