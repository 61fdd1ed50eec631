"""Rebuilds an element tree from what is allowed. Nothing of the source is passed through."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from lxml import etree

from .blocks import STYLES, Block, Run

Element: TypeAlias = etree._Element
Resolver = Callable[[str], str]  # from an address to a picture's digest, or to ""

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPACE = re.compile(r"[ \t\r\n]+")
_DIGEST = re.compile(r"sha256:([0-9a-f]{64})")
_HIDDEN = {"script", "style", "head", "title", "template", "param", "col", "colgroup"}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_BREAKING = _HEADINGS | {"p", "div", "blockquote", "pre", "address", "hr", "dl", "dt", "dd"}
_BREAKING |= {"ul", "ol", "li", "table", "caption", "tr", "td", "th", "section", "figure"}
_EMBEDDING = {"object", "img", "iframe", "embed", "video", "audio"}
_STYLE_OF = {style: style for style in STYLES} | dict.fromkeys([*_HEADINGS, "b"], "strong")
_STYLE_OF |= {"i": "em", "ins": "u", "del": "s", "strike": "s"}
_CSS = {
    "s": re.compile(r"line-through"),
    "u": re.compile(r"underline"),
    "strong": re.compile(r"font-weight\s*:\s*(bold|[6-9]00)"),
    "em": re.compile(r"font-style\s*:\s*(italic|oblique)"),
    "sub": re.compile(r"vertical-align\s*:\s*sub"),
    "sup": re.compile(r"vertical-align\s*:\s*super"),
}
_NUMBERING = {"lower-alpha": "a", "upper-alpha": "A", "lower-roman": "i", "upper-roman": "I"}
_MAX_DEPTH = 120  # deeper elements keep their text only
_MAX_NESTING = 12  # of lists and tables


def stored_picture(address: str) -> str:
    match = _DIGEST.fullmatch(address)
    return match[1] if match else ""


def reduce_html(html: str) -> list[Block]:
    source = f"<html><body>{NOT_XML.sub(' ', html)}".encode()
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    return reduce_tree(etree.fromstring(source, parser), stored_picture)


def reduce_tree(root: Element, resolve: Resolver) -> list[Block]:
    flow = _Flow(resolve, 0)
    flow.content(root, (), 0)
    return flow.finish()


def _number(element: Element, name: str) -> dict[str, str]:
    value = element.get(name, "").strip()
    if not re.fullmatch(r"[0-9]{1,4}", value) or int(value) < (0 if name == "start" else 2):
        return {}
    return {} if int(value) == 1 else {name: str(int(value))}


def _styles(element: Element, tag: str, outer: tuple[str, ...]) -> tuple[str, ...]:
    css = element.get("style")
    if not css and tag not in _STYLE_OF:
        return outer
    found = {*outer, _STYLE_OF.get(tag)}
    if css:
        found.update(style for style, pattern in _CSS.items() if pattern.search(css.lower()))
    return tuple(style for style in STYLES if style in found)


def _parts(element: Element) -> Iterator[Element | str]:
    if element.text:
        yield element.text
    for child in element:
        if isinstance(child.tag, str):
            yield child
        if child.tail:
            yield child.tail


class _Flow:
    """Collects the blocks of the whole text, of one list item or of one cell."""

    def __init__(self, resolve: Resolver, nesting: int) -> None:
        self.resolve, self.nesting = resolve, nesting
        self.blocks: list[Block] = []
        self.runs: list[Run] = []
        self.preformatted = False

    def finish(self) -> list[Block]:
        self.trim(" \n")
        if any(run.picture or run.text.strip() for run in self.runs):
            self.blocks.append(Block("p", runs=self.runs))
        self.runs = []
        return self.blocks

    def trim(self, characters: str) -> None:
        while self.runs and not self.runs[-1].picture:
            last = self.runs.pop()
            if text := last.text.rstrip(characters):
                self.runs.append(Run(text, last.styles))
                return

    def line_break(self, styles: tuple[str, ...]) -> None:
        self.trim(" ")
        if self.runs:
            self.runs.append(Run("\n", styles))

    def text(self, text: str, styles: tuple[str, ...]) -> None:
        for index, line in enumerate(text.split("\n") if self.preformatted else [text]):
            if index:
                self.line_break(styles)
            line = _SPACE.sub(" ", NOT_XML.sub(" ", line))
            if not self.runs or (not self.runs[-1].picture and self.runs[-1].text[-1] in " \n"):
                line = line.lstrip(" ")
            if line:
                self.runs.append(Run(line, styles))

    def content(self, element: Element, styles: tuple[str, ...], depth: int) -> None:
        for part in _parts(element):
            self.add(part, styles, depth + 1)

    def add(self, part: Element | str, styles: tuple[str, ...], depth: int) -> None:
        if isinstance(part, str):
            self.text(part, styles)
            return
        tag = str(part.tag).rpartition(":")[2].lower()
        if tag in _HIDDEN:
            return
        styles = _styles(part, tag, styles)
        if depth > _MAX_DEPTH:
            self.text(" ".join(map(str, part.itertext())), styles)
        elif tag == "br":
            self.line_break(styles)
        elif tag in _EMBEDDING:
            self.embedded(part, styles, depth)
        elif tag in ("ul", "ol") and self.nesting < _MAX_NESTING:
            self.items(part, tag, styles, depth)
        elif tag == "table" and self.nesting < _MAX_NESTING:
            self.finish()
            rows = list(self.rows(part, styles, depth))
            self.finish()
            if rows:
                self.blocks.append(Block("table", children=rows))
        elif tag in _BREAKING:
            self.finish()
            outer, self.preformatted = self.preformatted, self.preformatted or tag == "pre"
            self.content(part, styles, depth)
            self.preformatted = outer
            self.finish()
        else:
            self.content(part, styles, depth)
            address = part.get("href", "").strip() if tag == "a" else ""
            if address and address[0] != "#" and address not in "".join(map(str, part.itertext())):
                self.text(f" ({_shown(address)})", styles)

    def embedded(self, element: Element, styles: tuple[str, ...], depth: int) -> None:
        address = element.get("data") or element.get("src") or ""
        if digest := self.resolve(address):
            label = element.get("alt") or "".join(map(str, element.itertext()))
            self.runs.append(Run(" ".join(NOT_XML.sub(" ", label).split()), styles, digest))
            return
        # DOORS nests a picture of an OLE object inside that object.
        self.content(element, styles, depth)
        self.text(f"{element.get('alt', '')} [file: {_shown(address)}]", styles)

    def items(self, element: Element, tag: str, styles: tuple[str, ...], depth: int) -> None:
        self.finish()
        flows: list[_Flow] = []
        for part in _parts(element):
            if isinstance(part, str) and not part.strip():
                continue
            # Word puts a sub-list beside its item instead of inside it.
            if not flows or (not isinstance(part, str) and part.tag == "li"):
                flows.append(_Flow(self.resolve, self.nesting + 1))
            flows[-1].add(part, styles, depth + 1)
        block = Block(tag, children=[Block("li", children=flow.finish()) for flow in flows])
        if tag == "ol":
            block.attributes = _number(element, "start")
            css = element.get("style", "").replace("latin", "alpha")
            if reset := re.search(r"counter-reset:\s*list-item ([1-9][0-9]{0,2})\b", css):
                block.attributes["start"] = str(int(reset[1]) + 1)
            for name, kind in _NUMBERING.items():
                if name in css or element.get("type") == kind:
                    block.attributes["type"] = kind
        if flows:
            self.blocks.append(block)

    def rows(self, element: Element, styles: tuple[str, ...], depth: int) -> Iterator[Block]:
        """The rows. A caption, or anything else outside the cells, goes before the table."""
        cells = []
        for part in _parts(element):
            if isinstance(part, str) or depth > _MAX_DEPTH:
                self.add(part, styles, depth + 1)
            elif part.tag in ("thead", "tbody", "tfoot", "tr"):
                yield from self.rows(part, _styles(part, "", styles), depth + 1)
            elif part.tag in ("td", "th"):
                flow = _Flow(self.resolve, self.nesting + 1)
                flow.add(part, styles, depth + 1)
                spans = _number(part, "colspan") | _number(part, "rowspan")
                cells.append(Block(str(part.tag), spans, flow.finish()))
            else:
                self.add(part, styles, depth + 1)
        if cells:
            yield Block("tr", children=cells)


def _shown(address: str) -> str:
    return address.partition(",")[0][:60] if address.startswith("data:") else address
