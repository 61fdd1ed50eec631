"""Importing a file as a source document, or as the next revision of one."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _

from apps.core.drafts import Draft
from apps.core.errors import Invalid, Refused
from apps.exchange.options import NEW, NONE
from apps.exchange.planning import Planner
from apps.exchange.reading import SourceRow
from apps.records.tables import Column
from apps.requirements.importing import reqif_rows
from apps.requirements.importing.proposing import propose
from apps.requirements.importing.revising import Match, Revision
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from apps.requirements.models import Source

_NAMED = 10


@dataclass
class Document:
    """What the preview shows of the file as a document."""

    sources: list[Source]
    # NEW, NONE or a source's ref.
    choice: str = NONE
    title: str = ""
    issue: str = ""
    prefix: str = ""
    # The document of which the file holds too little to be its revision.
    part_of: Source | None = None
    ids_taken: bool = False
    matches: list[Match] = field(default_factory=list)
    removed: list[Draft] = field(default_factory=list)

    template = "requirements/document.html"
    changes_template = "requirements/revision.html"


def _some(refs: list[str]) -> str:
    return ", ".join(refs[:_NAMED]) + (", …" if len(refs) > _NAMED else "")


class DocumentPlanner(Planner):
    source: Draft | None = None
    revision: Revision | None = None

    def prepare(self) -> None:
        rows = self.reading.rows
        self.is_reqif = self.reading.workbook.format == reqif_rows.FORMAT
        self._create_named_sources()
        if self.options.pasted or any(row.stamp or row.cells.get("source") for row in rows):
            return
        # Each clause's first row, by its ID in the file.
        self.clauses: dict[str, SourceRow] = {}
        for row in rows:
            if ref := row.cells.get("ref"):
                self.clauses.setdefault(ref, row)
        if not self.clauses:
            return
        self.document = self.plan.document = Document(list(SOURCES.live(self.change.project)))
        self._choose()
        self._add_prefix()
        if self.source:
            self._revise(self.source)
        elif self.is_reqif:
            self.clauses = reqif_rows.take_known_ids(self.change, self.clauses)
        if self.is_reqif:
            reqif_rows.link_and_merge(self.change, self.reading, self.source)
        self._check_owners()

    def _create_named_sources(self) -> None:
        """An export names its documents, which another project has yet to hear of."""
        named = (" ".join(row.cells.get("source", "").split()) for row in self.reading.rows)
        for ref in dict.fromkeys(filter(None, named)):
            if not self.change.find(SOURCES, ref):
                self.plan.others.append(self.change.create(SOURCES, {"ref": ref}))

    def _proposal(self) -> tuple[Source | str, Source | None]:
        project, cells = self.change.project, self.reading.rows[0].cells
        choice, part_of = propose(project, self.document.sources, self.clauses, self.file["name"])
        if isinstance(choice, Source):
            # Claims are ours, so a file that brings them is not the customer's next issue.
            with_claims = "statement" in cells and choice.options.get("table") == REQUIREMENTS.name
            if with_claims or "text" not in cells:
                return NONE, choice
        if self.reading.is_ours and reqif_rows.known_in(project, self.clauses):
            same = isinstance(choice, Source) and choice.options.get("ours")
            return (choice, None) if same else (NONE, None)
        return (choice if "text" in cells else NONE), part_of

    def _choose(self) -> None:
        options, document = self.options, self.document
        by_ref = {source.ref: source for source in document.sources}
        choice: Source | str
        part_of = None
        if options.document is None and not options.prefix:
            choice, part_of = self._proposal()
        elif options.document is None:
            choice = next((s for s in document.sources if s.prefix == options.prefix), NEW)
        elif options.document in (NEW, NONE, *by_ref):
            choice = by_ref.get(options.document, options.document)
        else:
            message = _("There is no source document “%(ref)s”. Choose from: %(choices)s.")
            choices = ", ".join([NEW, NONE, *by_ref])
            raise Refused(message % {"ref": options.document, "choices": choices})
        known = choice if isinstance(choice, Source) else None
        document.choice = known.ref if known else str(choice)
        usual = known or part_of
        prefix = usual.prefix if usual and options.prefix is None else options.prefix
        document.prefix = (prefix or "").strip()
        if part_of:
            document.part_of = part_of
            message = _("The file is not taken for a revision of %s, whose stored file stays.")
            self.plan.notes.append(message % part_of.ref)
        if choice != NONE:
            self._stage_source(known)

    def _stage_source(self, known: Source | None) -> None:
        options, document = self.options, self.document
        same = known is not None and known.file.get("sha256") == self.file["sha256"]
        title = known.title if known else self.reading.title or PurePath(self.file["name"]).stem
        document.title = title[:300] if options.title is None else options.title
        issue = known.issue if known and same else ""
        document.issue = issue if options.issue is None else options.issue
        given = {name: getattr(document, name) for name in ("title", "issue", "prefix")}
        if known and same and len(self.reading.workbook.sheets) == 1:
            # The stored file stays, and a csv file's only sheet is named after it.
            how = self._how_read(known.options.get("sheets", []))
        else:
            how = self._how_read(self.reading.chosen)
        given |= {"options": how, "file": known.file if known and same else dict(self.file)}
        if known:
            self.source = self.change.update(self.change.of(known), given)
        else:
            self.source = self.change.create(SOURCES, given)
        self.plan.others.append(self.source)
        message = _("It becomes the source document %s.")
        if known:
            message = _("It is the next revision of %s.")
        if self.source.changed:
            self.plan.notes.append(message % self.source.ref)

    def _how_read(self, sheets: list[str]) -> dict[str, Any]:
        options, reading = self.options, self.reading
        rows = [reading.layouts[name].header_row for name in reading.chosen]
        how = {
            "table": self.table.name,
            "prefix": self.document.prefix,
            "sheets": sheets,
            "header_rows": dict(zip(sheets, rows, strict=False)),
            **{n: getattr(options, n) for n in ("mapping", "encoding", "date_order", "decimal")},
        }
        if self.is_reqif:
            how |= {"reqif": True, "ours": reading.is_ours}
            how["attributes"] = [column.own for column in reading.columns.values() if column.own]
        return {name: value for name, value in how.items() if value}

    def _add_prefix(self) -> None:
        if not (prefix := self.document.prefix):
            return
        related: Any = REQUIREMENTS.field("related")

        def full(ref: str) -> str:
            """A link to an ID that the file lacks leads to another document."""
            return prefix + ref if ref in self.clauses else ref

        for row in self.reading.rows:
            cells = row.cells
            for key in ("ref", "parent"):
                if cells.get(key):
                    cells[key] = full(" ".join(cells[key].split()))
            if cells.get("related"):
                refs = {ref: full(ref) for ref in related.typed_refs(cells["related"])}
                cells["related"] = related.text(list(refs), refs)
        self.clauses = {prefix + ref: row for ref, row in self.clauses.items()}

    def _revise(self, source: Draft) -> None:
        self.reading.columns.setdefault("source", Column.of(REQUIREMENTS, "source"))
        for row in self.reading.rows:
            row.cells["source"] = source
        if source.before is None:
            return
        self.revision = Revision(self.change, source, self.clauses, self.options)
        try:
            self.revision.renumber()
        except Invalid as invalid:
            self.plan.problems.append(str(invalid))
        self.document.matches, self.document.removed = self.revision.matches, self.revision.removed
        self.plan.others += self.revision.set_aside

    def _check_owners(self) -> None:
        """An import never moves a clause out of its document."""
        if self.source is None:
            return
        self.change.load_refs(REQUIREMENTS, self.clauses)
        taken: dict[str, list[str]] = {}
        for ref in self.clauses:
            holder = self.change.find(REQUIREMENTS, ref)
            if holder and holder.values["source"] not in (None, str(self.source.id)):
                taken.setdefault(holder.values["source"], []).append(ref)
        self.document.ids_taken = bool(taken)
        for id, refs in taken.items():
            message = _(
                "These IDs belong to the source document %(other)s: %(refs)s. Give this document "
                "an ID prefix, or import it as a revision of that document."
            )
            other = SOURCES.of(self.change.project).get(id=id).ref
            self.plan.problems.append(message % {"other": other, "refs": _some(refs)})

    def conclude(self) -> None:
        if self.is_reqif:
            reqif_rows.keep_books(self.change, self.reading)
        if self.revision is None:
            return
        plan, options, removed = self.plan, self.options, self.revision.removed
        for match in self.revision.matches if not options.renumber else ():
            message = _("%(old)s seems to have become %(new)s. Use --renumber to keep its record.")
            plan.advice.append(message % {"old": match.old, "new": match.new})
        if options.archive_removed:
            for draft in removed:
                self.change.update(draft, {"archived": True})
        elif removed:
            message = _("No longer in the file, and kept unless you give --archive-removed: %s.")
            plan.advice.append(message % _some([draft.ref for draft in removed]))
        plan.more = {
            "removed": [(draft.before or {})["ref"] for draft in removed],
            "renumbered": {m.old: m.new for m in self.revision.matches if m.accepted},
        }
