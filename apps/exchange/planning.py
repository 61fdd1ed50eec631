"""Staging a file's rows in a change, and saying what that would do."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.canonical import Values, digest_of
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.core.fields import Ref
from apps.core.impact import decisions_unsettled_by
from apps.core.kinds import Kind
from apps.core.links import link_problems
from apps.core.models import Project
from apps.exchange.options import Options
from apps.exchange.reading import Reading, SourceRow
from apps.exchange.stamps import revisions_in, short_id
from apps.records.conflicts import values_at
from apps.records.tables import Column, Table, Targets


@dataclass
class Plan:
    project: Project
    created: list[Draft] = field(default_factory=list)
    updated: list[Draft] = field(default_factory=list)
    unchanged: int = 0
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)
    sections: list[str] = field(default_factory=list)
    # What the import touches besides the rows' records, which are all that it counts.
    others: list[Draft] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Warnings for the command and the API, where the preview has a control instead.
    advice: list[str] = field(default_factory=list)
    # For tables whose files are documents: the preview's part, and more for the summary.
    document: Any = None
    more: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def unsettled(self) -> list[Any]:
        """The approved records that would go stale. Ask before the change is written."""
        return decisions_unsettled_by(self.project, [*self.created, *self.updated, *self.others])

    @property
    def fingerprint(self) -> str:
        """Differs when the project has changed in a way that makes this another import."""
        updated = [(draft.id.hex, draft.before) for draft in self.updated]
        updated += [(draft.id.hex, draft.before) for draft in self.others if draft.before]
        return digest_of([len(self.created), updated, sorted(r.id.hex for r in self.unsettled)])

    def summary(self) -> dict[str, Any]:
        return {
            "created": len(self.created),
            "updated": len(self.updated),
            "unchanged": self.unchanged,
            "skipped": len(self.skipped),
            "warnings": [*self.warnings, *self.advice],
            "notes": self.notes,
            "sections": self.sections,
            "skipped_rows": self.skipped,
            "created_by_kind": dict(Counter(draft.kind.name for draft in self.created)),
            **self.more,
        }


class Planner:
    def __init__(
        self, change: Change, table: Table, reading: Reading, options: Options, file: Values
    ) -> None:
        self.file = file
        self.change, self.table, self.reading, self.options = change, table, reading, options
        self.plan = Plan(
            change.project,
            skipped=list(reading.skipped),
            warnings=list(dict.fromkeys(reading.warnings)),
            problems=list(reading.problems),
            questions=set(reading.questions),
            sections=reading.sections,
        )
        if options.remembered:
            message = _("Sheets and columns are read as they were corrected for %s.")
            self.plan.notes.append(message % options.remembered)
        self._first_row: dict[UUID, SourceRow] = {}
        self._ids: dict[Kind, dict[str, UUID]] = {}
        self._ref_columns = [c for c in reading.columns.values() if isinstance(c.field, Ref)]
        self._by_field = {(c.kind.name, c.field.name): c for c in reading.columns.values()}

    def prepare(self) -> None:
        """For a subclass: before the rows are staged."""

    def conclude(self) -> None:
        """For a subclass: after the rows are staged."""

    def run(self) -> Plan:
        plan, rows = self.plan, self.reading.rows
        refs = [column.key for column in self._ref_columns]
        for row in rows:
            row.cells |= {key: " ".join(row.cells[key].split()) for key in refs if key in row.cells}
        self._adopt()
        self.prepare()
        identified = self.table.identify(self.change, [row.cells for row in rows])
        for row, targets in zip(rows, identified, strict=True):
            self._stage(row, targets)
        self.conclude()
        if not rows:
            where = ", ".join(self.reading.chosen) or self.file["name"]
            plan.problems.append(_("No rows were found in %s.") % where)
        if not plan.problems:
            for problem in link_problems(self.change):
                if problem.record in self._first_row:
                    self._blame(self._first_row[problem.record], problem)
        own = [column.own for column in self.reading.columns.values() if column.own]
        self.change.add_own_columns(self.table.kind, own)
        others = set(plan.others)
        for draft in self.change.changed():
            if draft not in others:
                (plan.updated if draft.before else plan.created).append(draft)
        plan.unchanged = sum(not self.change.by_id[id].changed for id in self._first_row)
        plan.problems = list(dict.fromkeys(plan.problems))
        return plan

    def _adopt(self) -> None:
        if (proposal := self.reading.proposal) and self.options.adopt:
            try:
                proposal.adopt(self.change)
            except Invalid as invalid:
                self.plan.problems += [problem.message for problem in invalid.problems]
            self.plan.others += self.change.changed()
            self.plan.warnings.insert(0, _("The project takes %s from the file.") % proposal.text)

    def _stage(self, row: SourceRow, targets: Targets) -> None:
        if "ref" in row.unread or (row.stamp and self._renamed(row, targets)):
            return
        if row.cells.get("ref") == "" and self.table.identity != "ref":
            del row.cells["ref"]
        if row.cells.get("ref") == "":
            self.plan.problems.append(f"{row.place('ref')}: " + _("The ID is missing."))
            return
        cells = {self.reading.columns[key]: raw for key, raw in row.cells.items()}
        for draft in targets.values():
            if draft.before:
                self._meet(row, cells, draft)
        repeated = {
            draft: draft.values for draft in targets.values() if draft.id in self._first_row
        }
        try:
            self.table.write(self.change, targets, cells)
            for key, warning in self.table.review(self.change, targets, row.stated):
                self.plan.warnings.append(f"{row.place(key)}: {warning}")
        except Invalid as invalid:
            for problem in invalid.problems:
                self._blame(row, problem)
        for draft, values in repeated.items():
            # A requirement stands again beside each further claim.
            further = draft.kind is self.table.kind and len(targets) > 1
            if not further or draft.values != values:
                self._used_twice(row, draft, further)
        for draft in targets.values():
            self._first_row.setdefault(draft.id, row)

    def _used_twice(self, row: SourceRow, draft: Draft, further: bool) -> None:
        key = self._by_field[draft.kind.name, "ref"].key
        message = _("The ID %(ref)s is used twice; it first stands in %(first)s.")
        if further:
            message += " " + _("The rows of one requirement must agree in its cells.")
        names = {"ref": draft.ref, "first": self._first_row[draft.id].place(key)}
        self.plan.problems.append(f"{row.place(key)}: {message % names}")

    def _renamed(self, row: SourceRow, targets: Targets) -> bool:
        """Whether the row was exported from a record that has since been given another ID."""
        exported = revisions_in(row.stamp)
        for column in self._ref_columns:
            kind, ref = column.kind, row.cells.get(column.key)
            if not ref or (kind in targets and short_id(targets[kind].id) in exported):
                continue
            if kind not in self._ids:
                ids = kind.of(self.change.project).order_by().values_list("id", flat=True)
                self._ids[kind] = {short_id(id): id for id in ids}
            for short, revision in exported.items():
                id = self._ids[kind].get(short)
                if id and values_at(kind, id, revision)["ref"] == ref:
                    message = _(
                        "Conflict: %(ref)s was renamed to %(now)s in ramscase since the export. "
                        "Change the ID in the file, or export again."
                    ) % {"ref": ref, "now": self.change.get(kind, id).ref}
                    self.plan.problems.append(f"{row.place(column.key)}: {message}")
                    return True
        return False

    def _meet(self, row: SourceRow, cells: dict[Column, Any], draft: Draft) -> None:
        """The row means a record that the project has already."""
        if draft.values["archived"] and draft.id not in self._first_row:
            message = _("%s is archived and stays so. Restore it to see it in the table.")
            self.plan.warnings.append(f"{row.place()}: {message % draft.ref}")
        exported = revisions_in(row.stamp).get(short_id(draft.id)) if row.stamp else None
        if row.stamp and exported is None and self.table.identity != "ref":
            # The row was exported before the record was made.
            exported = 0
        if exported is not None and exported < draft.record.revision:
            self._reconcile(row, cells, draft, values_at(draft.kind, draft.id, exported))

    def _reconcile(
        self, row: SourceRow, cells: dict[Column, Any], draft: Draft, then: Values
    ) -> None:
        """The record has changed here since the row was exported."""
        now = draft.before or {}
        refs = draft.kind.refs_for([then, now])
        mine = [column for column in cells if column.kind is draft.kind]
        differing = [c for c in mine if not c.holds(cells[c], now, refs)]
        edited = [c for c in differing if not c.holds(cells[c], then, refs)]
        if edited and self.options.conflicts is None:
            self.plan.questions.add("conflicts")
            message = _(
                "Conflict: %(ref)s was changed both in this file and in ramscase since the export. "
                "Choose which version stands."
            )
            self.plan.problems.append(f"{row.place(edited[0].key)}: {message % {'ref': draft.ref}}")
        taken = edited if self.options.conflicts == "file" else []
        for column in mine:
            if column not in taken:
                del cells[column]
        if len(differing) > len(taken) and (self.options.conflicts or not edited):
            message = _(
                "Conflict: %s was changed in ramscase since the export; that change is kept."
            )
            self.plan.warnings.append(f"{row.place()}: {message % draft.ref}")

    def _blame(self, row: SourceRow, problem: Problem) -> None:
        column = self._by_field.get((problem.kind, problem.field))
        if column and column.key in row.unread:
            return
        if column is None or column.own:
            text = f"{row.place()}: {problem}"
        elif column.key not in row.cells and column.field.required:
            message = _(
                "%(sheet)s: no column was recognised as “%(label)s” (%(key)s). Map one to it."
            )
            text = message % {"sheet": row.sheet, "label": column.label, "key": column.key}
        else:
            text = f"{row.place(column.key)} ({column.label}): {problem.message}"
        self.plan.problems.append(text)
