"""LAMP: a car's headlamp under ISO 26262. Every hazard, rating and document here is invented."""

# The data stands in tables, one record a line.
# ruff: noqa: E501

from typing import Any

from apps.breakdown.kinds import ITEMS
from apps.demo import plans
from apps.demo.cast import MODE_COLUMNS, Cast, document, rows_of
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.fmea.kinds import MODES
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES
from apps.hazards.services import specifying
from apps.lifecycle.kinds import ACTIVITIES
from apps.requirements.kinds import REQUIREMENTS

KEY = "LAMP"

_ITEMS = """
HL  | Headlamp system    |    | 1
LCU | Light control unit | HL | 1
DRV | LED driver         | HL | 2
LED | LED module         | HL | 2
LVL | Levelling motor    | HL | 2
"""

_PLAN = """
ACT-001 | engineer | -40 | -42 | DEF-01
ACT-002 | engineer | 5   | -1  | HARA-01
ACT-003 | manager  | 14  |     |
ACT-004 | engineer | 45  |     |
ACT-005 | engineer | 90  |     |
ACT-006 | engineer | 110 |     |
ACT-007 | engineer | 180 |     |
ACT-008 | engineer | 270 |     |
ACT-009 | manager  | 330 |     |
"""

_MEASURES = """
M-001 | prevents  | started | No single fault shall switch off both low beams while the car is moving.
M-002 | prevents  | done    | The high beam shall go off within 0.5 s when the camera's messages stop.
M-003 | mitigates | planned | The driver shall be told within 2 s that a low beam has failed.
"""

_HAZARDS = """
H-001 | HL  | Low beam  | Unlit road at night   | S3 | E3 | C2 | M-001; M-003 | Both low beams go out             | The control unit resets; Loss of a shared supply | The car leaves the road
H-002 | LCU | High beam | Oncoming traffic      | S2 | E3 | C2 | M-002        | The high beam dazzles a driver    | The camera's messages stop                       | The other car leaves its lane
H-003 | LED | Low beam  | Unlit road at night   | S1 | E3 | C1 |              | One low beam goes out             | An open LED string                               | An obstacle is seen late
H-004 | LVL | Levelling | Fully laden, at night | S2 | E2 |    |              | The low beam points too far down  | The motor stalls                                 | A pedestrian is seen late
"""

_MODES = """
FM-001 | LCU | Switch the beams | Resets in a loop   | Supply dip      | Both low beams go out  | H-001 | M-001 | 4 | 3 | 3 | 2 | 3 | 2
FM-002 | LCU | Dip the beam     | Keeps an old state | Bus interrupted | The high beam stays on | H-002 | M-002 | 3 | 3 | 3 | 3 | 1 | 2
FM-003 | DRV | Supply the LEDs  | No current         | Overheating     | One low beam goes out  | H-003 | M-003 | 2 | 3 | 4 | 2 | 3 | 1
FM-004 | LED | Give light       | Open string        | Cracked joint   | One low beam goes out  | H-003 | M-003 | 2 | 2 | 4 | 2 | 2 | 1
FM-005 | LVL | Aim the beam     | Stalls             | Ice in the gear | The beam is too low    | H-004 |       | 2 | 3 | 4 |   |   |
"""

_CLAIMS = """
C-001 | SR-002   | Test       | TEST-01 | The high beam went off within 0.3 s in all 40 interruptions of the bus.
C-002 | SR-001.2 | Inspection | DWG-01  | Each driver falls back to its low beam by a circuit of its own.
C-003 | SR-001.1 | Test       | TEST-02 | The control unit keeps the low beams on under every injected fault.
C-004 | SR-001   | Test       | TEST-02 | No injected fault puts out both low beams.
C-005 | SR-003   | Test       | TEST-02 | The warning appears in time for each fault of a driver or module.
"""


def _define_the_item(cast: Cast) -> None:
    cast.write(ITEMS, rows_of(_ITEMS, "ref", "name", "parent", "quantity"))
    definition = document("item-definition.txt", "Two LED headlamps and their control unit.")
    bus = document("bus-test.txt", "40 interruptions. Slowest change to low beam: 0.3 s.")
    evidence: list[dict[str, Any]] = [
        {"ref": "DEF-01", "title": "Item definition", "file": definition},
        {"ref": "HARA-01", "title": "Hazard record", "reference": "HL-SA-010", "issue": "A"},
        {"ref": "TEST-01", "title": "Bus interruption test", "file": bus},
        {"ref": "DWG-01", "title": "Circuit of the driver", "reference": "HL-E-120", "issue": "B"},
        {"ref": "TEST-02", "title": "Fault injection in the car", "planned": True, "phase": "6"},
    ]
    cast.write(EVIDENCE, evidence)
    plans.staff(cast, _PLAN)
    cast.submit(ACTIVITIES, "ACT-001")
    cast.decide(ACTIVITIES, "The boundary and the interfaces are clear.", "ACT-001")
    cast.pass_gate("1", "The item is defined well enough to analyse its hazards.")


def _analyse(cast: Cast) -> None:
    own = {"owner": cast.name_of("engineer")}
    measures = rows_of(_MEASURES, "ref", "effect", "status", "title")
    cast.write(MEASURES, [own | {"type": "technical", "party": "Supplier"} | m for m in measures])
    hazards = rows_of(
        _HAZARDS,
        *("ref", "item", "function", "mode", "severity", "exposure", "controllability"),
        *("measures", "title", "causes", "consequences"),
    )
    cast.write(HAZARDS, [own | h | {"causes": h["causes"].replace("; ", "\n")} for h in hazards])
    cast.write(MODES, rows_of(_MODES, *MODE_COLUMNS))
    condition = {
        "ref": "SRAC-001",
        "hazard": "H-001",
        "receiver": "Vehicle manufacturer",
        "title": "Feed the left and right lamps through separate fuses.",
        "reason": "The decomposition of SR-001 assumes two supplies.",
    }
    cast.write(CONDITIONS, [condition])


def _specify(cast: Cast) -> None:
    engineer = cast.actors["engineer"]
    specifying.make_requirements(
        cast.project, engineer, cast.ids(MEASURES, "M-001", "M-002", "M-003")
    )
    (whole,) = cast.find(REQUIREMENTS, "SR-001")
    parts = [
        ("The control unit shall not switch the low beams off while the car is moving.", "A"),
        ("Each LED driver shall keep its low beam on when it gets no valid command.", "A"),
    ]
    independence = "The drivers share no processor, clock or fuse with the control unit."
    specifying.decompose(engineer, whole, whole.revision, parts, independence)
    cast.write(CLAIMS, rows_of(_CLAIMS, "ref", "requirement", "method", "evidence", "statement"))


def load(cast: Cast) -> None:
    cast.start(
        KEY,
        "Headlamp of a road vehicle (invented)",
        "LED headlamps with an automatic high beam, under ISO 26262. Every hazard, rating, "
        "document and figure in this project is invented for demonstration.",
        "road-vehicle",
    )
    _define_the_item(cast)
    _analyse(cast)
    _specify(cast)
    cast.submit(CLAIMS, "C-001", "C-002")
    cast.decide(CLAIMS, "Checked against the test report.", "C-001")
    cast.submit(HAZARDS, "H-002", "H-003")
    cast.decide(HAZARDS, "Its requirement is met at ASIL A.", "H-002")
    cast.submit(ACTIVITIES, "ACT-002")
