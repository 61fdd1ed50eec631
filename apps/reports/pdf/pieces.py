"""Set blocks in pieces of bounded size, so that the joins do not show.

A piece's last page is rarely full. It is dropped, and its blocks open the next piece.
"""

import gc
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from django.template.loader import render_to_string
from django.utils.translation import get_language

from apps.reports.pdf.document import Block, is_short
from apps.reports.pdf.engine import Engine, Page

# Characters of HTML in a piece, which is a fair measure of the memory that its layout takes.
PIECE_SIZE = 200_000

_TAG = re.compile(r"<[^>]*>")


@dataclass(frozen=True)
class Piece:
    pdf: bytes
    pages: list[Page]
    end: int  # the index of the first block that is not in it


@dataclass(frozen=True)
class _Rendered:
    block: Block
    anchor: str
    html: str

    @property
    def css_class(self) -> str:
        heading = self.block.heading
        classes = {
            "whole": is_short(_TAG.sub("", self.html)),
            "with-next": self.block.keep_with_next,
            "new-page": self.block.new_page,
            "chapter": heading is not None and heading.level == 1,
        }
        return " ".join(name for name, applies in classes.items() if applies)


def block_anchor(part: str, index: int) -> str:
    return f"{part}.{index}"


def typeset(engine: Engine, blocks: Sequence[Block], part: str) -> Iterator[Piece]:
    """Set `blocks` from the top of a page. `part` keeps their anchors apart from other runs'."""
    start = 0
    while start < len(blocks):
        piece = _set_piece(engine, blocks, part, start)
        start = piece.end
        yield piece
        if start < len(blocks):
            gc.collect()  # a layout is full of cycles, and would outlive the next one's peak


def _set_piece(engine: Engine, blocks: Sequence[Block], part: str, start: int) -> Piece:
    taken = _take(blocks, part, start)
    layout = engine.lay_out(_html(taken))
    page_count, block_count = len(layout.pages), len(taken)
    if start + block_count < len(blocks):
        page_count, block_count = _cut(layout.pages, taken)
    return Piece(layout.write(page_count), layout.pages[:page_count], start + block_count)


def _take(blocks: Sequence[Block], part: str, start: int) -> list[_Rendered]:
    taken, size = [], 0
    for index in range(start, len(blocks)):
        block = blocks[index]
        context = {**block.context, "heading": block.heading, "table": block.table}
        html = render_to_string(block.template, context)
        taken.append(_Rendered(block, block_anchor(part, index), html))
        size += len(html)
        # A run of nothing but headings must end too.
        if size >= PIECE_SIZE * (2 if block.keep_with_next else 1):
            break
    return taken


def _html(taken: Sequence[_Rendered]) -> str:
    runs = [
        {"landscape": landscape, "table": table, "blocks": list(run)}
        for (landscape, table), run in groupby(taken, lambda r: (r.block.landscape, r.block.table))
    ]
    return render_to_string("pdf/piece.html", {"runs": runs, "language": get_language()})


def _cut(pages: Sequence[Page], taken: Sequence[_Rendered]) -> tuple[int, int]:
    """How many pages and blocks to keep: all before the last page that a new block opens.

    At most half of the pages are set twice, which keeps the time linear. If blocks run over all
    those page breaks, everything is kept and the last page stays short.
    """
    position = {rendered.anchor: index for index, rendered in enumerate(taken)}
    for number in range(len(pages) - 1, (len(pages) - 1) // 2, -1):
        first = min(
            (position[name] for name in pages[number].anchors if name in position), default=0
        )
        if first and taken[first].anchor not in pages[number - 1].anchors:
            return number, first
    return len(pages), len(taken)
