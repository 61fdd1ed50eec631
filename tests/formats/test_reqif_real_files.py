import re
from pathlib import Path

import pytest

from ramscase.formats.reqif import clauses_of, is_reqif, read_reqif, updated, write_reqif

from .reqif_support import STATUS, exported, text_by_strictdoc, values_by_reqif_package

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "outside" / "reqif"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="shared/outside is absent")

ANSWER = {STATUS: "Partly agreed", "Deviation from clause": "Only below 40 km"}
FILES = {
    "doors-02.reqif": (3, 0, 1, []),
    "doors-06.reqif": (1, 0, 1, ["Hierarchy nodes", "outside any hierarchy"]),
    "polarion-anonymised.reqif": (101, 0, 1, []),
    "polarion-archive.reqifz": (2, 0, 1, []),
    "reqif-studio-anonymised.reqif": (137, 14, 1, ["Hierarchy nodes"]),
    "implementor-forum-TC1300.reqif": (2, 1, 1, []),
    "openetcs-pror-benchmark.reqif": (63, 6, 2, []),
}


def read(name):
    return read_reqif((FOLDER / name).read_bytes(), name)


def answered(document):
    clauses = clauses_of(document)
    return updated([document], clauses, {c.identifier: ANSWER for c in clauses}, "Answers")


@pytest.mark.parametrize("name", FILES)
def test_listed_result_and_export(name):
    objects, relations, specifications, warnings = FILES[name]
    assert is_reqif((FOLDER / name).read_bytes(), "")
    document = read(name)
    clauses = clauses_of(document)
    assert len({clause.ref for clause in clauses}) == len(clauses) == objects
    assert sum(len(clause.related) for clause in clauses) == relations
    assert len(document.specifications) == specifications
    assert all(warning in " ".join(document.warnings) for warning in warnings)
    assert exported(document) == clauses
    assert updated([document], clauses, {}, "Same").objects == document.objects

    for clause in clauses:
        clause.attributes |= ANSWER
    assert exported(answered(document)) == clauses
    values = values_by_reqif_package(write_reqif(answered(document)))
    assert len(values) == objects
    assert all(ANSWER.items() <= found.items() for found in values.values())


def test_all_senders_in_one_export():
    documents = [read(name) for name in FILES]
    clauses = [clause for document in documents for clause in clauses_of(document)]
    result = exported(updated(documents, clauses, {}, "All"))
    assert {c.identifier: c for c in result} == {c.identifier: c for c in clauses}


def test_conventions():
    heading, requirement = clauses_of(read("polarion-archive.reqifz"))
    assert (heading.nature, requirement.nature) == ("heading", "")
    assert (requirement.ref, requirement.section) == ("LOREM-818", "Section 1")
    assert requirement.attributes == {"Status": "Draft"}
    assert [(c.ref, c.nature) for c in clauses_of(read("doors-02.reqif"))] == [
        (number, "heading") for number in "123"
    ]


@pytest.mark.parametrize("name", ["polarion-archive.reqifz", "implementor-forum-TC1300.reqif"])
def test_strictdoc_reads_the_answers(name, tmp_path):
    text = text_by_strictdoc(write_reqif(answered(read(name))), tmp_path)
    assert len(re.findall("DEVIATION_FROM_CLAUSE: Only below 40 km", text)) == FILES[name][0]
