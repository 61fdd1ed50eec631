"""Whatever users type is printed, as text, inside the page."""

import re
from collections import Counter

import pytest

from apps.reports.pdf import pieces, render_case
from apps.reports.pdf.engine import asset_fetcher
from tests.reports import snapshots as make
from tests.reports.pdf_reading import Printed

WORD = "W" * 200
MARKUP = '"\\}</style><b>x</b>&amp;{{y}}<img src="file:///none.png">'
KEYS = {"key", "state", "verdict", "status", "decision"}
SIDE_MARGIN = 39  # points; the narrowest is 14 mm


def with_every_text(value, text):
    if isinstance(value, dict):
        return {k: v if k in KEYS else with_every_text(v, text) for k, v in value.items()}
    if isinstance(value, list):
        return [with_every_text(item, text) for item in value]
    return text if isinstance(value, str) else value


def lines(prefix, count):
    return "\n".join(f"{prefix}{number}" for number in range(count))


@pytest.fixture(scope="module")
def tall():
    claims = [make.claim(f"C-{n}", statement=lines(f"claim{n}x", 50 if n else 3)) for n in range(3)]
    requirements = [
        make.requirement("TALL", claims, text=lines("text", 90), extra=[["N", lines("extra", 60)]]),
        make.requirement(WORD, [make.claim(WORD, method=WORD)], section=WORD, text="a\x00b\x0bc"),
    ]
    snapshot = make.snapshot(
        requirements,
        project={"key": WORD, "name": WORD, "description": WORD},
        calculations=[make.calculation(WORD, inputs=[[WORD, WORD]], formulae=[WORD])],
        documents=[make.document(WORD, file_name=WORD)],
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pieces, "PIECE_SIZE", 6_000)  # so that a piece ends with the tall row
        return Printed(render_case(snapshot))


def test_all_text_lies_inside_the_margins(tall):
    for page in tall.pages:
        assert page.body
        for word in page.words:
            assert SIDE_MARGIN <= word.left < word.right <= page.width - SIDE_MARGIN, word
            assert 25 <= word.top < word.bottom <= page.height - 20, word


def test_no_word_is_printed_over_another(tall):
    for page in tall.pages:
        for index, a in enumerate(page.words):
            for b in page.words[:index]:
                across = min(a.right, b.right) - max(a.left, b.left)
                down = min(a.bottom, b.bottom) - max(a.top, b.top)
                assert min(across, down) < 2, (a, b)


def test_a_row_taller_than_a_page_loses_nothing(tall):
    printed = Counter(word.text for page in tall.pages for word in page.body)
    written = [lines("text", 90), lines("extra", 60), lines("claim1x", 50), lines("claim2x", 50)]
    assert {printed[line] for line in "\n".join(written).split()} == {1}


def test_a_tall_row_keeps_its_line_breaks_header_and_name(tall):
    pages = [page for page in tall.pages if re.search(r"\btext\d", page.text)]
    assert len(pages) >= 3
    for page in pages:
        assert len({w.left for w in page.body if re.fullmatch(r"text\d+", w.text)}) == 1
        assert "Verdict" in page.text
        assert ("TALL, continued" in page.text) == (page is not pages[0])


def test_control_characters_are_shown_and_not_dropped(tall):
    assert "a□b c" in tall.text


def test_markup_stays_text_in_every_field(caplog):
    printed = Printed(render_case(with_every_text(make.door_case(1), MARKUP)))
    text = printed.text.replace(" ", "")
    # Any tag that had been obeyed would leave its "x" without it.
    assert text.count("<b>x</b>&amp;{{y}}") > 80
    assert "}x&" not in text
    assert "&lt;" not in text
    assert printed.pdf.docinfo.Author == MARKUP
    assert MARKUP in dict(printed.bookmarks())
    assert "not an asset" not in caplog.text


def test_the_fetcher_does_not_read_files(tmp_path):
    path = tmp_path / "private.txt"
    path.write_text("private")
    with pytest.raises(ValueError, match="not an asset"):
        asset_fetcher()(path.as_uri())
