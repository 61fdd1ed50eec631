"""Chapters of plain values as blocks, and the documents that hold nothing else."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from apps.reports.chapters.parts import BENEATH, Book, Cell, Grid, Part, Picture, Section, text_of
from apps.reports.covers import identity
from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.document import Block, Report, Table, heading, note

STYLESHEET = "pdf/chapters/chapters.css"
_FACTS = Table((("", 22), ("", 78)), "record")
# In millimetres: the room on an upright page, and the most that a unit of a drawing takes.
_WIDE, _HIGH, _GUTTER, _UNIT = 176, 215, 4, 0.23
_ROOT = re.compile(r'<svg [^>]*?viewBox="(\S+ \S+ (\S+) (\S+))"[^>]*?( font-family="[^>]*)>')


def render_book(snapshot: Book, progress: Progress | None = None) -> bytes:
    blocks = joined(
        (one["sections"], chapter_blocks(one["title"], one["sections"], str(number)))
        for number, one in enumerate(snapshot["chapters"], start=1)
    )
    facts = [*((label, value) for label, value in snapshot["facts"]), *identity(snapshot)]
    more = {"facts": facts, "state": snapshot["state"], "stylesheets": [STYLESHEET]}
    return assemble(Report.of(snapshot, blocks, **more), progress)


def joined(chapters: Iterable[tuple[Sequence[Section], Iterable[Block]]]) -> list[Block]:
    """From each chapter's sections and blocks. A record's sheet shares its page with no other."""
    found: list[Block] = []
    after_sheet = False
    for sections, (head, *rest) in chapters:
        found += [replace(head, new_page=after_sheet), *rest]
        after_sheet = bool(sections and sections[-1]["record"])
    return found


def chapter_blocks(title: str, sections: Sequence[Section], number: str) -> Iterator[Block]:
    yield heading(1, title, number, landscape=sections[0]["landscape"])
    count = 0
    for index, section in enumerate(sections):
        blocks = []
        if section["title"]:
            count += 1
            head = heading(2, section["title"], f"{number}.{count}")
            blocks.append(replace(head, new_page=bool(section["record"] and index)))
        if section["lead"]:
            blocks.append(replace(note(section["lead"]), keep_with_next=bool(section["parts"])))
        blocks += [block for part in section["parts"] for block in _blocks(part)]
        for block in blocks:
            name = section["record"] or block.name
            yield replace(block, landscape=section["landscape"], name=name)


def _blocks(part: Part) -> Iterator[Block]:
    if part["kind"] == "grid":
        yield from _grid(part)
    elif part["kind"] == "facts":
        for label, value in part["pairs"]:
            yield Block("pdf/pair_row.html", {"label": label, "value": value}, _FACTS)
    elif part["kind"] == "callout":
        yield Block("pdf/chapters/callout.html", part)
    else:
        room = _WIDE / len(part["pictures"]) - _GUTTER * (len(part["pictures"]) > 1)
        drawn = [{**one, "svg": _fitted(one, room)} for one in part["pictures"]]
        yield Block("pdf/chapters/pictures.html", {"pictures": drawn})


def _fitted(picture: Picture, room: float) -> str:
    """Sized for the page, and without its links, which lead to the web pages."""

    def root(found: re.Match[str]) -> str:
        width, height = float(found[2]), float(found[3])
        scale = min(room / width, _HIGH / height, _UNIT)
        size = f"width: {width * scale:.1f}mm; height: {height * scale:.1f}mm"
        font = re.sub(r' (role|aria-label)="[^"]*"', "", found[4])
        return f'<svg viewBox="{found[1]}" style="{size}"{font}>'

    svg = re.sub(r'<a href="[^"]*">', "<g>", picture["svg"]).replace("</a>", "</g>")
    return _ROOT.sub(root, svg, count=1)


def _grid(grid: Grid) -> Iterator[Block]:
    if grid["caption"] and (grid["rows"] or grid["empty"]):
        yield Block("pdf/caption.html", {"text": grid["caption"]}, keep_with_next=True)
    if not grid["rows"] and grid["empty"]:
        yield note(grid["empty"])
    columns = list(zip(grid["headers"], grid["widths"], strict=True))
    whole = sum(width for width in grid["widths"] if width > 0)
    table = Table(tuple((h, round(100 * w / whole, 3)) for h, w in columns if w > 0), "part")
    for row in grid["rows"]:
        cells: list[dict[str, Any]] = []
        for (header, width), cell in zip(columns, row, strict=True):
            text = _printed(cell)
            if width > 0:
                tone = cell["tone"] if isinstance(cell, dict) else ""
                cells.append({"text": text, "tone": tone, "beneath": []})
            elif text:
                label = _("%s:") % header if width == BENEATH else ""
                cells[-1]["beneath"].append((label, text))
        yield Block("pdf/chapters/row.html", {"cells": cells}, table, name=cells[0]["text"])


def _printed(cell: Cell) -> str:
    value = text_of(cell)
    return f"{value:.10g}" if isinstance(value, float) else "" if value is None else str(value)
