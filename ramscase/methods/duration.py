"""How long a test must run to demonstrate an MTBF."""

from ramscase.methods.constant_rate import exposure_needed
from ramscase.methods.method import Input, Method, Values
from ramscase.methods.numbers import show_amount
from ramscase.methods.verdicts import EXPOSURE_UNITS


def _compute(inputs: Values) -> Values:
    exposure = exposure_needed(inputs["target"], inputs["confidence"], inputs["allowed_failures"])
    short = "The exposure is less than three times the target, so a good item often fails the test."
    return {
        "exposure": exposure,
        "duration_per_unit": exposure / (inputs["units"] * inputs["acceleration_factor"]),
        "unit": inputs["unit"],
        "warnings": [short] if exposure < 3 * inputs["target"] else [],
    }


def _describe(inputs: Values, results: Values) -> list[tuple[str, str]]:
    return [
        ("Exposure needed", show_amount(results["exposure"], inputs["unit"], "up")),
        ("On test, per unit", show_amount(results["duration_per_unit"], inputs["unit"], "up")),
    ]


TEST_DURATION = Method(
    name="test-duration",
    title="Test duration",
    version="1",
    inputs=(
        Input("target", "MTBF to demonstrate m", "positive", required=True),
        Input("unit", "Unit", "choice", default="h", choices={u: u for u in EXPOSURE_UNITS}),
        Input("confidence", "Confidence", "probability", required=True),
        Input("allowed_failures", "Failures allowed r", "count", default=0),
        Input("units", "Units on test n", "count", default=1),
        Input("acceleration_factor", "Acceleration factor", "positive", default=1),
    ),
    compute=_compute,
    describe=_describe,
    cross_check=lambda inputs: {} if inputs["units"] else {"units": "must be at least 1"},
    formulae=("T = m · χ²(c; 2r+2) / 2", "Per unit = T / (n · acceleration factor)"),
    assumptions=("The failure rate is constant.", "Failed units are replaced at once."),
)
