"""Exported PDFs: their text, and a copy to look at."""

from tests.reports.pdf_reading import poppler
from tests.support.installation import CHECKOUT


def text_of(pdf):
    return " ".join(poppler("pdftotext", pdf, "-", "-").split())


def keep(name, pdf):
    folder = CHECKOUT / "test-output"
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(pdf)
