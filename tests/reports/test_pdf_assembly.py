"""Joining pieces, on a report that has nothing to do with the case."""

import builtins

import pytest

from apps.core.errors import Refused
from apps.reports.pdf import Block, Report, Table, assemble, frame, heading, pieces
from tests.reports.pdf_reading import Printed

TABLE = Table((("Hazard", 20), ("Cause", 40), ("Measure", 40)))
ROWS = 200


def hazard_log(**changes):
    blocks = [heading(1, "Hazards", "1")]
    for index in range(ROWS):
        item = {"ref": f"H-{index}", "text": "one\ntwo\nthree", "why": ""}
        blocks.append(Block("pdf/case/gap_row.html", {"item": item}, TABLE))
    # Enough headings for the contents to take a second page.
    for index in range(45):
        blocks += [heading(2, f"Topic{index}"), Block("pdf/note.html", {"text": "Closed."})]
    return Report("Hazard log", "Door", "", False, "now", "", "ramscase", blocks, **changes)


@pytest.fixture(scope="module")
def joined():
    progress = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pieces, "PIECE_SIZE", 8_000)
        patch.setattr(frame, "MARGINS_PER_PIECE", 8)
        printed = Printed(assemble(hazard_log(), lambda *step: progress.append(step)))
    printed.progress = progress
    return printed


def test_the_joins_do_not_show(joined):
    assert sum(message.startswith("Laid out") for _done, message in joined.progress) >= 3
    assert joined.pages == Printed(assemble(hazard_log())).pages


def test_contents_links_and_bookmarks_lead_to_the_heading(joined):
    links = joined.links(1) + joined.links(2)
    titles, numbers = links[::2], links[1::2]
    assert joined.links(2), "the contents should run over two pages"
    assert len(titles) == 46
    for (title, index), (number, _index) in zip(titles, numbers, strict=True):
        assert title in [word.text for word in joined.pages[index].body]
        assert f"Page {number} of" in joined.pages[index].text
    assert joined.bookmarks() == [("1 Hazards", 3), *titles[1:]]


def test_progress_rises_from_nothing_to_all(joined):
    fractions = [fraction for fraction, _message in joined.progress]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)


def test_without_pango_the_refusal_says_what_to_install(monkeypatch):
    real_import = builtins.__import__

    def without_pango(name, *arguments, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(Refused, match=r"apt install libpango.*brew install pango"):
        assemble(hazard_log())
