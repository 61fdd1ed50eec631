"""DOOR's hazard log and FMECA. Every hazard, rating and failure rate here is invented."""

# The data stands in tables, one record a line.
# ruff: noqa: E501

from typing import Any

from apps.analyses.kinds import ANALYSES
from apps.demo.cast import MODE_COLUMNS, Cast, in_days, rows_of
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.fmea.kinds import MODES, RATES
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES
from apps.hazards.services import closing
from apps.requirements.kinds import REQUIREMENTS

_MEASURES = """
M-001 | 2.1   | technical   | prevents  | Supplier | done    | Cut the drive's supply while the train moves.
M-002 | 2.1.1 | technical   | prevents  | Supplier | started | Hold each leaf by both the lock and the spindle.
M-003 | 2.2   | technical   | mitigates | Supplier | done    | Open again when the sensitive edge is touched.
M-004 | 2.3   | technical   | mitigates | Supplier | done    | Fit a release handle that works without power.
M-005 |       | maintenance | prevents  | Operator | planned | Isolate the drive before working on the mechanism.
"""

_HAZARDS: list[dict[str, Any]] = [
    {
        "ref": "H-001",
        "title": "A door opens while the train is moving",
        "causes": "False open command\nThe lock does not engage",
        "consequences": "A passenger falls from the train",
        "item": "DS",
        "function": "Keep the door closed",
        "mode": "Running",
        "principles": "Code of practice; Explicit estimation",
        "frequency": "occasional",
        "severity": "catastrophic",
        "residual_frequency": "improbable",
        "residual_severity": "catastrophic",
        "tolerable_rate": 1e-9,
        "measures": "M-001; M-002",
        "assumptions": "The train's standstill signal is itself safe.",
        "justification": "Opening needs two independent failures.",
    },
    {
        "ref": "H-002",
        "title": "A passenger is trapped by a closing door",
        "causes": "Boarding after the warning tone\nThe edge does not sense a thin object",
        "consequences": "A bruised hand\nThe passenger is dragged along the platform",
        "item": "EDGE",
        "function": "Close the door",
        "mode": "At a platform",
        "principles": "Code of practice",
        "frequency": "probable",
        "severity": "critical",
        "residual_frequency": "remote",
        "residual_severity": "marginal",
        "measures": "M-003",
        "justification": "A more sensitive edge would be set off by the draught of passing trains.",
    },
    {
        "ref": "H-003",
        "title": "Passengers cannot leave in an emergency",
        "causes": "Loss of power\nThe control unit hangs",
        "consequences": "Evacuation from a fire is delayed",
        "item": "EMR",
        "function": "Open in an emergency",
        "mode": "Emergency",
        "principles": "Reference system",
        "frequency": "remote",
        "severity": "catastrophic",
        "residual_frequency": "improbable",
        "residual_severity": "critical",
        "measures": "M-004",
        "justification": "The release is mechanical, and each coach has three other doors.",
    },
    {
        "ref": "H-004",
        "title": "The drive starts during maintenance",
        "causes": "A close command from the cab",
        "consequences": "A technician's fingers are crushed",
        "item": "DRV",
        "mode": "In the depot",
        "task": "Greasing the spindle",
        "origin": "O&SHA",
        "frequency": "occasional",
        "severity": "marginal",
        "measures": "M-005",
    },
    {
        "ref": "H-005",
        "title": "The warning tone startles a passenger",
        "causes": "The volume is set too high",
        "consequences": "Brief discomfort",
        "item": "DCU",
        "function": "Warn before closing",
        "mode": "At a platform",
        "principles": "Reference system",
        "frequency": "remote",
        "severity": "insignificant",
    },
]

_CONDITIONS = """
SRAC-001 | H-001 | Vehicle manufacturer | Supply a hard-wired standstill signal that fails to “moving”. | The door cannot measure the train's speed.
SRAC-002 | H-004 | Maintainer           | Lock the isolating switch off before removing the cover.      | The cab can command a door at any time.
"""

_RATES = {"DCU": 4, "DRV": 6, "LOCK": 2, "EDGE": 1.5, "EMR": 0.2}

