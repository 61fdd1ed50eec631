"""The one write path.

    with changing(project, actor) as change:
        change.update(change.of(requirement, seen_revision), {"text": "..."})

Leaving the block writes the records, their history and the state of everything that rests on
them, in one transaction.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, transaction

from apps.core import dependencies, history
from apps.core.access import EDITORS, Actor, Roles, require_role, role_in
from apps.core.batches import batches
from apps.core.canonical import canonical, without_blanks
from apps.core.dependencies import Ids
from apps.core.drafts import Draft, Drafts
from apps.core.errors import Invalid
from apps.core.fields import Links, Text
from apps.core.kinds import KINDS, Kind
from apps.core.links import link_problems
from apps.core.models import Entry, Project
from apps.core.rows import insert_rows, maker, update_rows
from apps.core.text import natural_key, searchable


@contextmanager
def locked(project: Project) -> Iterator[None]:
    """A transaction in which nobody else writes to the project, with its state up to date."""
    with transaction.atomic():
        project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
        dependencies.catch_up(project)
        yield


def bring_up_to_date(project: Project) -> None:
    """Called before reading, so that an expiry never waits for a timer."""
    if dependencies.is_behind(project):
        with locked(project):
            pass


@contextmanager
def changing(
    project: Project, actor: Actor, roles: Roles = EDITORS, note: str = ""
) -> Iterator["Change"]:
    with locked(project):
        require_role(role_in(project, actor), roles)
        change = Change(project, actor, note)
        yield change
        change.write()


class Change(Drafts):
    def __init__(self, project: Project, actor: Actor, note: str = "") -> None:
        super().__init__(project)
        self.actor, self.note = actor, note
        self._touched: Ids = defaultdict(set)
        self._own_columns: dict[str, dict[str, None]] = defaultdict(dict)

    def touch(self, kind: Kind, id: UUID) -> None:
        """Have a record's state derived again although its content is as it was."""
        self._touched[kind].add(id)

    def add_own_columns(self, kind: Kind, headers: Iterable[str]) -> None:
        self._own_columns[kind.name].update(dict.fromkeys(headers))

    def write(self) -> None:
        if problems := link_problems(self):
            raise Invalid(problems)
        drafts = self.changed()
        by_kind: dict[Kind, list[Draft]] = defaultdict(list)
        for draft in drafts:
            by_kind[draft.kind].append(draft)

        # Asked before and after, so that both ends of a link that moves are found.
        old = {kind: {d.id for d in some if d.before} for kind, some in by_kind.items()}
        affected = dependencies.affected_by(old)
        if drafts:
            first = self.project.head_position + 1
            for kind, some in by_kind.items():
                make = maker(kind.model, project_id=self.project.id)
                for draft in some:
                    draft.record = draft.record or make(id=draft.id)
            entry = maker(Entry)
            entries = [entry(**_revise(draft, first + n)) for n, draft in enumerate(drafts)]
            history.append(self.project, self.actor, self.note, entries)
        for kind, some in by_kind.items():
            _store(kind, some)
            self._touched[kind].update(draft.id for draft in some)
            self.add_own_columns(kind, (h for draft in some for h in draft.values["extra"]))
        for kind, ids in _affected_after(self.project, self._touched, drafts).items():
            affected[kind] |= ids
        dependencies.refresh(self.project, affected, (d.record for d in drafts if not d.before))
        self._store_own_columns()

    def _store_own_columns(self) -> None:
        known = self.project.own_columns
        merged = known | {
            name: list(dict.fromkeys([*known.get(name, ()), *headers]))
            for name, headers in self._own_columns.items()
            if headers
        }
        if merged != known:
            self.project.own_columns = merged
            self.project.save(update_fields=["own_columns"])


