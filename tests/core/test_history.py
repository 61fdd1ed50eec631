from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.storage import default_storage

from apps.core.history import entry_hash
from apps.core.integrity import check_history
from apps.evidence.models import Claim
from apps.reviews.models import Decision
from apps.reviews.services import add_comment
from tests.support.case import stored_file


def test_every_write_is_there_with_its_actor(case):
    start = case.project.head_position
    claim, _ = case.mtbf_claim()
    case.work()
    case.edit(claim, by="manager", owner="Testing")
    case.edit(claim, by="manager", owner="Testing")
    add_comment(case.actor("assessor"), claim, "Why?")
    case.approve(claim)
    case.edit(claim, archived=True)
    case.edit(claim, archived=False)
    case.give_role("viewer", None)
    entries = case.project.history.filter(position__gt=start).order_by("position")
    assert [f"{e.actor_name} {e.action} {e.kind}" for e in entries] == [
        "engineer created requirements",
        "engineer created analyses",
        "engineer created evidence",
        "engineer created claims",
        "(worker) created results",
        "manager changed claims",
        "assessor created comments",
        "engineer created decisions",
        "assessor created decisions",
        "engineer archived claims",
        "engineer restored claims",
        "(operator) removed member",
    ]
    assert check_history(case.project) == []


def entry(case, position):
    return case.project.history.filter(position=position)


def rehash(case, claim):
    altered = entry(case, 7).get()
    altered.actor_name = "manager"
    altered.hash = entry_hash(altered, entry(case, 6).get().hash)
    altered.save()


def forge_approval(case, claim):
    forged = Decision.objects.get()
    forged.id, forged.ref, forged.act = uuid4(), "forged", "approve"
    forged.position += 1
    forged.save(force_insert=True)


def first_file(claim):
    sha256 = stored_file(f"first of {claim.project_id}")["sha256"]
    return Path(default_storage.path(f"{sha256[:2]}/{sha256}"))


TAMPERING = {
    "actor": (lambda c, _: entry(c, 7).update(actor_name="manager"), "Entry 7 was altered"),
    "authorship": (lambda c, _: entry(c, 7).update(authored=False), "Entry 7 was altered"),
    "content": (lambda c, _: entry(c, 7).update(content='{"file":1}'), "Entry 7 was altered"),
    "entry and its hash": (rehash, "Entry 8 was altered"),
    "middle": (lambda c, _: entry(c, 7).delete(), "Entry 7 was removed"),
    "tail": (lambda c, _: entry(c, c.project.head_position).delete(), "Entry {last} was removed"),
    "row": (lambda c, _: Claim.objects.update(statement="Other."), "claim C-001 differs"),
    "state": (lambda c, _: Claim.objects.update(state="approved"), "state of claim C-001"),
    "decision": (lambda c, _: Decision.objects.update(act="approve"), "differs"),
    "removed row": (lambda c, _: Decision.objects.all().delete(), "of entry {last} is missing"),
    "forged decision": (forge_approval, "decision forged has no history"),
    "link": (lambda c, claim: claim.evidence.clear(), "claim C-001 differs"),
    "role": (
        lambda c, _: c.project.members.filter(role="viewer").update(role="assessor"),
        "role of viewer",
    ),
    "altered file": (lambda c, claim: first_file(claim).write_text("x"), "missing or altered"),
    "removed file": (lambda c, claim: first_file(claim).unlink(), "missing or altered"),
}


@pytest.mark.parametrize("what", TAMPERING)
def test_tampering_is_found(case, what):
    piece = case.add("evidence", file=stored_file(f"first of {case.project.id}"))
    case.edit(piece, file=stored_file("second"))
    claim = case.claim(evidence=[piece])
    case.submit(claim)
    tamper, told = TAMPERING[what]
    tamper(case, claim)
    assert told.format(last=case.project.head_position) in " ".join(check_history(case.project))
