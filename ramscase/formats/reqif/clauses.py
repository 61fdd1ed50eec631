"""A document's objects as flat clauses."""

import re
from collections import Counter

from ..markup import plain_text
from ..markup.blocks import as_html, as_text, is_plain
from .conventions import NATURE, Roles, nature_named
from .model import (
    OBJECT_TYPE,
    OWN,
    Clause,
    Document,
    Node,
    Picture,
    Specification,
    SpecObject,
)
from .pictures import Gallery
from .values import labels_of, text_of
from .xhtml import reduced

_BARE = re.compile(r"<div>([^<&\t\r\n]*)</div>|(?:<div>)?<p>([^<&\t\r\n]*)</p>(?:</div>)?")


def flatten(document: Document) -> tuple[list[Clause], dict[str, Picture]]:
    """The clauses, and the pictures in their markup by hex SHA-256, in one pass.

    Every object gives one clause, in document order; those outside any hierarchy come last.
    """
    flattener = Flattener(document)
    return flattener.clauses, flattener.gallery.pictures


def clauses_of(document: Document) -> list[Clause]:
    """The clauses of `flatten`."""
    return flatten(document)[0]


def pictures_of(document: Document) -> dict[str, Picture]:
    """The pictures of `flatten`."""
    return flatten(document)[1]


def _first(names: list[str], values: dict[str, str]) -> str:
    for name in names:
        if name in values:
            return name
    return ""


class Flattener:
    def __init__(self, document: Document) -> None:
        self.gallery = Gallery(document.attachments)
        self.labels = {datatype.identifier: labels_of(datatype) for datatype in document.datatypes}
        self.roles = {t.identifier: Roles(t) for t in document.types if t.kind == OBJECT_TYPE}
        # The attribute that each clause's ref and title came from.
        self.ref_names: dict[str, str] = {}
        self.title_names: dict[str, str] = {}
        self.with_text: set[str] = set()
        # Where headings have a type of their own (Polarion), everything has a chapter name.
        self.typed_headings = any(
            self.roles[name].nature == "heading" and not name.startswith(OWN)
            for name in {item.type for item in document.objects}
        )
        self.unplaced = {item.identifier: self.clause(item) for item in document.objects}
        self.by_identifier = dict(self.unplaced)
        self.choose_refs(document)
        names = document.relation_names()
        for relation in document.relations:
            if source := self.by_identifier.get(relation.source):
                source.related.append((names[relation.type], relation.target))
        self.clauses: list[Clause] = []
        self.specification_names = [
            self.name_of(document, item) for item in document.specifications
        ]
        for item, name in zip(document.specifications, self.specification_names, strict=True):
            self.place(item.children, name, "", "")
        self.clauses += self.unplaced.values()

    def name_of(self, document: Document, item: Specification) -> str:
        if item.name.strip():
            return item.name.strip()
        for spec_type in document.types:
            for definition in spec_type.attributes if spec_type.identifier == item.type else ():
                value = item.values.get(definition.identifier)
                if definition.name == "ReqIF.Name" and value and (name := text_of(value, {})):
                    return name
        return item.identifier

    def clause(self, item: SpecObject) -> Clause:
        roles = self.roles[item.type]
        clause = Clause(item.identifier)
        values, markup = clause.attributes, clause.markup
        for name, definition in roles.named.items():
            value = item.values.get(definition.identifier, definition.default)
            if value is None:
                continue
            if value.kind != "XHTML":
                text = text_of(value, self.labels[definition.datatype])
            elif (bare := _BARE.fullmatch(value.text)) and "  " not in value.text:
                text = (bare[1] or bare[2] or "").strip(" ")
            else:
                blocks = reduced(value.text, self.gallery.resolve)
                text = as_text(blocks)
                if not is_plain(blocks):
                    markup[name] = as_html(blocks)
            if text.strip():
                values[name] = text
            else:
                markup.pop(name, None)
        for name in roles.bookkeeping:
            if name in values:
                clause.bookkeeping[name] = values.pop(name)
                markup.pop(name, None)
        clause.nature = self.nature(roles, values)
        if name := _first(roles.titles, values):
            self.title_names[item.identifier] = name
            clause.title = " ".join(values.pop(name).split())
            if "<img " in (html := markup.pop(name, "")) and not _first(roles.texts, values):
                markup["text"], clause.text = html, plain_text(html)
        else:
            clause.title = " ".join(item.name.split())
        if name := _first(roles.texts, values):
            self.with_text.add(item.identifier)
            clause.text = values.pop(name)
            if name in markup:
                markup["text"] = markup.pop(name)
        clause.text = clause.text or item.description.strip() or clause.title
        return clause

    def nature(self, roles: Roles, values: dict[str, str]) -> str:
        if NATURE in values:
            said = {nature_named(values.pop(NATURE))}
        else:
            said = {nature_named(values[name]) for name in roles.types if name in values} - {""}
            said = said or {roles.nature}
        if said == {""} and not self.typed_headings:
            bare = _first(roles.chapters, values) and not _first(roles.texts, values)
            return "heading" if bare else ""
        return said.pop() if said in ({"heading"}, {"information"}) else ""

    def choose_refs(self, document: Document) -> None:
        pairs = [(self.by_identifier[o.identifier], self.roles[o.type]) for o in document.objects]
        counts = Counter(
            text
            for clause, roles in pairs
            for text in {clause.identifier, *map(clause.attributes.get, roles.ids)}
        )
        for clause, roles in pairs:
            clause.ref = clause.identifier
            for name in roles.ids:
                if name in clause.attributes and counts[clause.attributes[name]] == 1:
                    clause.ref = clause.attributes.pop(name)
                    clause.markup.pop(name, None)
                    self.ref_names[clause.identifier] = name
                    break
            clause.text = clause.text or clause.ref

    def place(self, nodes: list[Node], specification: str, parent: str, section: str) -> None:
        current = section
        for node in nodes:
            clause = self.by_identifier.get(node.object)
            if clause is None:
                self.place(node.children, specification, parent, current)
                continue
            heading = (clause.title or clause.text) if clause.nature == "heading" else ""
            if self.unplaced.pop(node.object, None):
                clause.parent, clause.specification = parent, specification
                clause.section = section if heading else current
                self.clauses.append(clause)
            if node.children:
                self.place(node.children, specification, node.object, heading or current)
            if heading:
                # In a flat document a heading governs the siblings that follow it.
                current = section if node.children else heading
