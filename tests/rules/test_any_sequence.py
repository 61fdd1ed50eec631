"""Random work on a case, against a little model that knows nothing of digests or graphs."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from apps.core.changes import bring_up_to_date
from apps.core.dependencies import wrongly_stored
from apps.core.errors import Invalid
from apps.core.integrity import check_history
from tests.cbc.exchange import Exchange
from tests.support.case import in_days, states

REQUIREMENTS, CLAIMS, EVIDENCE = ["R1", "R2"], ["C1", "C2", "C3", "C4"], ["E1", "E2", "E3"]
TEXT_OF = {"R": "text", "C": "statement", "E": "title"}
# 90 failures miss the target; the others do not.
FAILURES = [1, 2, 90]
claims = st.sampled_from(CLAIMS)


class Model:
    def __init__(self):
        self.today, self.result, self.signed = 0, 2, {}
        # Of the answer to R2: its comment, what was last sent, and all that was accepted.
        self.comment, self.sent, self.accepted = "a", None, set()
        self.rows = {
            "R1": {},
            "R2": {},
            "E1": {},
            "E2": {"expires": 2},
            "E3": {"failures": 2},
            "C1": {"requirement": "R1", "evidence": {"E1"}, "parent": None},
            "C2": {"requirement": "R1", "evidence": {"E3"}, "parent": "C1"},
            "C3": {"requirement": "R2", "evidence": {"E2"}, "parent": "C2"},
            "C4": {"requirement": "R2", "evidence": {"E1", "E3"}, "parent": None},
        }
        for row in self.rows.values():
            row.update(text="a", archived=False)

    def below(self, claim):
        return [c for c in CLAIMS if self.rows[c]["parent"] == claim and self.live(c)]

    def live(self, ref):
        return not self.rows[ref]["archived"]

    def answer(self):
        return self.comment, self.rows["R2"]["text"], self.live("R2")

    def is_under(self, claim, other):
        return claim == other or bool(claim and self.is_under(self.rows[claim]["parent"], other))

    def content(self, claim):
        row = self.rows[claim]
        found = {ref: dict(self.rows[ref]) for ref in (claim, row["requirement"], *row["evidence"])}
        return found | {f"under {c}": self.content(c) for c in self.below(claim)}

    def usable(self, ref):
        row = self.rows[ref]
        current = row.get("failures", self.result) == self.result
        return self.live(ref) and current and row.get("expires", self.today) >= self.today

    def approvable(self, claim):
        row = self.rows[claim]
        missed = row["requirement"] == "R1" and "E3" in row["evidence"] and self.result == 90
        return (
            self.live(claim)
            and self.live(row["requirement"])
            and bool(row["evidence"] or self.below(claim))
            and all(map(self.usable, row["evidence"]))
            and all(map(self.approved, self.below(claim)))
            and not missed
        )

    def approved(self, claim):
        return self.signed.get(claim) == self.content(claim) and self.approvable(claim)


class Work(RuleBasedStateMachine):
    def __init__(self, case, records, clock):
        super().__init__()
        self.case, self.records, self.clock, self.model = case, records, clock, Model()
        self.cbc = Exchange(case)
        self.start, clock.days = transaction.savepoint(), 0
        self.model.signed = {claim: self.model.content(claim) for claim in CLAIMS}

    def teardown(self):
        try:
            assert check_history(self.case.project) == []
        finally:
            transaction.savepoint_rollback(self.start)

    def attempt(self, allowed, action):
        if allowed:
            action()
        else:
            with pytest.raises(Invalid):
                action()
        return allowed

    def edit(self, ref, allowed=True, /, **values):
        return self.attempt(allowed, lambda: self.case.edit(self.records[ref], **values))

    @rule(ref=st.sampled_from(REQUIREMENTS + CLAIMS + EVIDENCE), text=st.sampled_from("ab"))
    def reword(self, ref, text):
        self.edit(ref, **{TEXT_OF[ref[0]]: text, "owner": f"Team {self.model.today}"})
        self.model.rows[ref]["text"] = text

    @rule(claim=claims, piece=st.sampled_from(EVIDENCE))
    def link_or_unlink(self, claim, piece):
        linked = self.model.rows[claim]["evidence"] ^ {piece}
        if self.edit(
            claim, piece not in linked or self.model.live(piece), evidence=";".join(linked)
        ):
            self.model.rows[claim]["evidence"] = linked

    @rule(claim=claims, parent=st.none() | claims)
    def move(self, claim, parent):
        model = self.model
        open_to_it = parent in (None, model.rows[claim]["parent"]) or model.live(parent)
        if self.edit(claim, open_to_it and not model.is_under(parent, claim), parent=parent):
            model.rows[claim]["parent"] = parent

    @rule(claim=claims, requirement=st.sampled_from(REQUIREMENTS))
    def answer_another(self, claim, requirement):
        row = self.model.rows[claim]
        allowed = requirement == row["requirement"] or self.model.live(requirement)
        if self.edit(claim, allowed, requirement=requirement):
            row["requirement"] = requirement

    @rule(ref=st.sampled_from(REQUIREMENTS + CLAIMS + EVIDENCE))
    def archive_or_restore(self, ref):
        self.model.rows[ref]["archived"] ^= True
        self.edit(ref, archived=self.model.rows[ref]["archived"])

    @rule(failures=st.sampled_from(FAILURES), worker_runs=st.booleans())
    def calculate(self, failures, worker_runs):
        self.case.change_inputs(self.records["analysis"], failures=failures)
        self.model.rows["E3"]["failures"] = failures
        if worker_runs:
            self.case.work()
            self.model.result = failures

    @rule()
    def approve_all_that_can_be(self):
        for claim in sorted(CLAIMS, key=lambda c: -sum(self.model.is_under(c, o) for o in CLAIMS)):
            self.approve(claim)

    @rule(claim=claims)
    def approve(self, claim):
        model, record = self.model, self.records[claim]
        if model.live(claim) and not model.approved(claim):
            model.signed.pop(claim, None)
            if self.attempt(model.approvable(claim), lambda: self.case.approve(record)):
                model.signed[claim] = model.content(claim)

    @rule(claim=claims)
    def withdraw(self, claim):
        if self.model.signed.pop(claim, None):
            self.case.decide(self.records[claim], act="return")

    @rule(comment=st.sampled_from("ab"), claim=claims)
    def answer(self, comment, claim):
        self.cbc.say("R2", comment=comment, claims=claim if self.model.live(claim) else "")
        self.model.comment = comment

    @rule(send=st.booleans(), response=st.sampled_from(["accept", "accept", "reject"]))
    def exchange(self, send, response):
        model = self.model
        if send and model.live("R2"):
            self.cbc.confirm("R2")
            self.cbc.send()
            model.sent = model.answer()
        if model.sent:
            self.cbc.respond(response, "R2", comment="Read.")
            (model.accepted.add if response == "accept" else model.accepted.discard)(model.sent)

    @rule(days=st.integers(1, 3))
    def wait(self, days):
        self.clock.days = self.model.today = self.model.today + days
        bring_up_to_date(self.case.project)

    @invariant()
    def stored_state_is_true(self):
        stored = states(*(self.records[claim] for claim in CLAIMS))
        assert [state == "approved" for state in stored] == list(map(self.model.approved, CLAIMS))
        accepted = self.cbc.answer("R2").state == "accepted"
        assert accepted == (self.model.answer() in self.model.accepted)
        assert wrongly_stored(self.case.project) == []


class Clock:
    def __init__(self):
        self.start, self.days = timezone.now(), 0

    def __call__(self):
        return self.start + timedelta(days=self.days)


def approved_case(case):
    target = {"indicator": "mtbf", "value": 50_000, "unit": "h", "confidence": 0.8}
    inputs = {"exposure": 1e6, "failures": 2, "confidence": 0.8}
    analysis = case.add("analyses", method="mtbf", inputs=inputs)
    records = [
        case.add("requirements", ref="R1", text="a", **target),
        case.add("requirements", ref="R2", text="a"),
        case.document(ref="E1", title="a"),
        case.document(ref="E2", title="a", expires=in_days(2)),
        case.add("evidence", ref="E3", title="a", analysis=analysis),
    ]
    for ref in CLAIMS:
        row = Model().rows[ref]
        links = {name: row[name] for name in ("requirement", "parent")}
        records.append(
            case.claim(ref=ref, statement="a", evidence=";".join(row["evidence"]), **links)
        )
    case.add("cbc", requirement="R2", status="comply", comment="a")
    case.work()
    case.approve(*records[-len(CLAIMS) :])
    return {record.ref: record for record in records} | {"analysis": analysis}


def test_stored_state_follows_the_model(case, monkeypatch):
    monkeypatch.setattr(timezone, "now", clock := Clock())
    records = approved_case(case)
    quick = settings(
        max_examples=10,
        stateful_step_count=20,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Work(case, records, clock), settings=quick)
