"""DOOR: a passenger door system. Every requirement, document and figure here is invented."""

from typing import Any

from apps.analyses.kinds import ANALYSES
from apps.breakdown.kinds import ITEMS
from apps.demo import door_clauses, door_safety, plans
from apps.demo.cast import Cast, document, in_days, rows_of
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.lifecycle.kinds import ACTIVITIES
from apps.requirements.kinds import REQUIREMENTS
from apps.reviews.services import add_comment

KEY = "DOOR"

_ITEMS = """
DS   | Door set                 |     | 1
DCU  | Door control unit        | DS  | 1
DRV  | Drive motor and spindle  | DS  | 1
LOCK | Lock with two switches   | DS  | 1
EDGE | Sensitive edge           | DS  | 2
EMR  | Emergency release handle | DS  | 2
"""

_REQUIREMENTS = """
1.1 | Process | assurance | | standard | | | The supplier shall plan and carry out RAMS activities following EN 50126-1.
1.2 | Process | assurance | safety | legislation | | | The supplier shall control hazards in a hazard log and deliver it with the first train.
1.3 | Process | general | | customer | | | Passenger signs shall be in Czech and English, for example “Nouzové otevření dveří”.
2.1 | Safety | qualitative | safety | standard | | DS | The doors shall stay closed and locked while the train is moving.
2.1.1 | Safety | qualitative | safety | hazard | 2.1 | LOCK | No single failure of the lock or its switches shall release a door leaf.
2.2 | Safety | qualitative | safety | standard | | EDGE | A closing door shall detect a trapped hand and open again within 1 s.
2.3 | Safety | qualitative | safety | standard | | EMR | With the power off, a passenger shall be able to open the door with a force ≤ 150 N.
2.4 | Safety | quantitative | safety | hazard | | DS | The rate λ of a door opening in motion shall be ≤ 10⁻⁹ per hour.
3.1 | Reliability | quantitative | reliability | customer | | DS | A door set shall have an MTBF of at least 50,000 h, demonstrated at 80 % confidence.
3.2 | Reliability | quantitative | reliability | customer | | DRV | The drive shall run at least 1,000,000 cycles between failures, demonstrated at 90 % confidence.
3.3 | Reliability | qualitative | reliability | customer | | DS | The door set shall operate between −30 °C and +40 °C.
4.1 | Maintenance | qualitative | maintainability | customer | | DCU | One technician shall be able to exchange the control unit from inside the vehicle.
4.2 | Maintenance | general | life-cycle-cost | customer | | | The supplier shall state the maintenance cost per km over 30 years.
"""

_TARGETS = [
    {"ref": "2.4", "indicator": "hazard-rate", "value": 1e-9, "unit": "/h", "proof": "judgement"},
    {"ref": "3.1", "indicator": "mtbf", "value": 50_000, "unit": "h", "confidence": 0.8},
    {"ref": "3.2", "indicator": "mtbf", "value": 1_000_000, "unit": "cycles", "confidence": 0.9},
]

_CLAIMS = """
C-001 | 1.1   |       | RAMS plan     | PLAN-01         | The plan names the activities, owners and outputs of each phase, and an audit found it followed.
C-002 | 1.2   |       | Hazard log    | LOG-01          | The log is reviewed monthly and every hazard in it has an owner.
C-003 | 2.1   |       | Test          |                 | Opening in motion needs two independent failures.
C-004 | 2.1   | C-003 | Test          | TEST-01         | The control unit ignores an open command above 3 km/h.
C-005 | 2.1   | C-003 | Inspection    | DWG-01          | A hard-wired standstill signal cuts the drive's supply, whatever the software does.
C-006 | 2.1.1 |       | FMECA         | FMECA-01        | Each single failure of the lock leaves the leaf held by the spindle.
C-007 | 2.2   |       | Test          | TEST-02         | The door reopened within 0.6 s in all 60 trials with the test piece.
C-008 | 2.3   |       | Test          | TEST-01         | The highest force measured was 128 N.
C-009 | 2.4   |       | FMECA and FTA | FMECA-01; FTA-01 | The fault tree gives a rate below the target.
C-010 | 3.1   |       | Field data    | CALC-001        | The pilot fleet's first year demonstrates the MTBF.
C-011 | 3.2   |       | Test          | CALC-002        | The endurance rig demonstrates the cycles between failures.
C-012 | 3.3   |       | Test          | CERT-01         | A complete door set passed the climate chamber test.
"""

