import hashlib
import math
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client

from tests.support.case import Case, account, count_queries

JSON = "application/json"


def test_the_schema_is_valid_and_has_no_warnings(db, tmp_path):
    schema = tmp_path / "schema.yaml"
    call_command("spectacular", validate=True, fail_on_warn=True, file=schema)
    assert "/api/v1/projects/{key}/claims/{id}/decide/" in schema.read_text()


def test_a_file_is_uploaded_revised_and_downloaded(case):
    program, address = case.program("engineer"), case.route(case.add("evidence")) + "file/"

    def upload(content, revision):
        file = SimpleUploadedFile("zkouška.html", content)
        return program.post(address, {"file": file, "revision": revision})

    assert program.get(address).status_code == 404
    assert upload(b"", 1).status_code == 400
    first = upload(b"one", 1).json()
    assert (first["file"]["sha256"], first["status"]) == (
        hashlib.sha256(b"one").hexdigest(),
        "usable",
    )
    assert upload(b"two", 1).status_code == 409
    assert upload(b"two", 2).status_code == 200
    newest = program.get(address)
    assert newest.getvalue() == b"two"
    assert newest["Content-Disposition"].startswith("attachment")
    assert program.get(address, {"revision": 2}).getvalue() == b"one"
    assert program.get(address, {"revision": 10**30}).status_code == 404


def test_a_calculation_gives_its_result_with_its_origin(case):
    def post(body, method="mtbf"):
        return case.program("customer").post(f"/api/v1/calc/{method}/", body, JSON)

    given = {"exposure": 1000, "failures": 0, "confidence": 0.9}
    result = post(given).json()
    assert result["lower"] == pytest.approx(1000 / math.log(10))
    assert (result["method"], result["input"]["terminated"]) == ("mtbf", "time")
    assert list(post(given | {"failures": -1}).json()["errors"]) == ["failures"]
    assert [post(body).status_code for body in ("[]", '{"\\ud800": 1}')] == [400, 400]
    assert post(given, "unknown").status_code == 404


def test_a_token_works_only_while_it_and_its_account_do(case):
    program = case.program("viewer")
    assert Client(headers={"Authorization": "Bearer rc_0"}).get(case.routes).status_code == 401
    assert case.browser("viewer").get(case.routes).status_code == 401
    assert program.get(case.routes).status_code == 200
    user = account("viewer")
    user.is_active = False
    user.save()
    assert program.get(case.routes).status_code == 401


def queries_of_daily_work(case, size):
    claims = [case.mtbf_claim()[0] for _ in range(size)]
    case.work()
    case.approve(*claims)
    browser, table = case.browser("engineer"), case.pages + "evidence-table/"
    rows = re.findall(r'"(requirements:[^"]+)"', browser.get(table).text)
    assert len(rows) == size
    edit = {"handle": rows[0], "cells": {"statement": "Other."}}
    body = {"edits": [edit], "rows": rows, "columns": ["ref", "statement", "evidence", "state"]}
    return [
        count_queries(lambda: browser.get(table)),
        count_queries(lambda: browser.get(case.pages)),
        count_queries(lambda: browser.post(table + "edit/", body, JSON)),
    ]


def test_daily_work_takes_as_many_queries_in_a_larger_project(case):
    assert queries_of_daily_work(Case("LARGE"), 9) == queries_of_daily_work(case, 2)


@pytest.mark.parametrize("column", ["statement", "evidence"])
def test_the_evidence_table_sorts_by_a_column_of_its_claims(case, column):
    first, second = case.claim(statement="A"), case.claim(statement="B")
    page = case.browser("viewer").get(case.pages + "evidence-table/", {"sort": f"-{column}"})
    assert list(page.context["page"]) == [second.requirement, first.requirement]
