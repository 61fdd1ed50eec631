"""Staging a file's rows in a change, and saying what that would do."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.canonical import Values, digest_of
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.core.fields import Ref
from apps.core.links import link_problems
from apps.exchange.options import Options
from apps.exchange.reading import Reading, SourceRow
from apps.exchange.stamps import exported_revision
from apps.records.conflicts import values_at
from apps.records.tables import Column, Table, Targets


@dataclass
class Plan:
    created: list[Draft] = field(default_factory=list)
    updated: list[Draft] = field(default_factory=list)
    unchanged: int = 0
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)

    @property
    def fingerprint(self) -> str:
        """Differs when the project has changed in a way that makes this another import."""
        return digest_of([len(self.created), [(d.id.hex, d.before) for d in self.updated]])

    def summary(self) -> dict[str, Any]:
        return {
            "created": len(self.created),
            "updated": len(self.updated),
            "unchanged": self.unchanged,
            "skipped": len(self.skipped),
            "warnings": self.warnings,
            "skipped_rows": self.skipped,
            "created_by_kind": dict(Counter(draft.kind.name for draft in self.created)),
        }


class Planner:
    def __init__(self, change: Change, table: Table, reading: Reading, options: Options) -> None:
        self.change, self.table, self.reading, self.options = change, table, reading, options
        self.plan = Plan(
            skipped=list(reading.skipped),
            warnings=list(reading.warnings),
            problems=list(reading.problems),
            questions=set(reading.questions),
        )
        self._first_row: dict[UUID, SourceRow] = {}
        self._by_field = {(c.kind.name, c.field.name): c for c in reading.columns.values()}

    def run(self) -> Plan:
        plan, rows = self.plan, self.reading.rows
        refs = [key for key, c in self.reading.columns.items() if isinstance(c.field, Ref)]
        for row in rows:
            row.cells |= {key: " ".join(row.cells[key].split()) for key in refs if key in row.cells}
        identified = self.table.identify(self.change, [row.cells for row in rows])
        for row, targets in zip(rows, identified, strict=True):
            self._stage(row, targets)
        if not rows:
            plan.problems.append(_("No rows were found in %s.") % ", ".join(self.reading.chosen))
        if not plan.problems:
            for problem in link_problems(self.change):
                if problem.record:
                    self._blame(self._first_row[problem.record], problem)
        own = [column.own for column in self.reading.columns.values() if column.own]
        self.change.add_own_columns(self.table.kind, own)
        for draft in self.change.changed():
            (plan.updated if draft.before else plan.created).append(draft)
        plan.unchanged = sum(not self.change.by_id[id].changed for id in self._first_row)
        plan.problems = list(dict.fromkeys(plan.problems))
        return plan

    def _stage(self, row: SourceRow, targets: Targets) -> None:
        if row.cells.get("ref") == "":
            self.plan.problems.append(f"{row.place('ref')}: " + _("The ID is missing."))
            return
        cells = {self.reading.columns[key]: raw for key, raw in row.cells.items()}
        for draft in targets.values():
            exported = exported_revision(row.stamp, draft) if row.stamp and draft.before else None
            if exported is not None and exported < draft.record.revision:
                self._reconcile(row, cells, draft, values_at(draft.kind, draft.id, exported))
        repeated = {
            draft: draft.values for draft in targets.values() if draft.id in self._first_row
        }
        try:
            self.table.write(self.change, targets, cells)
        except Invalid as invalid:
            for problem in invalid.problems:
                self._blame(row, problem)
        for draft, values in repeated.items():
            self._check_repeat(row, draft, values)
        for draft in targets.values():
            self._first_row.setdefault(draft.id, row)

    def _check_repeat(self, row: SourceRow, draft: Draft, values: Values) -> None:
        may_repeat = self.table.beside and draft.kind is self.table.kind
        if not may_repeat or draft.values != values:
            message = _("The ID %(ref)s is used twice; it first stands in %(first)s.")
            names = {"ref": draft.ref, "first": self._first_row[draft.id].place("ref")}
            self.plan.problems.append(f"{row.place('ref')}: {message % names}")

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
        if column is None or column.own:
            text = f"{row.place()}: {problem}"
        elif column.key not in row.letters and column.field.required:
            message = _(
                "%(sheet)s: no column was recognised as “%(label)s” (%(key)s). Map one to it."
            )
            text = message % {"sheet": row.sheet, "label": column.label, "key": column.key}
        else:
            text = f"{row.place(column.key)} ({column.label}): {problem.message}"
        self.plan.problems.append(text)
