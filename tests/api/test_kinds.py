"""What holds for every listed kind. A new kind needs only its row in samples.py."""

import json

import pytest

from apps.core.access import OPERATOR
from apps.core.integrity import check_history
from apps.core.kinds import KINDS, listed_kinds
from apps.records.services import archive
from tests.api.samples import SAMPLES, link_value, sample, sample_values
from tests.support.case import Case, count_queries

pytestmark = pytest.mark.parametrize("kind", listed_kinds(), ids=lambda kind: kind.name)
JSON = "application/json"
# As JSON text, since Python would not write some of them.
NEVER_VALID = ["[[1]]", '{"a": [1]}', '{"a": 1' + "0" * 400 + "}", '{"\\ud800": {}}']
ODD = ["null", "true", "-1", "1e999", "1" + "0" * 400, '"\\u0000\\ud800"', '"0000-01-01"', '"%s"']


@pytest.fixture
def program(case):
    return case.program("engineer")


def test_create_read_and_update(case, kind, program):
    values = sample_values(case, kind, every_link=True) | {"extra": {"Own": "λ"}}
    created = program.post(f"{case.routes}{kind.name}/", values, JSON)
    assert created.status_code == 201
    address = f"{case.routes}{kind.name}/{created.json()['id']}/"
    read = program.get(address).json()
    assert {name: read[name] for name in values} == values
    assert program.patch(address, read, JSON).json()["revision"] == 1

    text = next(iter(values))
    assert program.patch(address, {text: "Unseen"}, JSON).status_code == 400
    assert program.patch(address, {text: "First", "revision": 1}, JSON).json()["revision"] == 2
    assert program.patch(address, {text: "Second", "revision": 1}, JSON).status_code == 409
    history = program.get(address + "history/").json()["results"]
    assert [entry["content"][text] for entry in history] == [values[text], "First"]


def test_lists_are_paged_filtered_and_in_natural_order(case, kind, program):
    # A vocabulary starts with words of its own.
    archive(case.project, OPERATOR, kind, [one.id for one in kind.of(case.project)], True)
    for ref in ("1.10", "1.2", "1.1"):
        sample(case, kind, ref=ref)
    address = f"{case.routes}{kind.name}/"
    first = program.get(address, {"page_size": 2}).json()
    assert list(first) == ["count", "next", "previous", "results"]
    assert (first["count"], first["previous"]) == (3, None)
    rows = first["results"] + program.get(first["next"]).json()["results"]
    assert [row["ref"] for row in rows] == ["1.1", "1.2", "1.10"]
    assert program.get(address, {"ref": "1.1"}).json()["results"] == rows[:1]
    taken = program.post(address, sample_values(case, kind) | {"ref": "1.1"}, JSON)
    assert list(taken.json()["errors"]) == ["ref"]


def test_links_to_another_project_are_refused(case, kind, program):
    other, record = Case("OTHER"), sample(case, kind)
    for link in kind.links:
        foreign = {link.name: link_value(link, sample(other, KINDS[link.to]))}
        for response in (
            program.post(f"{case.routes}{kind.name}/", sample_values(case, kind) | foreign, JSON),
            program.patch(case.route(record), foreign | {"revision": 1}, JSON),
        ):
            assert (response.status_code, list(response.json()["errors"])) == (400, [link.name])


def test_derived_values_cannot_be_typed(case, kind, program):
    address = case.route(sample(case, kind))
    before = program.get(address).json()
    typed = {field.name: "approved" for field in kind.fields if not field.writable}
    assert program.patch(address, typed | {"revision": 1}, JSON).json() == before


def test_odd_values_never_give_a_server_error(case, kind, program):
    address, revision = case.route(sample(case, kind)), 1
    for name in [field.name for field in kind.fields if field.writable]:
        for value in NEVER_VALID + ODD:
            response = program.patch(
                address, f'{{"revision": {revision}, "{name}": {value}}}', JSON
            )
            assert response.status_code in ((200, 400) if value in ODD else (400,)), (name, value)
            revision = response.json().get("revision", revision)
    unknown = json.dumps(SAMPLES[kind.name] | {"\ud800": 1})
    for body in ("[]", "1", "{", '{"ref": NaN}', "[" * 100_000, unknown):
        assert program.post(f"{case.routes}{kind.name}/", body, JSON).status_code == 400, body[:20]
    assert check_history(case.project) == []


def test_odd_filters_never_give_a_server_error(case, kind, program):
    sample(case, kind)
    for name in kind.by_name:
        for query in ({name: "-", "sort": f"-{name}"}, {name: ["9" * 30, "(\0"], "q": "%\0"}):
            assert program.get(f"{case.routes}{kind.name}/", query).status_code in (200, 400), query


def test_queries_do_not_grow_with_rows(case, kind, program):
    browser, record = case.browser("engineer"), sample(case, kind, every_link=True)

    def counts():
        return [
            count_queries(lambda: program.get(f"{case.routes}{kind.name}/")),
            count_queries(lambda: browser.get(f"{case.pages}{kind.name}/")),
            count_queries(lambda: browser.get(case.url(record))),
        ]

    few = counts()
    for _ in range(3):
        sample(case, kind, every_link=True)
    assert counts() == few
