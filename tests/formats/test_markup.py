import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ramscase.formats.markup import pictures_in, plain_text, sanitise, with_picture_addresses

DIGEST = "ab" * 32
PICTURE = f'<img src="sha256:{DIGEST}" alt="A &quot;plan&quot;">'
TAGS = ["p", "b", "s", "sup", "ul", "ol", "li", "table", "tr", "td", "pre", "script", "svg", "a"]
PIECES = [f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")]
PIECES += [PICTURE, "<br>", " ", "\n", "x", "&lt;", "\xa0", "\0", "<", "<!--", '<p onclick="x">']
ALLOWED = r"</?(p|br|ul|ol|li|table|tr|td|strong|s|sup)>"


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ('<b onclick="x()">a</b><script>x()</script>', "<p><strong>a</strong></p>"),
        ('<a href="javascript:x()">a</a>', "<p>a (javascript:x())</p>"),
        ('<img src="//example.invalid/a">', "<p>[file: //example.invalid/a]</p>"),
        ('<span style="text-decoration: line-through">a</span>', "<p><s>a</s></p>"),
        (
            '<table><tr><td colspan="2" rowspan="x">a</table>',
            '<table><tr><td colspan="2">a</td></tr></table>',
        ),
        ("<b>" * 500 + "deep", "<p><strong>deep</strong></p>"),
        ("", ""),
    ],
    ids=range(7),
)
def test_reduction(html, expected):
    assert sanitise(html) == expected


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_result_is_safe_and_stable(html):
    safe = sanitise(html)
    assert sanitise(safe) == safe
    assert plain_text(safe) == plain_text(html)
    assert "<" not in re.sub(ALLOWED, "", safe.replace(PICTURE, ""))


def test_plain_text_keeps_the_meaning():
    html = (
        '10<sup>-9</sup> <s>not</s><ol type="a"><li>x<ul><li>y</li></ul></li><li>z</li></ol>'
        "<table><tr><th>A</th><th>B</th></tr><tr><td>1</td><td>2</td></tr></table>"
    )
    assert plain_text(html) == "10^-9 [struck out: not]\n\na. x\n   - y\nb. z\n\nA | B\n1 | 2"


def test_pictures():
    assert pictures_in(PICTURE * 2) == [DIGEST]
    assert f'src="/p/{DIGEST}?a&amp;b"' in with_picture_addresses(PICTURE, "/p/{}?a&b".format)
