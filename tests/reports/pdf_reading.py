"""Read a finished PDF back with Poppler, which shares no code with what wrote it."""

import io
import shutil
import subprocess
from typing import NamedTuple
from xml.etree import ElementTree

import pikepdf
import pytest

XHTML = "{http://www.w3.org/1999/xhtml}"


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float


class Page(NamedTuple):
    width: float
    height: float
    words: list

    @property
    def text(self):
        return " ".join(word.text for word in self.words)

    @property
    def body(self):
        """The words between the running header and the footer."""
        return [word for word in self.words if 50 < word.top < self.height - 40]


def poppler(tool, pdf, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed (Debian: poppler-utils)")
    done = subprocess.run([tool, *arguments], input=pdf, capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout.decode()


class Printed:
    def __init__(self, pdf):
        self.bytes = pdf
        self.pdf = pikepdf.open(io.BytesIO(pdf))
        root = ElementTree.fromstring(poppler("pdftotext", pdf, "-bbox", "-", "-"))
        self.pages = [
            Page(
                float(page.get("width")),
                float(page.get("height")),
                [
                    Word(word.text, *(float(word.get(k)) for k in ("xMin", "yMin", "xMax", "yMax")))
                    for word in page
                ],
            )
            for page in root.iter(f"{XHTML}page")
        ]
        self.text = " ".join(poppler("pdftotext", pdf, "-raw", "-", "-").split())

    def page_index(self, destination):
        return pikepdf.Page(destination[0]).index

    def bookmarks(self):
        """(title, page index) of each, in order."""
        with self.pdf.open_outline() as outline:
            items = [item for top in outline.root for item in (top, *top.children)]
            return [(item.title, self.page_index(item.destination)) for item in items]

    def links(self, index):
        """(the words under it, the page index it leads to) of each link on a page."""
        page = self.pages[index]
        found = []
        for link in self.pdf.pages[index].get("/Annots", []):
            left, bottom, right, top = map(float, link.Rect)
            words = [
                word.text
                for word in page.words
                if left < (word.left + word.right) / 2 < right
                and bottom < page.height - (word.top + word.bottom) / 2 < top
            ]
            found.append((" ".join(words), self.page_index(link.Dest)))
        return found
