"""Several documents as one, though their identifiers may clash."""

import re
from collections.abc import Sequence
from dataclasses import replace
from html import unescape
from typing import TypeVar
from urllib.parse import quote

from . import model
from .identifiers import unused
from .model import Document, Identifiable, Node, walk
from .pictures import attachment_name

T = TypeVar("T", bound=Identifiable)


def copied(document: Document) -> Document:
    """An independent copy. Values are immutable and shared, so this beats deepcopy by far."""

    def nodes(originals: list[Node]) -> list[Node]:
        return [replace(node, children=nodes(node.children)) for node in originals]

    return Document(
        document.identifier,
        dict(document.header),
        [replace(d, bounds=dict(d.bounds), values=list(d.values)) for d in document.datatypes],
        [replace(t, attributes=[replace(a) for a in t.attributes]) for t in document.types],
        [replace(item, values=dict(item.values)) for item in document.objects],
        [replace(item, values=dict(item.values)) for item in document.relations],
        [
            replace(item, values=dict(item.values), children=nodes(item.children))
            for item in document.specifications
        ],
        [replace(group) for group in document.groups],
        list(document.extensions),
        dict(document.attachments),
    )


def _join(kept: dict[str, T], items: list[T], keep_variants: bool = True) -> dict[str, str]:
    """Add what is new. Returns the new identifiers of items that differ from their namesakes."""
    renamed = {}
    earlier = {item.identifier for item in items if item.identifier in kept}
    for item in items:
        old = item.identifier
        known = kept.setdefault(old, item)
        if known is not item and keep_variants and known != item:
            item.identifier = unused(f"{old}-{len(kept)}" if f"{old}-2" in kept else old, kept)
            kept[item.identifier] = item
            if old in earlier:
                renamed[old] = item.identifier
    return renamed


def merged(documents: Sequence[Document], keep_variants: bool) -> Document:
    """Consumes the documents. Of objects sharing an identifier, keeps all variants or the first."""
    result = Document()
    datatypes: dict[str, model.Datatype] = {}
    types: dict[str, model.SpecType] = {}
    objects: dict[str, model.SpecObject] = {}
    relations: dict[str, model.Relation] = {}
    specifications: dict[str, model.Specification] = {}
    groups: dict[str, model.RelationGroup] = {}
    for document in documents:
        result.identifier = result.identifier or document.identifier
        result.header = result.header or document.header
        result.extensions += document.extensions
        _attach(result, document)
        renamed = _join(datatypes, document.datatypes)
        for spec_type in document.types:
            for definition in spec_type.attributes:
                definition.datatype = renamed.get(definition.datatype, definition.datatype)
        if renamed := _join(types, document.types):
            for _, item in document.typed():
                item.type = renamed.get(item.type, item.type)
        before = [item.identifier for item in document.objects]
        if renamed := _join(objects, document.objects, keep_variants):
            for specification in document.specifications:
                for node in walk(specification.children):
                    node.object = renamed.get(node.object, node.object)
            for relation in document.relations:
                relation.source = renamed.get(relation.source, relation.source)
                relation.target = renamed.get(relation.target, relation.target)
        result.warnings += [
            f'Different objects share the identifier "{old}"; one is read as "{item.identifier}".'
            for old, item in zip(before, document.objects, strict=True)
            if old != item.identifier
        ]
        _join(relations, document.relations)
        _join(specifications, document.specifications)
        _join(groups, document.groups)
    result.datatypes, result.types = list(datatypes.values()), list(types.values())
    result.objects, result.relations = list(objects.values()), list(relations.values())
    result.specifications, result.groups = list(specifications.values()), list(groups.values())
    return result


def _attach(result: Document, document: Document) -> None:
    moved = {}
    for name, data in document.attachments.items():
        if result.attachments.setdefault(name, data) != data:
            moved[name] = unused(name, {*result.attachments, *document.attachments}, "{1}/{0}")
            result.attachments[moved[name]] = data
    if not moved:
        return

    def move(match: re.Match[str]) -> str:
        name = moved.get(attachment_name(unescape(match[2])))
        return f'{match[1]}"{quote(name)}"' if name else match[0]

    for _, item in document.typed():
        for key, value in item.values.items():
            if value.kind == "XHTML":
                text = re.sub(r'(<[^<>]* (?:data|src)=)"([^"]*)"', move, value.text)
                item.values[key] = value._replace(text=text)
