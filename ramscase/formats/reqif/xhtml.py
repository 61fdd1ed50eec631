"""XHTML values: kept without namespaces, reduced for display, and made valid for export."""

import re
from collections.abc import Callable
from copy import deepcopy
from html import escape

from lxml import etree

from ..markup.blocks import Block, Run, as_html
from ..markup.reduction import NOT_XML, Element, Resolver, reduce_tree

_XML = "{http://www.w3.org/XML/1998/namespace}"
_PHRASES = {"span", "em", "strong", "b", "i", "sub", "sup", "tt", "big", "small", "code", "q"}
_PHRASES |= {"abbr", "acronym", "cite", "dfn", "kbd", "samp", "var"}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_INLINE = _PHRASES | {"br", "a", "object", "ins", "del"}
_BLOCKS = _HEADINGS | {"p", "div", "ul", "ol", "dl", "table", "pre", "blockquote", "hr"}
# What the schema is known to allow in each element: of those with text, then of those without.
_MIXED = dict.fromkeys([*_PHRASES, *_HEADINGS, "p", "dt", "caption", "ins", "del"], _INLINE)
_MIXED |= dict.fromkeys(["div", "li", "dd", "td", "th"], _INLINE | _BLOCKS)
_MIXED |= {"a": _INLINE - {"a"}, "object": _INLINE | _BLOCKS | {"param"}}
_MIXED |= {"pre": {"span", "em", "strong", "b", "i", "br", "code"}}
_SEQUENCES = {
    "table": "(caption )?((col )*|(colgroup )*)((thead )?(tfoot )?(tbody )+|(tr )+)",
    "tr": "(t[dh] )+",
    "dl": "(d[td] )+",
    "colgroup": "(col )*",
    "blockquote": f"(({'|'.join(sorted(_BLOCKS))}) )+",
    **dict.fromkeys(["ul", "ol"], "(li )+"),
    **dict.fromkeys(["thead", "tbody", "tfoot"], "(tr )+"),
    **dict.fromkeys(["br", "hr", "col", "param"], ""),
}
_ANY, _NUMBER, _LENGTH = "(?s).*", "[0-9]+", "[0-9]+%?"
_ALIGNED = {"align": "left|center|right|justify", "valign": "top|middle|bottom|baseline"}
_COMMON = {"style": _ANY, "title": _ANY, "class": r"[\w .-]+"}
_ATTRIBUTES = {
    "a": {"href": _ANY},
    "object": dict.fromkeys(["data", "type", "name"], _ANY)
    | dict.fromkeys(["width", "height"], _LENGTH),
    "param": {"name": _ANY, "value": _ANY},
    "table": {"border": _NUMBER, "summary": _ANY}
    | dict.fromkeys(["width", "cellpadding", "cellspacing"], _LENGTH),
    **dict.fromkeys(["td", "th"], _ALIGNED | {"colspan": _NUMBER, "rowspan": _NUMBER}),
    **dict.fromkeys(["tr", "thead", "tbody", "tfoot"], _ALIGNED),
    **dict.fromkeys(["col", "colgroup"], _ALIGNED | {"span": _NUMBER, "width": _LENGTH}),
}
_NUMBERING = {"a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman"}


def quoted(text: str) -> str:
    """Text for an XML attribute, where a bare line break would be read as a space."""
    text = escape(NOT_XML.sub(" ", text), quote=False).replace('"', "&quot;")
    return text.replace("\n", "&#10;").replace("\r", "&#13;").replace("\t", "&#9;")


def content_of(element: Element, locate: Callable[[str], str] = str) -> str:
    parts = [escape(element.text or "", quote=False)]
    for child in element:
        tag = str(child.tag).rpartition("}")[2]
        attributes = ""
        for key, value in child.items():
            name = str(key).replace(_XML, "xml:")
            if name[0] != "{":
                text = locate(str(value)) if name in ("data", "src") else str(value)
                attributes += f' {name}="{quoted(text)}"'
        inner = content_of(child, locate)
        parts.append(f"<{tag}{attributes}>{inner}</{tag}>" if inner else f"<{tag}{attributes}/>")
        if child.tail:
            parts.append(escape(child.tail, quote=False))
    return "".join(parts)


def reduced(xhtml: str, resolve: Resolver) -> list[Block]:
    return reduce_tree(etree.fromstring(f"<div>{xhtml}</div>"), resolve)


def from_text(text: str) -> str:
    lines = escape(NOT_XML.sub(" ", text), quote=False).replace("\r\n", "\n")
    return "<div>" + lines.replace("\n", "<br/>") + "</div>"


def from_blocks(blocks: list[Block], picture: Callable[[Run], str]) -> str:
    """ReqIF has no u, s or img, and its lists have no numbering attributes."""
    html = as_html(blocks, picture).replace("<br>", "<br/>")
    html = html.replace("<u>", '<span style="text-decoration:underline">')
    html = html.replace("<s>", '<span style="text-decoration:line-through">')
    html = re.sub(r"</[us]>", "</span>", html)
    return "<div>" + re.sub(r'<ol(?: start="(\d+)")?(?: type="(.)")?>', _list, html) + "</div>"


def _list(match: re.Match[str]) -> str:
    rules = [f"counter-reset:list-item {int(match[1]) - 1}"] if match[1] else []
    rules += [f"list-style-type:{_NUMBERING[match[2]]}"] if match[2] else []
    return f'<ol style="{";".join(rules)}">' if rules else "<ol>"


def valid(xhtml: str) -> str:
    """The value itself if the schema allows it, else the same content in allowed markup."""
    root = etree.fromstring(f"<div>{xhtml}</div>")
    if _allowed(root):
        alone = len(root) == 1 and not (root.text or root[0].tail or "").strip()
        return xhtml if alone and root[0].tag in ("div", "p") else f"<div>{xhtml}</div>"

    # Objects go through the reduction as pictures, to come out again with their fallbacks.
    sources: dict[str, Element] = {}
    for element in list(root.iter("object", "img")):
        key = str(len(sources))
        sources[key] = deepcopy(element)
        element.set("data", key)

    def embed(run: Run) -> str:
        return _object(sources[run.picture])

    return from_blocks(reduce_tree(root, lambda key: key if key in sources else ""), embed)


def _object(element: Element) -> str:
    address = element.get("data") or element.get("src") or ""
    media_type = f' type="{quoted(element.get("type", ""))}"' if element.get("type") else ""
    inner = next(element.iterdescendants("object", "img"), None)
    label = element.get("alt") or "".join(map(str, element.itertext()))
    content = escape(label, quote=False) if inner is None else _object(inner)
    return f'<object data="{quoted(address)}"{media_type}>{content}</object>'


def _allowed(element: Element) -> bool:
    tag = str(element.tag)
    patterns = _ATTRIBUTES.get(tag, {}) | ({} if tag == "param" else _COMMON)
    for name, value in element.items():
        if name == f"{_XML}lang" and re.fullmatch("[a-z]{2}(-[A-Za-z]{2})?", str(value)):
            continue
        if name not in patterns or not re.fullmatch(patterns[str(name)], str(value)):
            return False
    if tag in _MIXED:
        return all(child.tag in _MIXED[tag] and _allowed(child) for child in element)
    text = (element.text or "") + "".join(child.tail or "" for child in element)
    return (
        tag in _SEQUENCES
        and not (text.strip(" \t\r\n") if _SEQUENCES[tag] else text)
        and bool(re.fullmatch(_SEQUENCES[tag], "".join(f"{child.tag} " for child in element)))
        and all(map(_allowed, element))
    )
