"""Supplies what a faulty document refers to and lacks, so that none of its content is lost."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from .identifiers import unused
from .model import (
    OWN,
    AttributeDefinition,
    Datatype,
    Document,
    EnumValue,
    SpecType,
    Typed,
    Value,
    walk,
)
from .values import labels_of, text_of, well_spelt
from .xhtml import from_text


def _listed(names: Iterable[str]) -> str:
    quoted = [f'"{name}"' for name in dict.fromkeys(names)]
    return ", ".join(quoted[:5]) + (f" and {len(quoted) - 5:,} more" if quoted[5:] else "")


def own_datatype(document: Document, kind: str) -> Datatype:
    identifier = f"{OWN}{kind.lower()}"
    for datatype in reversed(document.datatypes):
        if datatype.identifier == identifier and datatype.kind == kind:
            return datatype
    identifier = unused(identifier, {datatype.identifier for datatype in document.datatypes})
    document.datatypes.append(Datatype(identifier, kind.capitalize(), kind=kind))
    return document.datatypes[-1]


def complete(document: Document) -> None:
    """Afterwards every type, definition and datatype exists, and every value is of its kind."""
    types = {(item.kind, item.identifier): item for item in document.types}
    everywhere = {a.identifier: a for item in document.types for a in item.attributes}
    users: dict[tuple[str, str], list[Typed]] = defaultdict(list)
    for kind, item in document.typed():
        users[kind, item.type].append(item)
    missing = []
    for (kind, identifier), items in users.items():
        if (kind, identifier) not in types:
            types[kind, identifier] = SpecType(identifier, kind=kind)
            document.types.append(types[kind, identifier])
            missing += [identifier] if identifier else []
        spec_type = types[kind, identifier]
        defined = {definition.identifier for definition in spec_type.attributes}
        for item in items:
            if item.values.keys() <= defined:
                continue
            for key, value in item.values.items():
                if key not in defined:
                    defined.add(key)
                    model = everywhere.get(key) or AttributeDefinition(key, kind=value.kind)
                    spec_type.attributes.append(replace(model, default=None))
                    missing.append(key)
    datatypes = {datatype.identifier: datatype for datatype in document.datatypes}
    for key_of_type, spec_type in types.items():
        spec_type.attributes = list({a.identifier: a for a in spec_type.attributes}.values())
        for definition in spec_type.attributes:
            _settle(document, definition, datatypes.get(definition.datatype), users[key_of_type])
    if missing:
        document.warnings.append(
            f"Types or attributes are used but not defined: {_listed(missing)}. "
            "Their values are kept."
        )


def _settle(
    document: Document,
    definition: AttributeDefinition,
    datatype: Datatype | None,
    users: list[Typed],
) -> None:
    key, kind = definition.identifier, definition.kind
    values = [item.values[key] for item in users if key in item.values]
    values += [definition.default] if definition.default else []
    textual = kind in ("STRING", "XHTML", "ENUMERATION")
    if any(v.kind != kind or not (textual or well_spelt(kind, v.text)) for v in values):
        labels = labels_of(datatype)
        filled = [value for value in values if value.text.strip() or value.choices]
        if any(value.kind == "XHTML" for value in filled):
            kind = "XHTML"
        elif kind != "XHTML" and not all(
            value.kind == kind if kind == "ENUMERATION" else well_spelt(kind, value.text)
            for value in filled
        ):
            kind = "STRING"
        for item in users:
            if key in item.values:
                if value := _converted(item.values[key], kind, labels):
                    item.values[key] = value
                else:
                    del item.values[key]
        definition.default = definition.default and _converted(definition.default, kind, labels)
        if kind != definition.kind:
            document.warnings.append(
                f'Attribute "{definition.name or key}" is declared as {definition.kind} but holds '
                "other values. It is read as text."
            )
            definition.kind = kind
    if datatype is None or datatype.kind != kind:
        datatype = own_datatype(document, kind)
        definition.datatype = datatype.identifier
    if kind == "ENUMERATION":
        known = labels_of(datatype)
        unknown = [choice for value in values for choice in value.choices if choice not in known]
        datatype.values += map(EnumValue, dict.fromkeys(unknown))
        if unknown:
            document.warnings.append(
                f'Attribute "{definition.name or key}" has values that its enumeration lacks: '
                f"{_listed(unknown)}. They are shown by identifier."
            )


def _converted(value: Value, kind: str, labels: dict[str, str]) -> Value | None:
    if value.kind == kind and well_spelt(kind, value.text):
        return value
    text = text_of(value, labels)
    return Value(kind, from_text(text) if kind == "XHTML" else text) if text else None


def structure_warnings(document: Document) -> list[str]:
    known = {item.identifier for item in document.objects}
    placed = Counter(node.object for s in document.specifications for node in walk(s.children))
    findings = {
        "Hierarchy nodes point to objects that are not in the file, and are left out": [
            name for name in placed if name not in known
        ],
        "Objects outside any hierarchy are listed last": [
            item.identifier for item in document.objects if item.identifier not in placed
        ],
        "Objects placed more than once are listed at their first place": [
            name for name, count in placed.items() if count > 1 and name in known
        ],
        "Relations lead to or from objects that are not in the file": [
            end for r in document.relations for end in (r.source, r.target) if end not in known
        ],
    }
    return [f"{finding}: {_listed(names)}." for finding, names in findings.items() if names]