_MODES = """
FM-001 | DCU  | Command the drive | No output          | Supply fault  | The door stays closed        |       |       | 2 | 3 | 1 |   |   |   | 90 %  | Service | 0.5
FM-002 | DCU  | Command the drive | False open command | Stuck output  | The door may open in motion  | H-001 | M-001 | 4 | 2 | 3 | 4 | 1 | 2 | 10 %  | Safety  | 0.5
FM-003 | DRV  | Move the leaves   | Seizes             | Dry spindle   | The door is locked out       |       |       | 2 | 3 | 1 |   |   |   | 30 %  | Service | 2
FM-004 | DRV  | Move the leaves   | Runs slowly        | Worn brushes  | The stop takes longer        |       |       | 1 | 4 | 2 |   |   |   | 70 %  | Minor   | 1
FM-005 | LOCK | Hold the leaves   | Does not engage    | Broken spring | Only the spindle holds       | H-001 | M-002 | 4 | 3 | 2 | 3 | 3 | 2 | 100 % | Safety  | 1
FM-006 | EDGE | Sense an obstacle | Gives no signal    | Broken wire   | The door closes on a hand    | H-002 | M-003 | 3 | 3 | 3 | 3 | 3 | 1 | 100 % | Safety  | 0.75
FM-007 | EMR  | Release the lock  | The cable jams     | Corrosion     | One handle does not release  | H-003 |       | 3 | 1 | 4 |   |   |   | 100 % | Safety  | 1.5
"""


def analyse_hazards(cast: Cast) -> None:
    own = {"owner": cast.name_of("engineer")}
    columns = ("ref", "requirement", "type", "effect", "party", "status", "title")
    cast.write(MEASURES, [own | row for row in rows_of(_MEASURES, *columns)])
    cast.write(HAZARDS, [own | {"origin": "PHA"} | row for row in _HAZARDS])
    cast.write(CONDITIONS, rows_of(_CONDITIONS, "ref", "hazard", "receiver", "title", "reason"))
    (signal,) = cast.find(CONDITIONS, "SRAC-001")
    given = {
        "given_by": "The vehicle manufacturer's safety manager",
        "given_on": in_days(-7).isoformat(),
        "reference": "Interface agreement DS-IF-003 (invented)",
    }
    closing.record_agreement(cast.actors["engineer"], signal, closing.terms_of(signal), given)


def analyse_failure_modes(cast: Cast) -> str:
    """Gives the ref of the claim that rests on the FMECA."""
    rates = [
        {"ref": f"FR-{n:03}", "item": item, "rate": rate, "unit": "FPMH", "source": "Invented."}
        for n, (item, rate) in enumerate(_RATES.items(), 1)
    ]
    cast.write(RATES, rates)
    cast.write(MODES, rows_of(_MODES, *MODE_COLUMNS, "share", "category", "repair_time"))
    requirement = {
        "ref": "4.3",
        "section": "Maintenance",
        "kind": "quantitative",
        "attribute": "maintainability",
        "item": "DS",
        "text": "The predicted MTTR of a door set shall be at most 1.5 h.",
    }
    target = {"indicator": "mttr", "value": 1.5, "unit": "h", "proof": "prediction"}
    cast.write(REQUIREMENTS, [requirement | target])
    named = {"ref": "CALC-003", "title": "Repair time from the FMECA"}
    cast.write(ANALYSES, [named | {"method": "fmeca", "item": "DS", "inputs": {"unit": "h"}}])
    cast.write(EVIDENCE, [named | {"analysis": "CALC-003", "source": "analysis", "type": "direct"}])
    claim = {
        "ref": "C-020",
        "requirement": "4.3",
        "method": "FMECA",
        "evidence": "CALC-003",
        "statement": "The repair times, weighted by failure rate, stay below the target.",
    }
    cast.write(CLAIMS, [claim])
    return claim["ref"]


def accept_risks(cast: Cast) -> None:
    """A tolerable risk is the customer's to accept. H-005 is left waiting for the assessor."""
    cast.submit(HAZARDS, "H-002", "H-003", "H-005")
    cast.decide(HAZARDS, "Accepted for the regional fleet.", "H-002", "H-003", by="customer")
