"""Answers, their states, and the tables in which they come and go."""

import json
import re

import pytest
from click.testing import CliRunner

from apps.core.errors import Invalid, Refused
from ramscase.cli import main
from tests.exchange.files import counts, edited, export, load, position, refusal


def type_into(case, handle, **cells):
    body = {"edits": [{"handle": handle, "cells": cells}], "rows": [], "columns": ["compliance"]}
    return case.browser("engineer").post(case.pages + "compliance/edit/", body, "application/json")


def handles(case):
    page = case.browser("engineer").get(case.pages + "compliance/")
    return re.findall(r'"(requirements:[^"]+)"', page.text)


def test_the_grid_has_the_customers_clauses_and_not_our_own(case, cbc):
    case.add("requirements", ref="4", text="Scope", kind="heading")
    case.add("requirements", ref="5", text="It shall be quiet.")
    case.add("requirements", ref="6", text="Derived.", parent="5")
    assert cbc.states() == ["draft", "draft", "draft", "context", "unanswered"]
    last = handles(case)[-1]
    assert type_into(case, last, text="Ours now.").status_code == 400
    assert type_into(case, last, status="splňuje").status_code == 200
    assert (cbc.answer("5").status.ref, cbc.states()[-1]) == ("comply", "draft")


def test_an_answer_typed_beside_an_outdated_wording_is_a_conflict(case, cbc):
    first = handles(case)[0]
    cbc.reword("1")
    response = type_into(case, first, comment="Fine.")
    assert (response.status_code, "It shall lock." in response.json()["clash"]) == (409, True)
    assert cbc.states()[0] == "stale"


def test_a_project_has_its_own_statuses_and_spellings(case, cbc):
    case.add("compliance-statuses", ref="by design", meaning="comply", spellings="CD; konstrukčně")
    assert cbc.say("1", status="Konstrukcne").status.ref == "by design"
    assert cbc.say("2", status="N/A").status.ref == "not applicable"
    with pytest.raises(Invalid, match="is not one of: by design; comply;"):
        cbc.say("3", status="perhaps")
    case.edit(case.get("compliance-statuses", "by design"), archived=True)
    with pytest.raises(Invalid, match="archived"):
        cbc.say("3", status="by design")


def test_an_answer_short_of_comply_is_not_sent_without_a_reason(cbc):
    assert cbc.say("2", status="partly comply").concern == "no-reason"
    with pytest.raises(Refused, match=r"2 \(Needs a reason\)"):
        cbc.send()
    assert cbc.say("2", deviation="In 4 s.").concern == ""
    assert cbc.send().ref == "1"


def test_comply_shows_a_missing_or_unapproved_claim(case, cbc):
    assert cbc.answer("1").concern == "no-claim"
    claim = case.claim(requirement=cbc.clause("1"))
    cbc.say("2", claims=[claim])

    def concerns():
        return {cbc.answer(ref).concern for ref in "12"}

    assert concerns() == {"unapproved"}
    case.approve(claim)
    assert concerns() == {""}
    case.edit(claim.evidence.get(), issue="B")
    assert concerns() == {"unapproved"}
    case.edit(claim, archived=True)
    assert concerns() == {"no-claim"}


def test_a_changed_clause_makes_exactly_its_own_answer_stale(case, cbc):
    before = cbc.accepted().clause("2").text
    cbc.reword("2")
    assert cbc.states() == ["accepted", "stale", "accepted"]
    assert "lock" in case.browser("viewer").get(case.url(cbc.answer("2"))).text
    with pytest.raises(Refused, match=r"2 \(Clause changed\)"):
        cbc.send()
    assert (cbc.confirm("1"), cbc.confirm("2")) == (0, 1)
    assert (cbc.states()[1], cbc.answer("2").concern) == ("stale", "no-claim")
    cbc.reword("2", before)
    assert cbc.states()[1] == "accepted"


def test_what_the_customer_never_sees_leaves_an_acceptance_standing(case, cbc):
    cbc.accepted()
    case.edit(cbc.clause("1"), ref="1a", kind="general", attribute="safety", owner="Design")
    cbc.say("2", owner="Design", claims=[case.claim(requirement=cbc.clause("2"))])
    cbc.say("3", extra={"Effort": "3 days"})
    assert cbc.states() == ["accepted"] * 3


@pytest.mark.parametrize("change", [{"status": "info"}, {"comment": "But."}, {"deviation": "4 s"}])
def test_a_changed_answer_is_no_longer_accepted(cbc, change):
    cbc.accepted().say("1", **change)
    assert cbc.states() == ["stale", "accepted", "accepted"]


@pytest.mark.parametrize("change", [{"ref": "not at all"}, {"meaning": "not-comply"}])
def test_redefining_a_status_does_not_redefine_what_was_accepted(case, cbc, change):
    cbc.accepted()
    case.edit(case.get("compliance-statuses", "comply"), **change)
    assert cbc.states() == ["stale"] * 3


def test_an_accepted_answer_moved_to_another_clause_is_not_accepted(case, cbc):
    twin = case.add("requirements", ref="4", text=cbc.accepted().clause("1").text)
    cbc.say("1", requirement=twin)
    assert cbc.states() == ["unanswered", "accepted", "accepted", "stale"]
    with pytest.raises(Invalid, match="already has the answer"):
        cbc.say("2", requirement=twin)


def test_the_commands_import_and_export_answers(case, cbc, tmp_path):
    case.add("requirements", ref="4", text="It shall be quiet.")
    file = tmp_path / "answers.csv"
    file.write_text("requirement,status,comment,state\n1,NC,Too slow,accepted\n4,C,,accepted\n")
    done = CliRunner().invoke(main, ["import", "cbc", str(file), "--project", "DOOR", "--json"])
    assert {"created": 1, "updated": 1}.items() <= json.loads(done.stdout).items()
    rows = json.loads(CliRunner().invoke(main, "export cbc --project DOOR").stdout)
    said = [(row["requirement"], row["status"], row["comment"]) for row in rows]
    assert (said[0], said[3]) == (("1", "not comply", "Too slow"), ("4", "comply", ""))
    assert cbc.states() == ["draft"] * 4
    assert "“9”" in refusal(case, "cbc", "requirement,status\n9,comply\n")[0]


@pytest.mark.parametrize("table", ["compliance", "cbc"])
@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_an_export_imports_back_changing_nothing(case, cbc, table, format):
    cbc.say("1", comment="=1+1", claims=[case.claim(requirement=cbc.clause("1"))], owner="Design")
    cbc.accepted().reword("2")
    case.add("requirements", ref="4", text="It shall be quiet.")
    before = position(case)
    assert counts(load(case, "cbc", export(case, table, format)))[:2] == (0, 0)
    assert position(case) == before


def test_answers_written_into_the_grids_export_are_imported(case, cbc):
    case.add("requirements", ref="4", text="It shall be quiet.")
    file = export(case, "compliance", "xlsx")
    cbc.say("2", comment="Written since.")
    load(case, "cbc", edited(file, {("1", "Comment"): "In 3 s.", ("4", "Status"): "C"}))
    assert [cbc.answer(ref).comment for ref in "12"] == ["In 3 s.", "Written since."]
    assert cbc.answer("4").status.ref == "comply"
