"""Requirements as ReqIF: the senders' own files, brought up to date and carrying our answers."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core import files
from apps.core.errors import Refused
from apps.core.models import Project
from apps.core.text import clean_text
from apps.exchange.hooks import Exported
from apps.records.rich import picture_type
from apps.requirements.importing.reqif_rows import identifier_of, is_answer
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from apps.requirements.models import NEEDS_NO_CLAIM, Requirement, Source
from ramscase.formats import reqif
from ramscase.formats.errors import FormatError
from ramscase.formats.markup import pictures_in
from ramscase.formats.reqif import Clause, Picture

# Each gives attributes to add, by requirement.
ANSWERS: list[Callable[[Project], Mapping[UUID, Mapping[str, str]]]] = []


def export(project: Project, records: Sequence[Requirement], archive: bool) -> Exported:
    try:
        document = _document(project, records)
        if not (archive or document.attachments):
            return Exported(reqif.write_reqif(document), "reqif", document.warnings)
        said = [] if archive else [_("It has pictures or attachments, so it is a .reqifz archive.")]
        return Exported(reqif.write_reqifz(document), "reqifz", said + document.warnings)
    except FormatError as error:
        raise Refused(str(error)) from None


def _document(project: Project, records: Sequence[Requirement]) -> reqif.Document:
    used = {record.source_id for record in records}
    sources = {source.id: source for source in SOURCES.of(project) if source.id in used}
    originals = [
        reqif.read_reqif(files.read_stored(source.file), source.file["name"])
        for source in sources.values()
        if source.options.get("reqif")
    ]
    sent = {c.identifier: c for one in reversed(originals) for c in reqif.clauses_of(one)}
    identifiers = _identifiers(records)
    related = defaultdict(list)
    for owner, target in REQUIREMENTS.pairs("related", identifiers):
        if target in identifiers:
            related[owner].append(identifiers[target])
    here = {*identifiers.values(), *sent}
    clauses = []
    for record in records:
        source = sources.get(record.source_id) if record.source_id else None
        clause = _clause(record, identifiers, source, sent.get(identifiers[record.id]))
        # The sender's relations keep their names, and those that lead out of the file stay.
        clause.related = [
            r for r in clause.related if r[1] in related[record.id] or r[1] not in here
        ]
        named = {target for _name, target in clause.related}
        clause.related += [("Related", one) for one in sorted(set(related[record.id]) - named)]
        clauses.append(clause)
    answers: dict[str, dict[str, str]] = defaultdict(dict)
    for supply in ANSWERS:
        for id, attributes in supply(project).items():
            if id in identifiers:
                answers[identifiers[id]] |= attributes
    return reqif.updated(originals, clauses, answers, project.name, _pictures(records))


def _identifiers(records: Sequence[Requirement]) -> dict[UUID, str]:
    """Where two documents use one identifier, the first keeps it."""
    owners: dict[str, UUID] = {}
    for record in records:
        own = "" if record.identifier in owners else record.identifier
        owners[identifier_of(record.id, own)] = record.id
    return {id: identifier for identifier, id in owners.items()}


def _clause(
    record: Requirement, identifiers: Mapping[UUID, str], source: Source | None, sent: Clause | None
) -> Clause:
    clause = Clause(
        identifiers[record.id],
        record.ref,
        record.title,
        record.text,
        nature=record.kind if record.kind in NEEDS_NO_CLAIM else "",
        parent=identifiers.get(record.parent_id, "") if record.parent_id else "",
        specification=(source.title or source.ref) if source else "",
        attributes=dict(record.extra),
        bookkeeping=record.bookkeeping.get("values", {}),
        markup=dict(record.markup),
    )
    if sent and source:
        clause.ref = record.ref.removeprefix(source.options.get("prefix", ""))
        clause.specification, clause.related = sent.specification, sent.related
        # What the import only tidied goes back as it was sent.
        clause.text = sent.text if clean_text(sent.text) == record.text else record.text
        for name, text in sent.attributes.items():
            if is_answer(name) or clean_text(text) == record.extra.get(name):
                clause.attributes[name] = text
        clause.markup |= {n: html for n, html in sent.markup.items() if is_answer(n)}
    return clause


def _pictures(records: Sequence[Requirement]) -> dict[str, Picture]:
    markup = (html for record in records for html in record.markup.values() if "<img" in html)
    pictures = {}
    for sha256 in {one for html in markup for one in pictures_in(html)}:
        data = files.read_stored({"sha256": sha256, "name": _("a picture")})
        pictures[sha256] = Picture(sha256, picture_type(data), data)
    return pictures
