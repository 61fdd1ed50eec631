"""PDF output.

`document` describes any report as blocks, and `assembly` turns one into a PDF with the common page
frame. `case` and `matrix` are documents written in those terms.
"""

from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.case import render_case
from apps.reports.pdf.document import Block, Heading, Report, Table, anchor, heading, note
from apps.reports.pdf.matrix import render_matrix

__all__ = [
    "Block",
    "Heading",
    "Progress",
    "Report",
    "Table",
    "anchor",
    "assemble",
    "heading",
    "note",
    "render_case",
    "render_matrix",
]
