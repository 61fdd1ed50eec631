"""Reduced rich text as a tree, and its spellings as HTML and as plain text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

STYLES = ("s", "strong", "em", "u", "sub", "sup")  # outermost first
# These change the meaning: 10<sup>3</sup> is not 103, and struck-out words do not apply.
_MARKS = {"s": ("[struck out: ", "]"), "sub": ("_", ""), "sup": ("^", "")}
_ROMAN = (("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4))


class Run(NamedTuple):
    text: str  # "\n" for a line break; the alternative text for a picture
    styles: tuple[str, ...] = ()
    picture: str = ""


@dataclass(slots=True)
class Block:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Block"] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)


def is_plain(blocks: list[Block]) -> bool:
    return all(
        block.tag == "p" and not any(run.styles or run.picture for run in block.runs)
        for block in blocks
    )


def _styled(runs: list[Run]) -> Iterator[tuple[str, str] | Run]:
    """The runs, and between them ("", style) to open a style and ("/", style) to close it."""
    active: tuple[str, ...] = ()
    for run in [*runs, Run("")]:
        if run.styles != active:
            while run.styles[: len(active)] != active:
                yield "/", active[-1]
                active = active[:-1]
            for style in run.styles[len(active) :]:
                yield "", style
            active = run.styles
        yield run


def _img(run: Run) -> str:
    return f'<img src="sha256:{run.picture}" alt="{escape(run.text)}">'


def as_html(blocks: list[Block], picture: Callable[[Run], str] = _img) -> str:
    parts = []
    for block in blocks:
        attributes = "".join(f' {name}="{value}"' for name, value in block.attributes.items())
        if block.tag == "p":
            inner = _inline_html(block.runs, picture)
        elif len(block.children) == 1 and block.children[0].tag == "p":
            inner = _inline_html(block.children[0].runs, picture)
        else:
            inner = as_html(block.children, picture)
        parts.append(f"<{block.tag}{attributes}>{inner}</{block.tag}>")
    return "".join(parts)


def _inline_html(runs: list[Run], picture: Callable[[Run], str]) -> str:
    parts = []
    for item in _styled(runs):
        if not isinstance(item, Run):
            parts.append(f"<{item[0]}{item[1]}>")
        elif item.picture:
            parts.append(picture(item))
        else:
            parts.append(escape(item.text, quote=False).replace("\n", "<br>"))
    return "".join(parts)


def as_text(blocks: list[Block], separator: str = "\n\n") -> str:
    return separator.join(map(_block_text, blocks))


def _block_text(block: Block) -> str:
    if block.tag == "p":
        return "".join(map(_inline_text, _styled(block.runs)))
    if block.tag == "table":
        return "\n".join(
            " | ".join(as_text(cell.children, " ").replace("\n", " ") for cell in row.children)
            for row in block.children
        )
    lines = []
    for number, item in enumerate(block.children, int(block.attributes.get("start", 1))):
        marker = "- " if block.tag == "ul" else f"{_numeral(number, block)}. "
        lines.append(marker + as_text(item.children, "\n").replace("\n", "\n" + " " * len(marker)))
    return "\n".join(lines)


def _inline_text(item: tuple[str, str] | Run) -> str:
    if not isinstance(item, Run):
        return _MARKS.get(item[1], ("", ""))[bool(item[0])]
    if item.picture:
        return f"[picture: {item.text}]" if item.text else "[picture]"
    return item.text


def _numeral(number: int, block: Block) -> str:
    kind = block.attributes.get("type", "")
    if kind in ("a", "A") and 0 < number <= 26:
        return chr(ord(kind) + number - 1)
    if kind in ("i", "I") and 0 < number < 400:
        letters = ""
        for letter, worth in (*_ROMAN, ("i", 1)):
            count, number = divmod(number, worth)
            letters += letter * count
        return letters if kind == "i" else letters.upper()
    return str(number)
