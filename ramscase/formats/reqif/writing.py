"""A Document as schema-valid XML, alone or in an archive with its attachments."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from . import model
from .identifiers import Names, unused
from .merging import copied
from .model import Document, Node, Value
from .pictures import attachment_name
from .repair import complete
from .values import well_spelt
from .xhtml import quoted, valid

_BOUNDS = {
    "STRING": {"MAX-LENGTH": "1000000"},
    "INTEGER": {"MIN": str(-(2**63)), "MAX": str(2**63 - 1)},
    "REAL": {"MIN": "-1.0E308", "MAX": "1.0E308", "ACCURACY": "15"},
}


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def write_reqif(document: Document) -> bytes:
    """The XML alone. Use `write_reqifz` if `document.attachments` is not empty."""
    document = copied(document)
    complete(document)
    return _Writer(document).xml().encode()


def write_reqifz(document: Document) -> bytes:
    """An archive of the XML and the attachments."""
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        stem = re.sub(r"[^A-Za-z0-9]+", "-", document.title).strip("-")[:80] or "requirements"
        name = unused(f"{stem}.reqif", document.attachments, "{1}-{0}")
        archive.writestr(name, write_reqif(document))
        for name, data in document.attachments.items():
            archive.writestr(attachment_name(name) or "attachment", data)
    return buffer.getvalue()


def _wrap(tag: str, children: Iterable[str]) -> str:
    return f"<{tag}>\n{''.join(children)}</{tag}>\n"


def _ref(holder: str, tag: str, name: str) -> str:
    return f"<{holder}><{tag}-REF>{name}</{tag}-REF></{holder}>\n"


def _flags(flags: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in flags.items() if well_spelt("BOOLEAN", value)}


def _xhtml(tag: str, text: str) -> str:
    return f"<{tag}>" + re.sub(r"<(/?)", r"<\1xhtml:", valid(text)) + f"</{tag}>"


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.names, self.now = document, Names(), now()
        # Objects are named first: in a clash, theirs are the identifiers to keep.
        self.objects = {item.identifier: item for item in document.objects}
        for identifier in self.objects:
            self.names.of("object", identifier)
        self.definitions = {
            (item.kind, item.identifier): {a.identifier: a for a in item.attributes}
            for item in document.types
        }

    def xml(self) -> str:
        document = self.document
        specifications = {item.identifier for item in document.specifications}
        relations = {item.identifier for item in document.relations}
        content = [
            _wrap("DATATYPES", map(self.datatype, document.datatypes)),
            _wrap("SPEC-TYPES", map(self.spec_type, document.types)),
            _wrap("SPEC-OBJECTS", map(self.object, self.objects.values())),
            _wrap("SPEC-RELATIONS", map(self.relation, document.relations)),
            _wrap("SPECIFICATIONS", map(self.specification, document.specifications)),
            _wrap(
                "SPEC-RELATION-GROUPS",
                [
                    self.group(group, relations)
                    for group in document.groups
                    if {group.source, group.target} <= specifications
                ],
            ),
        ]
        extensions = [_wrap("REQ-IF-TOOL-EXTENSION", [text]) for text in document.extensions]
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<REQ-IF xmlns="{model.NAMESPACE}" xmlns:xhtml="http://www.w3.org/1999/xhtml">\n'
            + _wrap("THE-HEADER", [self.header()])
            + _wrap("CORE-CONTENT", [_wrap("REQ-IF-CONTENT", content)])
            + (_wrap("TOOL-EXTENSIONS", extensions) if extensions else "")
            + "</REQ-IF>\n"
        )

    def header(self) -> str:
        given = self.document.header
        created = given.get("CREATION-TIME", "")
        fields = {
            "COMMENT": given.get("COMMENT"),
            "CREATION-TIME": created if well_spelt("DATE", created) else self.now,
            "REPOSITORY-ID": given.get("REPOSITORY-ID"),
            "REQ-IF-TOOL-ID": "ramscase",
            "REQ-IF-VERSION": "1.0",
            "SOURCE-TOOL-ID": given.get("SOURCE-TOOL-ID") or "ramscase",
            "TITLE": self.document.title or "Requirements",
        }
        body = "".join(f"<{tag}>{quoted(text)}</{tag}>\n" for tag, text in fields.items() if text)
        name = self.names.fresh(self.document.identifier or f"{model.OWN}header")
        return f'<REQ-IF-HEADER IDENTIFIER="{name}">\n{body}</REQ-IF-HEADER>\n'

    def element(
        self,
        tag: str,
        scope: str | None,
        item: model.Identifiable,
        body: str = "",
        extra: dict[str, str] | None = None,
    ) -> str:
        """`scope` is where references look the item up, and None if nothing refers to it."""
        names = self.names
        name = names.of(scope, item.identifier) if scope else names.fresh(item.identifier)
        changed = item.last_change if well_spelt("DATE", item.last_change) else self.now
        fields = {"LONG-NAME": item.name, "DESC": item.description, **(extra or {})}
        attributes = "".join(f' {key}="{quoted(text)}"' for key, text in fields.items() if text)
        if item.alternative_id:
            other = f'<ALTERNATIVE-ID IDENTIFIER="{names.fresh(item.alternative_id)}"/>'
            body = _wrap("ALTERNATIVE-ID", [other]) + body
        start = f'<{tag} IDENTIFIER="{name}" LAST-CHANGE="{changed}"{attributes}'
        return f"{start}>\n{body}</{tag}>\n" if body else f"{start}/>\n"

    def datatype(self, datatype: model.Datatype) -> str:
        bounds = {}
        for name, default in _BOUNDS.get(datatype.kind, {}).items():
            given = datatype.bounds.get(name, "")
            kind = datatype.kind if name in ("MIN", "MAX") else "INTEGER"
            bounds[name] = given if well_spelt(kind, given) else default
        values = []
        keys = {value.key for value in datatype.values}
        spare = (str(n) for n in range(2 * len(datatype.values)) if str(n) not in keys)
        for value in {value.identifier: value for value in datatype.values}.values():
            key = value.key if well_spelt("INTEGER", value.key) else next(spare)
            embedded = (
                f'<EMBEDDED-VALUE KEY="{key}" OTHER-CONTENT="{quoted(value.other_content)}"/>'
            )
            body, scope = _wrap("PROPERTIES", [embedded]), f"enum {datatype.identifier}"
            label = {"LONG-NAME": value.name or value.label}
            values.append(self.element("ENUM-VALUE", scope, value, body, label))
        body = _wrap("SPECIFIED-VALUES", values) if datatype.kind == "ENUMERATION" else ""
        tag = f"DATATYPE-DEFINITION-{datatype.kind}"
        return self.element(tag, "datatype", datatype, body, bounds)

    def spec_type(self, item: model.SpecType) -> str:
        definitions = []
        scope = f"{item.kind} {item.identifier}"
        for definition in item.attributes:
            datatype = self.names.of("datatype", definition.datatype)
            body = _ref("TYPE", f"DATATYPE-DEFINITION-{definition.kind}", datatype)
            if definition.default:
                body += _wrap("DEFAULT-VALUE", [self.value(scope, definition, definition.default)])
            # StrictDoc fails on attributes and object types without a name.
            extra = {"LONG-NAME": definition.name or definition.identifier}
            extra |= _flags({"IS-EDITABLE": definition.editable})
            if definition.kind == "ENUMERATION":
                extra["MULTI-VALUED"] = str(definition.multi_valued).lower()
            tag = f"ATTRIBUTE-DEFINITION-{definition.kind}"
            definitions.append(self.element(tag, scope, definition, body, extra))
        name = item.name or model.UNNAMED.get(item.kind, "Type")
        body = _wrap("SPEC-ATTRIBUTES", definitions) if definitions else ""
        return self.element(item.kind, item.kind, item, body, {"LONG-NAME": name})

    def value(self, scope: str, definition: model.AttributeDefinition, value: Value) -> str:
        name = self.names.of(scope, definition.identifier)
        body = _ref("DEFINITION", f"ATTRIBUTE-DEFINITION-{value.kind}", name)
        tag, attributes = f"ATTRIBUTE-VALUE-{value.kind}", ""
        if value.kind == "XHTML":
            body += _xhtml("THE-VALUE", value.text)
            if value.original:
                body += _xhtml("THE-ORIGINAL-VALUE", value.original)
                attributes = ' IS-SIMPLIFIED="true"'
        elif value.kind == "ENUMERATION":
            choices = [self.names.of(f"enum {definition.datatype}", c) for c in value.choices]
            body += _wrap("VALUES", [f"<ENUM-VALUE-REF>{c}</ENUM-VALUE-REF>" for c in choices])
        else:
            attributes = f' THE-VALUE="{quoted(value.text)}"'
        return f"<{tag}{attributes}>{body}</{tag}>\n"

    def typed(self, kind: str, item: model.Typed) -> str:
        definitions, scope = self.definitions[kind, item.type], f"{kind} {item.type}"
        values = [self.value(scope, definitions[key], value) for key, value in item.values.items()]
        body = _wrap("VALUES", values) if values or kind == model.OBJECT_TYPE else ""
        return body + _ref("TYPE", kind, self.names.of(kind, item.type))

    def object(self, item: model.SpecObject) -> str:
        return self.element("SPEC-OBJECT", "object", item, self.typed(model.OBJECT_TYPE, item))

    def relation(self, item: model.Relation) -> str:
        body = self.typed(model.RELATION_TYPE, item)
        body += _ref("SOURCE", "SPEC-OBJECT", self.names.of("object", item.source))
        body += _ref("TARGET", "SPEC-OBJECT", self.names.of("object", item.target))
        return self.element("SPEC-RELATION", "relation", item, body)

    def group(self, item: model.RelationGroup, relations: set[str]) -> str:
        body = self.typed(model.GROUP_TYPE, item)
        for end, name in (("SOURCE", item.source), ("TARGET", item.target)):
            body += _ref(f"{end}-SPECIFICATION", "SPECIFICATION", self.names.of("spec", name))
        names = [self.names.of("relation", name) for name in item.relations if name in relations]
        members = [f"<SPEC-RELATION-REF>{name}</SPEC-RELATION-REF>" for name in names]
        return self.element("RELATION-GROUP", None, item, body + _wrap("SPEC-RELATIONS", members))

    def specification(self, item: model.Specification) -> str:
        body = self.typed(model.SPECIFICATION_TYPE, item)
        body += _wrap("CHILDREN", map(self.node, item.children))
        return self.element("SPECIFICATION", "spec", item, body)

    def node(self, node: Node) -> str:
        children = "".join(map(self.node, node.children))
        if node.object not in self.objects:
            return children
        body = _ref("OBJECT", "SPEC-OBJECT", self.names.of("object", node.object))
        spec_type = self.objects[node.object].type
        definitions, editable = self.definitions[model.OBJECT_TYPE, spec_type], []
        for key in node.editable_attributes:
            if key in definitions:
                tag = f"ATTRIBUTE-DEFINITION-{definitions[key].kind}-REF"
                name = self.names.of(f"{model.OBJECT_TYPE} {spec_type}", key)
                editable.append(f"<{tag}>{name}</{tag}>")
        body += _wrap("EDITABLE-ATTS", editable) if editable else ""
        body += _wrap("CHILDREN", [children]) if children else ""
        return self.element("SPEC-HIERARCHY", None, node, body, _flags(node.flags))
