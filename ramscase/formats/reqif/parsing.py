"""One ReqIF XML document, read as a stream so that its tree is never whole in memory."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from sys import intern
from typing import Any, TypeVar

from lxml import etree

from ..errors import FormatError
from ..markup.reduction import Element
from . import limits, model
from .identifiers import unescaped
from .model import KINDS, Document, Node, Value
from .xhtml import content_of

T = TypeVar("T", bound=model.Identifiable)
Parts = dict[str, Element]

_TYPES = (model.OBJECT_TYPE, model.RELATION_TYPE, model.SPECIFICATION_TYPE, model.GROUP_TYPE)
_VALUE_KINDS = {f"ATTRIBUTE-VALUE-{kind}": kind for kind in KINDS}


@lru_cache(maxsize=512)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _parts(element: Element) -> Parts:
    return {_local(child.tag): child for child in element}


def _children(parts: Parts, tag: str) -> Iterable[Element]:
    children: Iterable[Element] = parts.get(tag, ())
    return children


def _references(parts: Parts, tag: str) -> list[str]:
    return [unescaped(child.text or "") for child in _children(parts, tag)]


def _reference(parts: Parts, tag: str) -> str:
    for child in parts.get(tag, ()):
        return intern(unescaped(child.text or ""))
    return ""


def _pick(element: Element, *names: str) -> dict[str, str]:
    return {name: value for name in names if (value := element.get(name))}


def _new(kind: type[T], element: Element, parts: Parts) -> T:
    get = element.get
    item = kind(
        unescaped(get("IDENTIFIER", "")),
        get("LONG-NAME", ""),
        get("DESC", ""),
        get("LAST-CHANGE", ""),
    )
    for child in parts.get("ALTERNATIVE-ID", ()):
        item.alternative_id = unescaped(child.get("IDENTIFIER", ""))
    return item


class Parser:
    def __init__(self, locate: Callable[[str], str]) -> None:
        self.locate = locate
        self.document = Document()
        # Finished nodes and their greatest height, by the element that they belong to.
        self.nodes: dict[Element | None, list[Node]] = {}
        self.heights: dict[Element | None, int] = {}

    def parse(self, chunks: Iterable[bytes]) -> Document:
        handlers: dict[str, Callable[[Element, Parts], None]] = {
            "REQ-IF-HEADER": self.header,
            "SPEC-OBJECT": self.object,
            "SPEC-RELATION": self.relation,
            "SPEC-HIERARCHY": self.node,
            "SPECIFICATION": self.specification,
            "RELATION-GROUP": self.group,
            "REQ-IF-TOOL-EXTENSION": self.extension,
            **dict.fromkeys(_TYPES, self.spec_type),
            **{f"DATATYPE-DEFINITION-{kind}": self.datatype for kind in KINDS},
        }
        parser: Any = etree.XMLPullParser(
            events=("end",),
            tag=[f"{{*}}{tag}" for tag in handlers],
            resolve_entities=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )
        held = 0
        for chunk in chunks:
            parser.feed(chunk)
            held += chunk.count(b"<")
            for _, element in parser.read_events():
                # Tool extensions reuse these tag names in namespaces of their own.
                if element.tag[0] == "{" and "omg.org" not in element.tag.lower():
                    continue
                handlers[_local(element.tag)](element, _parts(element))
                element.clear()
                held = 0
            # With entities left unresolved, lxml would pass over an undeclared one in silence.
            for error in parser.feed_error_log.filter_from_errors():
                if error.level_name == "FATAL":
                    raise malformed(error.line, error.message)
            if held > limits.MAX_TAGS_BETWEEN_OBJECTS:
                raise FormatError(
                    f"One part of it has more than {limits.MAX_TAGS_BETWEEN_OBJECTS:,} XML tags. "
                    "Split the largest table, or export without tool extensions."
                )
        parser.close()
        return self.document

    def header(self, element: Element, parts: Parts) -> None:
        self.document.identifier = unescaped(element.get("IDENTIFIER", ""))
        self.document.header = {tag: (part.text or "").strip() for tag, part in parts.items()}

    def extension(self, element: Element, parts: Parts) -> None:
        self.document.extensions += [
            etree.tostring(child, encoding="unicode", with_tail=False)
            for child in element
            if child.tag[0] == "{" and model.NAMESPACE not in child.tag
        ]

    def datatype(self, element: Element, parts: Parts) -> None:
        datatype = _new(model.Datatype, element, parts)
        datatype.kind = element.tag.rpartition("-")[2]
        datatype.bounds = _pick(element, "MAX-LENGTH", "MIN", "MAX", "ACCURACY")
        for child in _children(parts, "SPECIFIED-VALUES"):
            inner = _parts(child)
            value = _new(model.EnumValue, child, inner)
            for embedded in _children(inner, "PROPERTIES"):
                value.key = embedded.get("KEY", "")
                value.other_content = embedded.get("OTHER-CONTENT", "")
            datatype.values.append(value)
        self.document.datatypes.append(datatype)

    def spec_type(self, element: Element, parts: Parts) -> None:
        spec_type = _new(model.SpecType, element, parts)
        spec_type.kind = _local(element.tag)
        for child in _children(parts, "SPEC-ATTRIBUTES"):
            inner = _parts(child)
            definition = _new(model.AttributeDefinition, child, inner)
            kind = child.tag.rpartition("-")[2]
            definition.kind = kind if kind in KINDS else "STRING"
            definition.datatype = _reference(inner, "TYPE")
            definition.multi_valued = child.get("MULTI-VALUED") in ("true", "1")
            definition.editable = child.get("IS-EDITABLE", "")
            for default in _children(inner, "DEFAULT-VALUE"):
                definition.default = self.value(default)[1]
            spec_type.attributes.append(definition)
        self.document.types.append(spec_type)

    def value(self, element: Element) -> tuple[str, Value]:
        kind = _VALUE_KINDS.get(_local(element.tag), "STRING")
        parts = _parts(element)
        if kind == "ENUMERATION":
            value = Value(kind, "", tuple(_references(parts, "VALUES")))
        elif kind == "XHTML" and "THE-VALUE" in parts:
            full = parts.get("THE-ORIGINAL-VALUE")
            original = "" if full is None else content_of(full, self.locate).strip()
            value = Value(kind, content_of(parts["THE-VALUE"], self.locate).strip(), (), original)
        else:
            text = element.get("THE-VALUE") or element.findtext("{*}THE-VALUE") or ""
            value = Value("STRING" if kind == "XHTML" else kind, text)
        if len(value.text) > limits.MAX_VALUE_LENGTH and (
            kind != "XHTML" or sum(map(len, element.itertext())) > limits.MAX_VALUE_LENGTH
        ):
            raise FormatError(
                f"The value at line {element.sourceline} holds more than "
                f"{limits.MAX_VALUE_LENGTH:,} characters. Shorten or split its text."
            )
        return _reference(parts, "DEFINITION"), value

    def fill(self, item: model.Typed, parts: Parts) -> None:
        item.type = _reference(parts, "TYPE")
        for child in _children(parts, "VALUES"):
            definition, value = self.value(child)
            if item.values.setdefault(definition, value) != value:
                item.values[f"{definition}-{len(item.values)}"] = value

    def object(self, element: Element, parts: Parts) -> None:
        item = _new(model.SpecObject, element, parts)
        if not item.identifier:
            raise FormatError(
                f"The object at line {element.sourceline} has no IDENTIFIER. "
                "Ask the sender to export the file again."
            )
        self.fill(item, parts)
        self.document.objects.append(item)
        limits.check_objects(len(self.document.objects))

    def relation(self, element: Element, parts: Parts) -> None:
        item = _new(model.Relation, element, parts)
        self.fill(item, parts)
        item.source, item.target = _reference(parts, "SOURCE"), _reference(parts, "TARGET")
        self.document.relations.append(item)

    def group(self, element: Element, parts: Parts) -> None:
        item = _new(model.RelationGroup, element, parts)
        item.type = _reference(parts, "TYPE")
        item.source = _reference(parts, "SOURCE-SPECIFICATION")
        item.target = _reference(parts, "TARGET-SPECIFICATION")
        item.relations = _references(parts, "SPEC-RELATIONS")
        self.document.groups.append(item)

    def node(self, element: Element, parts: Parts) -> None:
        node = _new(Node, element, parts)
        node.object = _reference(parts, "OBJECT")
        node.flags = _pick(element, "IS-EDITABLE", "IS-TABLE-INTERNAL")
        node.editable_attributes = tuple(_references(parts, "EDITABLE-ATTS"))
        height = 1
        if "CHILDREN" in parts:
            node.children = self.nodes.pop(parts["CHILDREN"], [])
            height += self.heights.pop(parts["CHILDREN"], 0)
        if height > limits.MAX_LEVELS:
            raise FormatError(
                f"The hierarchy at line {element.sourceline} is nested more than "
                f"{limits.MAX_LEVELS} levels deep. Flatten it."
            )
        holder = element.getparent()
        self.nodes.setdefault(holder, []).append(node)
        self.heights[holder] = max(height, self.heights.get(holder, 0))

    def specification(self, element: Element, parts: Parts) -> None:
        item = _new(model.Specification, element, parts)
        self.fill(item, parts)
        item.children = self.nodes.pop(parts.get("CHILDREN"), [])
        self.document.specifications.append(item)


def malformed(line: int | None, message: str) -> FormatError:
    if "depth" in message:
        return FormatError(f"At line {line} it is nested more than 256 elements deep. Flatten it.")
    if "XML_PARSE_HUGE" in message or "too long" in message:
        return FormatError(f"The value at line {line} is longer than 10 MB. Shorten or split it.")
    return FormatError(
        f"At line {line} it is not well-formed XML ({message.partition(', line')[0].strip()}). "
        "Ask the sender to export the file again."
    )
