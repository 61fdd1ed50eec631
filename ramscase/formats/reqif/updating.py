"""The senders' documents, brought in line with our clauses and carrying our answers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape
from uuid import uuid4

from ..errors import FormatError
from ..markup.blocks import Run
from ..markup.reduction import reduce_html
from .arranging import arrange, check_parents, own_identifier, own_type, relate
from .clauses import Flattener
from .conventions import NATURE, Roles
from .merging import copied, merged
from .model import (
    OBJECT_TYPE,
    OWN,
    AttributeDefinition,
    Clause,
    Document,
    Picture,
    SpecObject,
    SpecType,
    Value,
)
from .repair import complete, own_datatype
from .values import typed_value
from .writing import now
from .xhtml import from_blocks


def updated(
    originals: Sequence[Document],
    clauses: Sequence[Clause],
    answers: Mapping[str, Mapping[str, str]],
    title: str,
    pictures: Mapping[str, Picture] | None = None,
) -> Document:
    """A new document to write. The arguments are not changed.

    `clauses` is the whole truth: an object, attribute or relation that it lacks is dropped. Only
    `section`, and the `bookkeeping` of a sender's object, are ignored. Markup wins over the plain
    text beside it, so remove it when that text is edited. Of objects that share an identifier
    across `originals`, the first is used.

    `answers` maps clause identifiers to {attribute name: text}; "" clears a value. Text that does
    not fit the sender's attribute goes to "NAME (text)". `pictures` holds, by hex digest, those
    that the originals lack. The result's `warnings` say what could not be written as given.

    Raises FormatError for a repeated identifier or a cycle of parents.
    """
    present = {clause.identifier: clause for clause in clauses}
    if len(present) < len(clauses):
        repeated = Counter(clause.identifier for clause in clauses).most_common(1)[0][0]
        raise FormatError(f'Several clauses have the identifier "{repeated}". Give each its own.')
    check_parents(present)
    document = merged([copied(original) for original in originals], keep_variants=False)
    complete(document)
    document.identifier = f"{OWN}{uuid4()}"
    document.header = {"TITLE": title or "Requirements", "CREATION-TIME": now()}
    before = Flattener(document)
    editor = _Editor(document, before, clauses, pictures or {})
    objects = {item.identifier: item for item in document.objects if item.identifier in present}
    for key, clause in present.items():
        if key in objects:
            editor.change(objects[key], before.by_identifier[key], clause)
        else:
            objects[key] = editor.create(clause)
        for name, text in answers.get(key, {}).items():
            editor.put(objects[key], name, text, editable=True)
    document.objects = list(objects.values())
    links = arrange(document, before.specification_names, present, before.by_identifier)
    relate(document, present, before.by_identifier, links)
    for clause in Flattener(document).clauses:
        nature = present[clause.identifier].nature
        if clause.nature != nature:
            editor.put(objects[clause.identifier], NATURE, nature or "requirement")
    document.warnings = list(dict.fromkeys(document.warnings))
    return document


class _Editor:
    def __init__(
        self,
        document: Document,
        before: Flattener,
        clauses: Sequence[Clause],
        pictures: Mapping[str, Picture],
    ) -> None:
        self.document, self.before, self.now = document, before, now()
        self.pictures = {**before.gallery.pictures, **pictures}
        self.rich = {"ReqIF.Text", *(name for clause in clauses for name in clause.markup)}
        self.types = {t.identifier: t for t in document.types if t.kind == OBJECT_TYPE}
        self.roles = dict(before.roles)
        self.datatypes = {datatype.identifier: datatype for datatype in document.datatypes}

    def create(self, clause: Clause) -> SpecObject:
        name = clause.nature.capitalize() or "Requirement"
        spec_type = own_type(self.document, OBJECT_TYPE, name)
        if spec_type.identifier not in self.types:
            self.types[spec_type.identifier] = spec_type
            title = "ReqIF.ChapterName" if clause.nature == "heading" else "ReqIF.Name"
            for name in ("ReqIF.ForeignID", title, "ReqIF.Text"):
                self.define(spec_type, name)
        item = SpecObject(clause.identifier, last_change=self.now, type=spec_type.identifier)
        self.change(item, Clause(clause.identifier), clause)
        for name, text in clause.bookkeeping.items():
            self.put(item, name, text)
        return item

    def change(self, item: SpecObject, old: Clause, new: Clause) -> None:
        key, roles = item.identifier, self.roles[item.type]
        text_name = [*roles.texts, "ReqIF.Text"][0]
        for name in {**old.attributes, **new.attributes}:
            text, html = new.attributes.get(name, ""), new.markup.get(name, "")
            if (text, html) != (old.attributes.get(name, ""), old.markup.get(name, "")):
                self.put(item, name, text, html)
        if new.ref and new.ref != old.ref:
            name = self.before.ref_names.get(key) or [*roles.ids, "ReqIF.ForeignID"][0]
            self.put(item, name, new.ref)
        if new.title != old.title:
            names = [n for n in roles.titles if new.nature == "heading" or n not in roles.chapters]
            name = self.before.title_names.get(key) or [*names, *roles.titles, ""][0]
            if name:
                self.put(item, name, new.title)
            if not name or not new.title:
                item.name, item.last_change = new.title, self.now
        html = new.markup.get("text", "")
        changed = (new.text, html) != (old.text, old.markup.get("text", ""))
        if key in self.before.with_text:
            needed = changed
        else:
            implied = new.nature == "heading" and new.text == new.title and not html
            needed = (changed or new.title != old.title) and not (implied and not item.description)
        if needed:
            self.put(item, text_name, new.text, html)

    def define(self, spec_type: SpecType, name: str, editable: bool = False) -> None:
        datatype = own_datatype(self.document, "XHTML" if name in self.rich else "STRING")
        self.datatypes[datatype.identifier] = datatype
        spec_type.attributes.append(
            AttributeDefinition(
                own_identifier("attribute", spec_type.identifier, name),
                name,
                kind=datatype.kind,
                datatype=datatype.identifier,
                editable="true" if editable else "",
            )
        )
        self.roles[spec_type.identifier] = Roles(spec_type)

    def put(
        self, item: SpecObject, name: str, text: str, html: str = "", editable: bool = False
    ) -> None:
        name = name.strip()
        if not name or name == "text":
            name = f"{name} (2)".strip()
        roles = self.roles[item.type]
        if name not in roles.named:
            if not text:
                return
            if not roles.texts and not roles.titles and name != "ReqIF.Text":
                # Or the new attribute would be taken for the text.
                self.define(self.types[item.type], "ReqIF.Text")
            self.define(self.types[item.type], name, editable)
        definition = self.roles[item.type].named[name]
        datatype = self.datatypes[definition.datatype]
        value = typed_value(text, definition, datatype)
        if html and definition.kind == "XHTML":
            value = Value("XHTML", from_blocks(reduce_html(html), self.embed))
        elif html:
            self.document.warnings.append(f'"{name}" holds no formatting; plain text is written.')
        if value is None and text:
            self.document.warnings.append(
                f'"{text[:60]}" does not fit the sender\'s attribute "{name}", and is written to '
                f'"{name} (text)".'
            )
            self.put(item, f"{name} (text)", text, editable=editable)
        elif f"{name} (text)" in roles.named and editable:
            self.put(item, f"{name} (text)", "")
        longest = datatype.bounds.get("MAX-LENGTH", "")
        if longest.isdecimal() and len(longest) < 10 and len(text) > int(longest):
            datatype.bounds["MAX-LENGTH"] = str(len(text))
            self.document.warnings.append(f'The greatest length of "{name}" is raised to fit.')
        if (value is None or not text) and definition.default:
            # An absent value would show the default, which is not what we said.
            value = typed_value("", definition, datatype)
        elif not text:
            value = None
        if value != item.values.get(definition.identifier):
            item.last_change = self.now
            if value is None:
                del item.values[definition.identifier]
            else:
                item.values[definition.identifier] = value

    def embed(self, run: Run) -> str:
        label = escape(run.text, quote=False)
        picture = self.pictures.get(run.picture)
        if picture is None:
            self.document.warnings.append(f"Picture {run.picture} is missing and is left out.")
            return f"[picture: {label}]" if label else "[picture]"
        path = f"pictures/{run.picture}.{picture.media_type.partition('/')[2]}"
        self.document.attachments[path] = picture.data
        return f'<object data="{escape(path)}" type="{escape(picture.media_type)}">{label}</object>'
