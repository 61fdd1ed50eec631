import hashlib
import json

from apps.core.access import OPERATOR
from apps.reports.snapshots import take_snapshot
from tests.support.case import fresh, in_days, pass_days, stored_file


def test_a_calculation_comes_with_all_that_is_needed_to_redo_it(case):
    claim, _ = case.mtbf_claim(about={"source": "Warranty log"})
    case.work()
    case.approve(claim)
    snapshot = take_snapshot(case.project, OPERATOR)
    assert json.loads(json.dumps(snapshot)) == snapshot
    (calculation,), (approval,) = snapshot["calculations"], snapshot["approvals"]
    assert dict(calculation["inputs"])["Exposure T"] == "1\xa0231\xa0120"
    assert dict(calculation["results"])["Lower bound"].endswith("χ²(0.8; 6) = 8.55806")
    assert calculation["data_source"] == "Warranty log"
    assert "SciPy" in calculation["software"]
    assert [verdict["verdict"] for verdict in calculation["verdicts"]] == ["demonstrated"]
    assert (approval["by"], approval["state"]) == ("assessor", "approved")
    assert approval["basis"] == fresh(claim).basis
    assert snapshot["history"]["hash"] == case.project.history.latest("position").hash


def test_a_stale_approval_says_why_and_the_register_has_the_new_file(case):
    piece = case.add("evidence", ref="LOG", file=stored_file("one"))
    case.approve(case.claim(evidence=[piece]))
    case.edit(piece, file=stored_file("two"))
    case.edit(piece, owner="Testing")
    snapshot = take_snapshot(case.project, OPERATOR)
    (approval,), (document,) = snapshot["approvals"], snapshot["documents"]
    assert (approval["state"], approval["stale_because"]) == ("stale", ["Evidence LOG changed."])
    assert snapshot["requirements"][0]["claims"][0]["state"] == "stale"
    assert (document["file_revision"], document["sha256"]) == (
        2,
        hashlib.sha256(b"two").hexdigest(),
    )


def test_a_snapshot_sees_an_expiry_that_nothing_else_has(case, monkeypatch):
    case.approve(case.claim(evidence=[case.document(expires=in_days(0))]))
    pass_days(monkeypatch, 1)
    snapshot = take_snapshot(case.project, OPERATOR)
    assert (snapshot["draft"], snapshot["coverage"]["covered"]) == (True, 0)
    assert snapshot["documents"][0]["status"] == "expired"
    assert "expired" in snapshot["approvals"][0]["stale_because"][0]


def test_a_withdrawn_approval_is_not_listed_as_one(case):
    case.approve(claim := case.claim())
    case.decide(claim, act="return", comment="Wrong issue.")
    snapshot = take_snapshot(case.project, OPERATOR)
    assert [approval["decision"] for approval in snapshot["approvals"]] == ["return"]
    assert snapshot["gaps"][0]["items"][0]["why"] == "Wrong issue."
