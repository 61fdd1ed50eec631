"""What the dependability case says."""

import pytest

from apps.reports.pdf import render_case
from apps.reports.pdf.case.links import anchors_by_ref
from apps.reports.pdf.case.summary import conclude
from tests.reports import snapshots as make
from tests.reports.pdf_reading import Printed, poppler


@pytest.fixture(scope="module")
def door():
    snapshot = make.door_case()
    outdated = make.calculation(
        "CALC-2", status="computing", status_text="Its inputs changed.", results=[["MTBF", "777"]]
    )
    outdated["verdicts"][0] |= {"text": "It is 888.", "chart": make.chart(lower=999)}
    snapshot["calculations"].append(outdated)
    return Printed(render_case(snapshot))


def test_every_page_is_numbered_and_marked_as_a_draft(door):
    for number, page in enumerate(door.pages, start=1):
        assert f"Page {number} of {len(door.pages)}" in page.text
        assert "DRAFT" in [word.text for word in page.words if word not in page.body]


def test_only_the_evidence_table_is_landscape(door):
    for page in door.pages:
        has_table = {"Requirement", "Claim", "Evidence", "Verdict"} <= {w.text for w in page.body}
        assert (page.width > page.height) == has_table


def test_symbols_print_in_the_font_that_comes_with_the_product(door):
    assert make.SYMBOLS in door.text
    fonts = [line.split() for line in poppler("pdffonts", door.bytes, "-").splitlines()[2:]]
    assert {(font[0].partition("+")[2], font[-5]) for font in fonts} == {
        ("Inter", "yes"),
        ("Inter-Semi-Bold", "yes"),
    }


def test_the_summary_lists_every_open_item(door):
    items = [item["ref"] for gap in make.door_case()["gaps"] for item in gap["items"]]
    assert [text for text, _page in door.links(2)] == items
    assert "Approved claims cover 5 of 16 requirements. 11 items are open" in door.text


def test_a_calculation_can_be_redone_by_hand(door):
    for text in ("Exposure T 240 000 h", "2T / χ²(C; 2r + 2)", "version 1", "Target 50 000 h"):
        assert text in door.text


def test_a_calculation_that_is_not_current_shows_no_result(door):
    assert "There is no current result. Its inputs changed." in door.text
    assert not {"777", "888.", "999"} & set(door.text.split())


def test_exactly_the_stale_approvals_are_marked(door):
    assert door.text.count("This approval is no longer valid.") == 2
    assert door.text.count("The file of EV-1 was replaced.") == 2


def test_digests_are_printed_whole(door):
    for name in ("history", "EV-1", "C-2"):
        assert make.digest(name) in door.text


def test_empty_sections_say_so_and_a_finished_case_is_no_draft():
    text = Printed(render_case(make.snapshot())).text
    assert "DRAFT" not in text
    for sentence in (
        "There are no open items.",
        "The project has no requirements.",
        "The case rests on no calculation.",
        "No claim has been approved or returned yet.",
        "No document has been registered.",
    ):
        assert sentence in text


def case_with(state="approved", verdict="", **changes):
    return make.snapshot([make.requirement("R-1", [make.claim("C-1", state, verdict)])], **changes)


@pytest.mark.parametrize(
    ("snapshot", "headline"),
    [
        (case_with(), "The case is complete."),
        (case_with(draft=True), "The case is not yet complete."),
        (case_with("stale", gaps=[], draft=False), "The case is not yet complete."),
        (case_with(gaps=[{"key": "stale", "count": 1}]), "The case is not yet complete."),
        (case_with(verdict="not-met"), "The requirements are not all met."),
        (make.snapshot(), "This case shows nothing yet."),
    ],
)
def test_the_conclusion_claims_no_more_than_the_state_allows(snapshot, headline):
    assert conclude(snapshot).headline == headline


def test_the_conclusion_owns_up_to_predictions():
    assert "predicted by a model" in " ".join(conclude(case_with(verdict="predicted")).sentences)


def test_a_ref_that_two_kinds_share_is_not_linked():
    anchors = anchors_by_ref(make.snapshot([make.requirement("1", map(make.claim, "12"))]))
    assert (bool(anchors["1"]), bool(anchors["2"])) == (False, True)