_ANALYSES = [
    {
        "ref": "CALC-001",
        "title": "MTBF of the pilot fleet",
        "method": "mtbf",
        "item": "DS",
        "source": "Depot records of 96 door sets, 5,400 h each (invented).",
        "inputs": {
            "exposure": 518_400,
            "failures": 6,
            "unclassified_failures": 1,
            "confidence": 0.8,
            "cut_off": "fixed",
            "failure_times": [41_000, 133_000, 204_000, 290_000, 377_000, 489_000],
        },
    },
    {
        "ref": "CALC-002",
        "title": "Endurance test of the drive",
        "method": "mtbf",
        "item": "DRV",
        "source": "Counters of four rigs, 700,000 cycles each so far (invented).",
        "inputs": {"exposure": 2_800_000, "unit": "cycles", "failures": 1, "confidence": 0.9},
    },
]

_PLAN = """
ACT-001 | engineer | -3  |     |
ACT-002 | engineer | 4   | -2  | PLAN-01
ACT-003 | manager  | 20  |     |
ACT-004 | engineer | 45  |     |
ACT-005 | engineer | 60  |     |
ACT-006 | engineer | 75  |     |
ACT-007 | engineer | 150 |     |
ACT-008 | engineer | 210 |     |
ACT-009 | manager  | 400 |     |
"""


def _evidence() -> list[dict[str, Any]]:
    def piece(ref: str, title: str, source: str, **more: Any) -> dict[str, Any]:
        return {"ref": ref, "title": title, "source": source, "type": "direct"} | more

    plan = document("rams-plan.txt", "RAMS plan: activities, owners and outputs by phase.")
    functions = document("function-test.txt", "No opening above 3 km/h. Release force: 128 N.")
    obstacles = document("obstacle-test.txt", "60 trials at three heights. Slowest: 0.6 s.")
    return [
        piece("PLAN-01", "RAMS plan", "process", file=plan, type="risk-treatment"),
        piece("LOG-01", "Hazard log", "process", reference="DS-HL-100", issue="4"),
        piece("TEST-01", "Function test report", "test", file=functions),
        piece("TEST-02", "Obstacle test report", "test", file=obstacles),
        piece("DWG-01", "Wiring diagram", "design-calculation", reference="DS-E-210", issue="C"),
        piece("FMECA-01", "FMECA of the door set", "analysis", reference="DS-RA-020", issue="B"),
        piece("FTA-01", "Fault tree: opening in motion", "analysis", planned=True),
        piece(
            "CERT-01",
            "Climate test certificate",
            "test",
            reference="K-0457",
            issue="1",
            expires=in_days(25),
        ),
        piece("CALC-001", "MTBF of the pilot fleet", "operation", analysis="CALC-001"),
        piece("CALC-002", "Endurance test of the drive", "test", analysis="CALC-002"),
    ]


def load(cast: Cast) -> None:
    cast.start(
        KEY,
        "Passenger door system (invented)",
        "A sliding plug door for a regional train. Every requirement, document and figure in this "
        "project is invented for demonstration.",
        "component-supplier",
    )
    cast.write(ITEMS, rows_of(_ITEMS, "ref", "name", "parent", "quantity"))
    columns = ("ref", "section", "kind", "attribute", "origin", "parent", "item", "text")
    requirements = rows_of(_REQUIREMENTS, *columns)
    door_clauses.import_specification(cast, requirements)
    cast.write(REQUIREMENTS, [*requirements, *_TARGETS])
    cast.write(ANALYSES, _ANALYSES)
    cast.write(EVIDENCE, _evidence())
    claims = rows_of(_CLAIMS, "ref", "requirement", "parent", "method", "evidence", "statement")
    assumed = {"ref": "C-003", "assumptions": "The train's standstill signal is itself safe."}
    cast.write(CLAIMS, [*claims, assumed])
    door_clauses.exchange_first_round(cast)
    signs = door_clauses.claim_by_acceptance(cast, "1.3")

    door_safety.analyse_hazards(cast)
    repairs = door_safety.analyse_failure_modes(cast)
    plans.staff(cast, _PLAN)
    cast.submit(ACTIVITIES, "ACT-002")

    approved = ("C-001", "C-003", "C-004", "C-005", "C-007", "C-008", "C-012", signs, repairs)
    cast.submit(CLAIMS, *approved, "C-002", "C-006", "C-010")
    cast.decide(CLAIMS, "Checked against the documents named.", *approved)
    cast.decide(
        CLAIMS, "The FMECA does not treat both lock switches sticking.", "C-006", act="return"
    )
    (returned,) = cast.find(CLAIMS, "C-006")
    add_comment(cast.actors["engineer"], returned, "Issue C will add that mode.")
    door_safety.accept_risks(cast)

    # A new revision of one report leaves one approval stale, and reopens the hazard above it.
    retest = document("obstacle-test.txt", "Repeated with the new edge profile. Slowest: 0.8 s.")
    cast.write(EVIDENCE, [{"ref": "TEST-02", "file": retest}])