def _affected_after(project: Project, touched: Ids, drafts: list[Draft]) -> Ids:
    """Whatever links to a new record is itself touched, so only reverse relations lead further:
    a link of the new record's own, or the query of some record that the project has.
    """
    relations = [(kind, name) for kind in KINDS.values() for name in kind.rests_on]
    relations += [(one.kind, name) for one in dependencies.DERIVATIONS for name in one.follows]
    fresh = [draft for draft in drafts if not draft.before]
    kinds, new = {draft.kind for draft in fresh}, {draft.id for draft in fresh}
    for owner, name in relations:
        if owner.is_reverse(name) and (kind := owner.related(name)) in kinds:
            if name not in owner.selected:
                link = owner.column(name).field.name
                new -= {draft.id for draft in fresh if draft.kind is kind and draft.values[link]}
            elif owner.of(project).exists():
                new -= {draft.id for draft in fresh if draft.kind is kind}
    found = dependencies.affected_by({kind: ids - new for kind, ids in touched.items()})
    for kind, ids in touched.items():
        found[kind] |= ids
    return found


def _revise(draft: Draft, position: int) -> dict[str, Any]:
    """Bring the draft's record to its next revision. Gives the values of the history entry."""
    kind, values, record = draft.kind, draft.values, draft.record
    # Most fields are empty, and this is the quicker way to be rid of them.
    filled = without_blanks({n: v for n, v in values.items() if v is not None and v != ""})
    fields = kind.by_name
    for name in values if draft.before else filled:
        fields[name].write(record, values[name])
    digest = kind.digest(filled)
    authored, record.digest = digest != record.digest, digest
    record.revision += 1
    record.position = position
    record.sort_key = natural_key(draft.ref)
    texts = [value for name, value in filled.items() if isinstance(fields[name], Text)]
    record.search_text = searchable("\n".join([*texts, *values["extra"].values()]))
    return {
        "action": _action(draft),
        "kind": kind.name,
        "record_id": draft.id,
        "revision": record.revision,
        "digest": digest,
        "authored": authored,
        "content": canonical(filled),
    }


def _action(draft: Draft) -> str:
    if draft.before is None:
        return "created"
    if draft.before["archived"] != draft.values["archived"]:
        return "archived" if draft.values["archived"] else "restored"
    return "changed"


def _store(kind: Kind, drafts: list[Draft]) -> None:
    edited = {draft.id: vars(draft.record) for draft in drafts if draft.before}
    # Renamed records first let go of their refs, which others in this change may be taking.
    renamed = {d.id: {"ref": d.id.hex} for d in drafts if d.before and d.before["ref"] != d.ref}
    update_rows(kind.model, ["ref"], renamed)
    update_rows(kind.model, _edited_columns(kind, drafts), edited)
    new = [draft.record for draft in drafts if not draft.before]
    insert_rows(kind.model, map(vars, new))
    for record in new:
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS
    for link in kind.links:
        if isinstance(link, Links):
            _store_links(kind, link, drafts)


def _edited_columns(kind: Kind, drafts: list[Draft]) -> list[str]:
    """Naming any other column in the update would rewrite its indexes for nothing."""
    names = {n for d in drafts if d.before for n, was in d.before.items() if d.values[n] != was}
    if "ref" in names:
        names.add("sort_key")
    names |= {"digest", "revision", "position", "search_text"}
    return [column.attname for column in kind.model._meta.concrete_fields if column.name in names]


def _store_links(kind: Kind, link: Links, drafts: list[Draft]) -> None:
    column = kind.column(link.name)
    through = column.remote_field.through
    owner, target = f"{column.m2m_field_name()}_id", f"{column.m2m_reverse_field_name()}_id"
    moved = [d for d in drafts if d.values[link.name] != (d.before or kind.blanks)[link.name]]
    for ids in batches(draft.id for draft in moved if draft.before):
        through.objects.filter(**{f"{owner}__in": ids}).delete()
    rows = ({owner: d.id, target: UUID(id)} for d in moved for id in d.values[link.name])
    insert_rows(through, rows)
