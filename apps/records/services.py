"""The writes that every kind has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.access import Actor
from apps.core.changes import Change, changing
from apps.core.drafts import Outdated
from apps.core.errors import Conflict, Invalid, Problem, Refused
from apps.core.kinds import Kind, kind_of
from apps.core.models import Project, Record
from apps.records.conflicts import Clash, clash_of
from apps.records.tables import Column, Table, Targets

# Not "nothing": the grid goes on saving other rows while these wait to be corrected.
NOT_SAVED = gettext_lazy("The highlighted cells are not saved.")


def create(project: Project, actor: Actor, kind: Kind, values: Mapping[str, Any]) -> Any:
    with changing(project, actor) as change:
        draft = change.create(kind, values)
    draft.record.refresh_from_db()
    return draft.record


def update(record: Record, actor: Actor, values: Mapping[str, Any], seen: int | None = None) -> Any:
    """`seen` is the revision that the user edited; without it, that of the record given."""
    with changing(record.project, actor) as change:
        change.update(change.of(record, record.revision if seen is None else seen), values)
    return kind_of(record).model.objects.get(id=record.id)


def archive(project: Project, actor: Actor, kind: Kind, ids: Iterable[UUID], archived: bool) -> int:
    with changing(project, actor) as change:
        for draft in change.load(kind, "id", ids):
            change.update(draft, {"archived": archived})
        return len(change.changed())


@dataclass
class Edit:
    """Cells typed into one row of a grid."""

    # The ID and revision of each record in the row, as the user saw them.
    seen: dict[Kind, tuple[UUID, int]]
    cells: dict[Column, str]
    targets: Targets = field(default_factory=dict)
    # A message by column key; "" is for the row.
    errors: dict[str, str] = field(default_factory=dict)
    clashes: list[Clash] = field(default_factory=list)

    def blame(self, problem: Problem, columns: Sequence[Column]) -> None:
        meant = (c for c in columns if (c.kind.name, c.field.name) == (problem.kind, problem.field))
        column = next(meant, None)
        label = f"{column.label}: " if column else ""
        self.errors[column.key if column else ""] = label + problem.message


def edit_rows(project: Project, actor: Actor, table: Table, edits: Sequence[Edit]) -> list[Any]:
    """Write all the edits or none; after a refusal each edit holds what was wrong with it.

    Gives the drafts of the records that were written. Each edit's `seen` is moved on to the
    revisions that the user has now been shown: their own, or those of a clash.
    """
    columns = table.columns(project)
    try:
        with changing(project, actor) as change:
            for kind in {kind for edit in edits for kind in edit.seen}:
                change.load_ids(kind, (edit.seen[kind][0] for edit in edits if kind in edit.seen))
            added = (e.cells for e in edits if not e.seen)
            refs = (text for cells in added for c, text in cells.items() if c.key == "ref")
            change.promise(table.kind, refs)
            for edit in edits:
                _stage(change, table, edit, columns)
            if any(edit.clashes for edit in edits):
                raise Conflict(_("Someone else has changed this since you loaded it."))
            if any(edit.errors for edit in edits):
                raise Refused(str(NOT_SAVED))
            written = change.changed()
    except Invalid as invalid:
        for problem in invalid.problems:
            for edit in edits:
                if any(draft.id == problem.record for draft in edit.targets.values()):
                    edit.blame(problem, columns)
        raise
    for edit in edits:
        edit.seen |= {k: (d.id, d.record.revision) for k, d in edit.targets.items() if d.changed}
    return written


def _stage(change: Change, table: Table, edit: Edit, columns: Sequence[Column]) -> None:
    edited = {column.kind for column in edit.cells}
    # An answer is written to the wording beside it, which the user must therefore have seen.
    read = {name for kind in edited for name in kind.signs_only or ()}
    outdated = []
    try:
        for kind, (id, revision) in edit.seen.items():
            draft = edit.targets[kind] = change.get(kind, id)
            if (kind in edited or kind.name in read) and draft.record.revision != revision:
                outdated.append(Outdated(draft, revision))
        if not outdated:
            table.confirm(change, edit.targets, list(edit.cells))
            table.write(change, edit.targets, edit.cells)
    except Outdated as appeared:
        outdated.append(appeared)
    except Invalid as invalid:
        for problem in invalid.problems:
            edit.blame(problem, columns)
    for one in outdated:
        draft = one.draft
        mine = {
            str(c.own or c.field.label): t for c, t in edit.cells.items() if c.kind is draft.kind
        }
        edit.clashes.append(clash_of(one, mine))
        edit.seen[draft.kind] = draft.id, draft.record.revision
