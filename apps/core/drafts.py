"""Records on their way to being written: found, given values and checked, all in memory."""

import re
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.batches import where_in
from apps.core.canonical import Values
from apps.core.errors import Conflict, Invalid, Problem
from apps.core.fields import Link, Term
from apps.core.kinds import KINDS, Kind, kind_of
from apps.core.models import Project, Record
from apps.core.text import natural_key
from ramscase.formats.tables import fold


@dataclass(eq=False)
class Draft:
    kind: Kind
    id: UUID
    values: Values
    # Both are None for a new record; `record` is set once it is written.
    before: Values | None = None
    record: Any = None

    @property
    def changed(self) -> bool:
        return self.values != self.before

    @property
    def ref(self) -> str:
        return str(self.values["ref"])

    def problem(self, field: str, message: object) -> Problem:
        return Problem(field, str(message), self.kind.name, self.id)


class Outdated(Conflict):
    """An edit of a revision that someone else has since replaced."""

    def __init__(self, draft: Draft, seen: int) -> None:
        self.draft, self.seen = draft, seen
        super().__init__(
            _("%(ref)s was changed by someone else: you saw revision %(seen)d; it is now %(now)d.")
            % {"ref": draft.ref, "seen": seen, "now": draft.record.revision}
        )


class Drafts:
    """The records that one change reads and writes. Nothing here touches the stored rows."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.by_id: dict[UUID, Draft] = {}
        # Whether the links have been checked, and nothing has been staged since.
        self.links_hold = False
        self._by_ref: dict[tuple[Kind, str], Draft | None] = {}
        self._promised: dict[tuple[Kind, str], UUID] = {}
        self._numbers: dict[Kind, int] = {}
        self._words: dict[Kind, list[Record]] = {}

    def changed(self) -> list[Draft]:
        return [draft for draft in self.by_id.values() if draft.changed]

    def load(self, kind: Kind, path: str, values: Iterable[Any]) -> list[Draft]:
        """The project's records whose `path` is among the values."""
        # Filtered by project here: given both, SQLite may walk the project's index instead.
        rows = kind.of(self.project).order_by() if path == "ref" else kind.model.objects.all()
        records = [r for r in where_in(rows, path, values) if r.project_id == self.project.id]
        new = {record.id: record for record in records if record.id not in self.by_id}
        for id, stored in kind.values_of(new.values()).items():
            draft = self.by_id[id] = Draft(kind, id, dict(stored), stored, new[id])
            self._by_ref[kind, draft.ref] = self._by_ref.get((kind, draft.ref)) or draft
        return [self.by_id[record.id] for record in records]

    def load_ids(self, kind: Kind, ids: Iterable[UUID]) -> None:
        self.load(kind, "id", set(ids) - self.by_id.keys())

    def load_refs(self, kind: Kind, refs: Iterable[str]) -> None:
        unknown = {ref for ref in refs if ref and (kind, ref) not in self._by_ref}
        self.load(kind, "ref", unknown)
        for ref in unknown:
            self._by_ref.setdefault((kind, ref), None)

    def get(self, kind: Kind, id: UUID, seen: int | None = None) -> Draft:
        """The record's draft; Outdated if `seen` is not its present revision."""
        if id not in self.by_id:
            self.load_ids(kind, [id])
        draft = self.by_id.get(id)
        if draft is None or draft.kind is not kind:
            raise Invalid([Problem("", _("This project has no such %s.") % kind.noun)])
        if seen is not None and seen != draft.record.revision:
            raise Outdated(draft, seen)
        return draft

    def of(self, record: Record, seen: int | None = None) -> Draft:
        return self.get(kind_of(record), record.id, seen)

    def find(self, kind: Kind, ref: str) -> Draft | None:
        if (kind, ref) not in self._by_ref:
            self.load_refs(kind, [ref])
        return self._by_ref.get((kind, ref))

    def promise(self, kind: Kind, refs: Iterable[str]) -> None:
        """Say which refs are about to exist, so that a row can link to a later one."""
        refs = [ref for ref in refs if ref]
        self.load_refs(kind, refs)
        for ref in refs:
            if not self._by_ref[kind, ref]:
                self._promised.setdefault((kind, ref), uuid.uuid4())

    def id_of(self, kind: Kind, ref: str) -> UUID | None:
        """Of the record that has this ref, or that has been promised it."""
        found = self.find(kind, ref)
        return found.id if found else self._promised.get((kind, ref))

    def create(self, kind: Kind, given: Mapping[str, Any], *, typed: bool = False) -> Draft:
        values = kind.blanks | self._clean(kind, given, typed)
        promise = kind, values["ref"]
        id = self._promised.get(promise) or uuid.uuid4()
        if not values["ref"]:
            values["ref"] = self._next_ref(kind) if kind.prefix else id.hex
            self._by_ref.setdefault((kind, values["ref"]), None)
        draft = Draft(kind, id, {})
        self._accept(draft, values)
        # Kept until now, so that rows which link to a refused one are not blamed as well.
        self._promised.pop(promise, None)
        self.by_id[id] = draft
        return draft

    def update(self, draft: Draft, given: Mapping[str, Any], *, typed: bool = False) -> Draft:
        """With `typed`, links are given as refs; otherwise as IDs or records."""
        values = draft.values | self._clean(draft.kind, given, typed)
        if values != draft.values:
            self._accept(draft, values)
        return draft

    def _clean(self, kind: Kind, given: Mapping[str, Any], typed: bool) -> Values:
        values, problems = {}, []
        for name, raw in given.items():
            field = kind.by_name.get(name)
            try:
                if field is None or field.derived:
                    raise ValueError(_("This cannot be set."))
                if isinstance(field, Term) and isinstance(raw, str) and raw.strip():
                    raw = self._word(KINDS[field.to], raw)
                elif typed and isinstance(raw, str) and isinstance(field, Link):
                    raw = self._resolve(field, raw)
                values[name] = field.clean(raw)
            except ValueError as error:
                problems.append(Problem(name, str(error), kind.name))
        if problems:
            raise Invalid(problems)
        return values

    def _word(self, kind: Kind, text: str) -> Record:
        if kind not in self._words:
            self._words[kind] = list(kind.of(self.project))
        words = self._words[kind]
        live = [word for word in words if not word.archived]
        for word in words:
            if text.strip() in (word.ref, str(word.id)):
                return word
        for names in (lambda word: [word.ref], lambda word: word.spellings.split(";")):
            if len(meant := [word for word in live if fold(text) in map(fold, names(word))]) == 1:
                return meant[0]
        choices = "; ".join(word.ref for word in live)
        raise ValueError(
            _("“%(value)s” is not one of: %(choices)s.") % {"value": text, "choices": choices}
        )

    def _resolve(self, field: Link, raw: str) -> Any:
        kind, ids = KINDS[field.to], []
        for ref in field.typed_refs(raw):
            id = self.id_of(kind, ref)
            if id is None:
                message = _("There is no %(noun)s with the ID “%(ref)s”. Add it first.")
                raise ValueError(message % {"noun": kind.noun, "ref": ref})
            ids.append(str(id))
        return field.of_ids(ids)

    def _accept(self, draft: Draft, values: Values) -> None:
        kind, ref = draft.kind, values["ref"]
        found = dict(kind.check(values)) if kind.check else {}
        if kind.settle:
            found |= kind.settle(self, draft.values, values)
        for field in kind.stored:
            if field.required and values[field.name] in (None, ""):
                found[field.name] = _("This is required.")
        holder = self.find(kind, ref) if ref else None
        if not ref:
            found["ref"] = _("This is required.")
        elif holder and holder is not draft:
            taken = _("An archived %s already has this ID.")
            found["ref"] = (
                taken if holder.values["archived"] else _("Another %s already has this ID.")
            ) % kind.noun
        if found:
            raise Invalid(draft.problem(name, message) for name, message in found.items())
        if draft.values and draft.ref != ref:
            self._by_ref[kind, draft.ref] = None
        self._by_ref[kind, ref] = draft
        draft.values, self.links_hold = values, False

    def _next_ref(self, kind: Kind) -> str:
        if kind not in self._numbers:
            self._numbers[kind] = self._highest_number(kind)
        while True:
            self._numbers[kind] += 1
            ref = f"{kind.prefix}{self._numbers[kind]:03}"
            if not self._by_ref.get((kind, ref)) and (kind, ref) not in self._promised:
                return ref

    def _highest_number(self, kind: Kind) -> int:
        span = natural_key(f"{kind.prefix}0"), natural_key(f"{kind.prefix}{10**12}")
        rows = kind.of(self.project).filter(sort_key__range=span).order_by("sort_key")
        refs = rows.values_list("ref", flat=True)
        newest = (refs.filter(archived__in=[flag]).last() or "" for flag in (False, True))
        return max(int(m[0]) if (m := re.search("[0-9]+", ref)) else 0 for ref in newest)
