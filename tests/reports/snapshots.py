"""Invented snapshots, built without a database."""

import hashlib
from collections import Counter

STATES = ("approved", "stale", "returned", "submitted", "draft", "unanswered")
SYMBOLS = "Příliš žluťoučký kůň úpěl ďábelské ódy ≤ ≥ λ χ² × − € ° 10⁻⁹"


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


def claim(ref, state="approved", verdict="", **changes):
    return {
        "ref": ref,
        "parent": "",
        "depth": 0,
        "statement": "The type test shows that the door meets this in every operating mode.",
        "assumptions": "",
        "method": "Test",
        "extra": [],
        "evidence": [
            {
                "ref": "EV-1",
                "title": "Type test report",
                "status": "usable",
                "status_label": "Usable",
            }
        ],
        "state": state,
        "state_label": state.capitalize(),
        "verdict": verdict,
        "verdict_label": verdict.replace("-", " ").capitalize(),
        "verdict_text": "The lower bound is 43 520 h. 35 750 h more are needed." if verdict else "",
        **changes,
    }


def requirement(ref, claims=(), **changes):
    return {
        "ref": ref,
        "title": "Obstacle detection",
        "text": "The door shall detect an obstacle while closing and reopen within 1 s.",
        "markup": {},
        "section": "",
        "needs_claim": True,
        "facts": [["Origin", "Customer"], ["Kind", "Qualitative"], ["Item", "Door leaf"]],
        "extra": [],
        "target": "",
        "claims": list(claims),
        **changes,
    }


def chart(**changes):
    bounds = {"lower": 43520.0, "point": 80000.0, "upper": 156350.0}
    return {"unit": "h", "target": 50000.0, "confidence": 0.8, **bounds, **changes}


def calculation(ref, **changes):
    return {
        "ref": ref,
        "title": "MTBF from the trial fleet",
        "evidence": ["EV-2"],
        "method": "MTBF bounds, constant failure rate",
        "method_version": "1",
        "software": "ramscase 0.1.0",
        "status": "current",
        "status_text": "",
        "data_source": "Depot records of the trial fleet",
        "inputs": [["Exposure T", "240 000 h"], ["Failures r", "3"], ["Confidence C", "80 %"]],
        "results": [["Point estimate", "80 000 h"], ["Lower bound", "43 520 h"]],
        "formulae": ["MTBF ≥ 2T / χ²(C; 2r + 2)", "λ = r / T"],
        "assumptions": ["The failure rate is constant.", "The test ended at a fixed time."],
        "warnings": [],
        "verdicts": [
            {
                "requirement": "R-1",
                "claim": "C-1",
                "target": "MTBF ≥ 50 000 h at 80 %",
                "verdict": "not-yet-demonstrated",
                "verdict_label": "Not yet demonstrated",
                "text": "The lower bound is 43 520 h. 35 750 h more are needed.",
                "chart": chart(),
            }
        ],
        **changes,
    }


def approval(claim_ref, requirement_ref, state="approved", **changes):
    returned = state == "returned"
    return {
        "claim": claim_ref,
        "requirement": requirement_ref,
        "decision": "return" if returned else "approve",
        "decision_label": "Returned" if returned else "Approved",
        "by": "assessor",
        "at": "2026-01-30 09:12 UTC",
        "comment": "The report omits the cold test." if returned else "Checked against the report.",
        "basis": digest(claim_ref),
        "state": state,
        "state_label": state.capitalize(),
        "stale_because": ["The file of EV-1 was replaced."] if state == "stale" else [],
        **changes,
    }


def document(ref, **changes):
    return {
        "ref": ref,
        "title": "Type test report",
        "form": "File",
        "type": "Test report",
        "source": "Test laboratory",
        "reference": "TR-0042",
        "issue": "B",
        "date": "2026-01-12",
        "file_name": "type-test.pdf",
        "file_revision": 2,
        "sha256": digest(ref),
        "expires": "",
        "status": "usable",
        "status_label": "Usable",
        "backing": [],
        "claims": ["C-1"],
        **changes,
    }


def snapshot(requirements=(), **changes):
    """A snapshot whose coverage, gaps and approvals follow from its requirements."""
    due = [r for r in requirements if r["needs_claim"]]
    weakest = {
        r["ref"]: max((c["state"] for c in r["claims"]), key=STATES.index, default="unanswered")
        for r in due
    }
    counts = Counter(weakest.values())
    gaps = [
        {
            "key": state,
            "label": f"Requirements that are {state}",
            "count": counts[state],
            "items": [
                {"ref": r["ref"], "text": r["title"], "why": f"It is {state}."}
                for r in due
                if weakest[r["ref"]] == state
            ],
        }
        for state in STATES[1:]
        if counts[state]
    ]
    return {
        "format": 1,
        "title": "Dependability case",
        "draft": bool(gaps),
        "made_at": "2026-01-31 14:05 UTC",
        "made_by": "engineer",
        "software": "ramscase 0.1.0",
        "project": {"key": "DOOR", "name": "Passenger door system", "description": "Invented."},
        "history": {"position": 412, "hash": digest("history")},
        "coverage": {
            "requirements": len(due),
            "covered": counts["approved"],
            "states": [{"key": s, "label": s.capitalize(), "count": counts[s]} for s in STATES],
        },
        "gaps": gaps,
        "requirements": list(requirements),
        "calculations": [],
        "approvals": [
            approval(c["ref"], r["ref"], c["state"])
            for r in requirements
            for c in r["claims"]
            if c["state"] in ("approved", "stale", "returned")
        ],
        "sources": [],
        "documents": [],
        **changes,
    }


def door_case(count=16):
    """A case in progress, with something of everything."""
    sections = ("Reliability", "Safety", "Maintainability")
    states = ("submitted", "approved", "approved", "stale", "returned", "draft", "unanswered")
    requirements = []
    for index in range(count):
        state = states[index % len(states)]
        claims = [] if state == "unanswered" else [claim(f"C-{index + 1}", state)]
        section = sections[index * len(sections) // count]
        requirements.append(requirement(f"R-{index + 1}", claims, section=section))
    requirements[0] |= {
        "title": "Service reliability",
        "text": SYMBOLS,
        "target": "MTBF ≥ 50 000 h at 80 %",
        "extra": [["Customer clause", "4.2.1"]],
        "claims": [
            claim("C-1", "submitted", "not-yet-demonstrated", assumptions="Duty as in the trial."),
            claim("C-1.1", parent="C-1", depth=1, extra=[["Owner", "Test team"]]),
        ],
    }
    planned = {"form": "Planned", "status": "planned", "status_label": "Planned", "sha256": ""}
    return snapshot(
        requirements,
        calculations=[calculation("CALC-1")],
        documents=[document("EV-1"), document("EV-2", claims=[], **planned)],
    )
