"""A ReqIF document as the sender wrote it, and the flat clauses made from it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

NAMESPACE = "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"
KINDS = ("STRING", "XHTML", "ENUMERATION", "INTEGER", "REAL", "BOOLEAN", "DATE")
OBJECT_TYPE = "SPEC-OBJECT-TYPE"
RELATION_TYPE = "SPEC-RELATION-TYPE"
SPECIFICATION_TYPE = "SPECIFICATION-TYPE"
GROUP_TYPE = "RELATION-GROUP-TYPE"
UNNAMED = {OBJECT_TYPE: "Object", RELATION_TYPE: "Relation"}  # other tools need a name
OWN = "ramscase-"  # begins the identifiers of what this program adds


class Value(NamedTuple):
    kind: str  # one of KINDS
    text: str = ""  # as spelt in the file; XHTML is without namespaces and NOT safe to show
    choices: tuple[str, ...] = ()  # identifiers of enumeration values
    original: str = ""  # the full XHTML, where the sender marked `text` as simplified


@dataclass(slots=True)
class Identifiable:
    identifier: str
    name: str = ""
    description: str = ""
    last_change: str = field(default="", compare=False)
    alternative_id: str = ""


@dataclass(slots=True)
class EnumValue(Identifiable):
    key: str = ""
    other_content: str = ""

    @property
    def label(self) -> str:
        return self.name.strip() or self.other_content.strip() or self.identifier


@dataclass(slots=True)
class Datatype(Identifiable):
    kind: str = "STRING"
    bounds: dict[str, str] = field(default_factory=dict)  # MAX-LENGTH, MIN, MAX, ACCURACY
    values: list[EnumValue] = field(default_factory=list)


@dataclass(slots=True)
class AttributeDefinition(Identifiable):
    kind: str = "STRING"
    datatype: str = ""
    default: Value | None = None
    multi_valued: bool = False
    editable: str = ""


@dataclass(slots=True)
class SpecType(Identifiable):
    kind: str = OBJECT_TYPE
    attributes: list[AttributeDefinition] = field(default_factory=list)


@dataclass(slots=True)
class Typed(Identifiable):
    type: str = ""
    values: dict[str, Value] = field(default_factory=dict)  # by attribute definition


@dataclass(slots=True)
class SpecObject(Typed):
    pass


@dataclass(slots=True)
class Relation(Typed):
    source: str = ""
    target: str = ""


@dataclass(slots=True)
class RelationGroup(Typed):
    source: str = ""
    target: str = ""
    relations: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Node(Identifiable):
    object: str = ""
    children: list["Node"] = field(default_factory=list)
    flags: dict[str, str] = field(default_factory=dict)  # IS-EDITABLE, IS-TABLE-INTERNAL
    editable_attributes: tuple[str, ...] = ()


@dataclass(slots=True)
class Specification(Typed):
    children: list[Node] = field(default_factory=list)


@dataclass(slots=True)
class Document:
    """Lists are in file order. `warnings` are whole sentences for the user."""

    identifier: str = ""
    header: dict[str, str] = field(default_factory=dict)  # by tag: TITLE, SOURCE-TOOL-ID...
    datatypes: list[Datatype] = field(default_factory=list)
    types: list[SpecType] = field(default_factory=list)
    objects: list[SpecObject] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    specifications: list[Specification] = field(default_factory=list)
    groups: list[RelationGroup] = field(default_factory=list)
    extensions: list[str] = field(default_factory=list)  # other tools' XML, passed through
    attachments: dict[str, bytes] = field(default_factory=dict)  # by path in the archive
    warnings: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.header.get("TITLE", "")

    def relation_names(self) -> dict[str, str]:
        """The names of the relation types, by identifier."""
        return {
            t.identifier: t.name or UNNAMED[t.kind] for t in self.types if t.kind == RELATION_TYPE
        }

    def typed(self) -> Iterator[tuple[str, Typed]]:
        """Everything that has a type, with the kind of type that it needs."""
        for kind, items in (
            (OBJECT_TYPE, self.objects),
            (RELATION_TYPE, self.relations),
            (SPECIFICATION_TYPE, self.specifications),
            (GROUP_TYPE, self.groups),
        ):
            for item in items:
                yield kind, item


@dataclass(frozen=True, slots=True)
class Picture:
    name: str
    media_type: str
    data: bytes


@dataclass(slots=True)
class Clause:
    """One object, flat. Empty values are left out of the dictionaries."""

    identifier: str  # the sender's IDENTIFIER, which lasts from revision to revision
    ref: str = ""  # the ID that people use, else the identifier; unique in the document
    title: str = ""
    text: str = ""  # plain; falls back to the title, then to the ref
    nature: str = ""  # "heading", "information" or ""
    parent: str = ""  # identifier of the object above, which comes earlier in the list
    specification: str = ""  # its name; "" outside any hierarchy
    section: str = ""  # the nearest heading above; ignored by `updated`
    attributes: dict[str, str] = field(default_factory=dict)  # never has the key "text"
    bookkeeping: dict[str, str] = field(default_factory=dict)
    markup: dict[str, str] = field(default_factory=dict)  # by "text" or attribute name
    related: list[tuple[str, str]] = field(default_factory=list)  # targets may be elsewhere


def walk(nodes: list[Node]) -> Iterator[Node]:
    stack = nodes[::-1]
    while stack:
        node = stack.pop()
        yield node
        stack += node.children[::-1]
