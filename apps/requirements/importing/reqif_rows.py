"""A ReqIF file's objects as rows of the requirements table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Refused
from apps.core.models import Project
from apps.core.text import clean_text
from apps.exchange.reading import Reading, SourceRow
from apps.records.forms import OWN
from apps.records.tables import Column
from apps.requirements import answer_headers
from apps.requirements.importing.places import placed
from apps.requirements.kinds import REQUIREMENTS
from ramscase.formats import reqif
from ramscase.formats.errors import FormatError
from ramscase.formats.reqif.model import OWN as OURS
from ramscase.formats.tables import Workbook

FORMAT = "reqif"
_FIELDS = ("ref", "title", "text", "section", "kind", "parent", "related")
_INTERNAL = ("markup", "place", "identifier", "bookkeeping")
_ANSWERS = {*answer_headers.ALL, *answer_headers.IN_REQIF.values()}


class ObjectRow(SourceRow):
    """`sent` is what the sender said, so that only a change of theirs overrides one of ours."""

    __slots__ = ("sent",)
    sent: dict[str, Any]

    def place(self, key: str | None = None) -> str:
        return _("Object %s") % str(self.cells["ref"])


def is_answer(name: str) -> bool:
    """Kept as own columns, answers would make themselves stale when the file comes back."""
    return name.removesuffix(" (text)") in _ANSWERS


def identifier_of(id: Any, identifier: str) -> str:
    return identifier or f"{OURS}{id}"


def read(data: bytes, name: str, whole: bool) -> Reading | None:
    if not reqif.is_reqif(data, name):
        return None
    reading = Reading(Workbook(name, FORMAT, []), {})
    try:
        if not whole:
            reading.size = reqif.count_objects(data, name)
            return reading
        document = reqif.read_reqif(data, name)
        clauses, pictures = reqif.flatten(document)
    except FormatError as error:
        raise Refused(str(error)) from None
    for key in (*_FIELDS, *_INTERNAL):
        column = Column.of(REQUIREMENTS, key)
        reading.columns[key] = replace(column, field=replace(column.field, guarded=False))
    keys = {}
    for attribute in dict.fromkeys(n for clause in clauses for n in clause.attributes):
        if is_answer(attribute):
            reading.warnings.append(_("“%s” holds answers and is left out.") % attribute)
        else:
            column = Column.users(REQUIREMENTS, clean_text(attribute))
            reading.columns[column.key], keys[attribute] = column, column.key
    several = len(document.specifications) > 1
    reading.rows = [_row(name, n, clause, keys, several) for n, clause in enumerate(clauses, 1)]
    reading.size, reading.warnings = len(clauses), document.warnings + reading.warnings
    reading.pictures = {sha256: picture.data for sha256, picture in pictures.items()}
    reading.is_ours = document.identifier.startswith(OURS)
    names = {clause.specification for clause in clauses} - {""}
    reading.title = names.pop() if len(names) == 1 else ""
    return reading


def _row(
    file: str, number: int, clause: reqif.Clause, keys: Mapping[str, str], several: bool
) -> ObjectRow:
    section = clause.section or (clause.specification if several else "")
    cells: dict[str, Any] = {
        "ref": clause.ref,
        "title": clause.title[:1000],
        "text": clause.text,
        "identifier": clause.identifier,
        "markup": {clean_text(n): html for n, html in clause.markup.items() if not is_answer(n)},
    }
    cells |= {keys[name]: text for name, text in clause.attributes.items() if name in keys}
    row = ObjectRow(file, number, cells, {})
    sent = {
        "nature": clause.nature,
        "section": section[:1000],
        "parent": clause.parent,
        "related": sorted({target for _name, target in clause.related}),
        "values": clause.bookkeeping,
    }
    row.sent = {name: value for name, value in sent.items() if value}
    return row


def _known(project: Project) -> dict[str, str]:
    """The ID of each live requirement, by its identifier."""
    rows = REQUIREMENTS.live(project).order_by().values_list("id", "identifier", "ref")
    return {identifier_of(id, identifier): ref for id, identifier, ref in rows}


def known_in(project: Project, rows: Mapping[str, SourceRow]) -> bool:
    return not _known(project).keys().isdisjoint(row.cells["identifier"] for row in rows.values())


def take_known_ids(change: Change, rows: Mapping[str, SourceRow]) -> dict[str, SourceRow]:
    """Outside a document, an object that the project has keeps the ID that it has here."""
    known = _known(change.project)
    for row in rows.values():
        row.cells["ref"] = known.get(row.cells["identifier"], row.cells["ref"])
    return {row.cells["ref"]: row for row in rows.values()}


def link_and_merge(change: Change, reading: Reading, source: Draft | None) -> None:
    """Complete the rows, now that their IDs are final and their records can be found."""
    rows = [row for row in reading.rows if isinstance(row, ObjectRow)]
    refs = _known(change.project) | {row.cells["identifier"]: row.cells["ref"] for row in rows}
    change.promise(REQUIREMENTS, (row.cells["ref"] for row in rows))
    drafts = [change.find(REQUIREMENTS, row.cells["ref"]) for row in rows]
    earlier = (source.before or {}).get("options", {}).get("attributes", ()) if source else ()
    for name in earlier:
        reading.columns.setdefault(OWN + name, Column.users(REQUIREMENTS, name))
    blanks = {key: "" for key, column in reading.columns.items() if column.own}
    for row, draft in zip(rows, drafts, strict=True):
        if draft is None:
            row.cells["bookkeeping"] = row.sent
        else:
            row.cells = blanks | row.cells
        if draft is None or source:
            _merge(change, row, draft, refs)
        else:
            # Outside a document, as when our own export comes back, our arrangement stands.
            row.sent = draft.values["bookkeeping"]
            del row.cells["identifier"]
            if not draft.values["title"] and row.cells["title"] == row.cells["text"]:
                del row.cells["title"]
    if source:
        highest = REQUIREMENTS.of(change.project).aggregate(top=Max("place"))["top"] or 0
        present = [draft.values["place"] if draft else None for draft in drafts]
        for row, place in zip(rows, placed(present, highest), strict=True):
            row.cells["place"] = place


def _merge(change: Change, row: ObjectRow, draft: Draft | None, refs: Mapping[str, str]) -> None:
    then, now, cells = draft.values["bookkeeping"] if draft else {}, row.sent, row.cells

    def ids(identifiers: Any) -> set[str]:
        found = (change.id_of(REQUIREMENTS, refs[one]) for one in identifiers if one in refs)
        return {str(id) for id in found if id}

    if now.get("nature") != then.get("nature"):
        cells["kind"] = now.get("nature", "")
    if now.get("section") != then.get("section"):
        cells["section"] = now.get("section", "")
    if now.get("parent") != then.get("parent"):
        cells["parent"] = refs.get(now.get("parent", ""), "")
    if "related" in now or "related" in then:
        ours = set(draft.values["related"] if draft else ()) - ids(then.get("related", ()))
        cells["related"] = sorted(ours | ids(now.get("related", ())))


def _differs(then: Mapping[str, Any], now: Mapping[str, Any]) -> bool:
    return any(then.get(name) != now.get(name) for name in {*then, *now} - {"values"})


def keep_books(change: Change, reading: Reading) -> None:
    """A new "modified on" alone does not make a clause a changed one."""
    for row in reading.rows:
        if isinstance(row, ObjectRow) and "bookkeeping" not in row.cells:
            draft = change.find(REQUIREMENTS, row.cells["ref"])
            if draft and (draft.changed or _differs(draft.values["bookkeeping"], row.sent)):
                change.update(draft, {"bookkeeping": row.sent})
