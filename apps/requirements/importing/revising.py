"""A document's clauses against its next revision: which have new numbers, and which are gone."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

from django.utils.translation import gettext as _

from apps.core.changes import Change
from apps.core.diffs import Difference
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.exchange.options import Options
from apps.exchange.reading import SourceRow
from apps.requirements.importing.matching import ALIKE, likeness, renumbered, wording
from apps.requirements.importing.proposing import wording_in
from apps.requirements.kinds import REQUIREMENTS


@dataclass(frozen=True)
class Match:
    old: str
    new: str
    text: Difference
    accepted: bool


class Revision:
    def __init__(
        self, change: Change, source: Draft, rows: Mapping[str, SourceRow], options: Options
    ) -> None:
        self.change, self.rows = change, rows
        drafts = change.load(REQUIREMENTS, "source", [source.id])
        self._all = sorted(drafts, key=lambda one: (one.record.place, one.record.sort_key))
        self._titled = "title" in next(iter(rows.values())).cells
        # The ID that each clause has in the file, where more than its own ID says so.
        self._meant = self._by_identifier()
        self.matches = self._proposed(options)
        self._claimed = set(self._meant.values())
        gone = [one for one in self._all if one not in self._meant and not self._stays(one)]
        self.removed = [one for one in gone if not one.values["archived"]]
        self.set_aside = gone

    def _wording(self, draft: Draft) -> str:
        return wording(draft.values["title"] if self._titled else "", draft.values["text"])

    def _by_identifier(self) -> dict[Draft, str]:
        refs = {row.cells.get("identifier"): ref for ref, row in self.rows.items()}
        live_first = sorted(self._all, key=lambda one: one.values["archived"])
        return {
            draft: refs.pop(identifier)
            for draft in live_first
            if (identifier := draft.values["identifier"]) in refs
        }

    def _proposed(self, options: Options) -> list[Match]:
        taken, declined = set(self._meant.values()), set(options.declined)
        old = {d.ref: d for d in self._all if d not in self._meant and not d.values["archived"]}
        pairs = renumbered(
            {ref: self._wording(draft) for ref, draft in old.items()},
            {ref: wording_in(row.cells) for ref, row in self.rows.items() if ref not in taken},
        )
        matches = []
        for was, ref in pairs.items():
            texts = old[was].values["text"], self.rows[ref].cells.get("text", "")
            accepted = options.renumber and was not in declined
            matches.append(Match(was, ref, Difference("", *texts, prose=True), accepted))
            if accepted:
                self._meant[old[was]] = ref
        return matches

    def _stays(self, draft: Draft) -> bool:
        """Whether the row with this clause's ID is this clause."""
        if draft.ref not in self.rows or draft.ref in self._claimed:
            return False
        # An archived clause's number may have been given to a new one.
        now = wording_in(self.rows[draft.ref].cells)
        return not draft.values["archived"] or likeness(self._wording(draft), now) >= ALIKE

    def renumber(self) -> None:
        """Give the records the file's IDs, by which its rows then find them."""
        self.change.load_refs(REQUIREMENTS, self.rows)
        for draft in self.set_aside:
            if draft.ref in self.rows:
                self.change.update(draft, {"ref": self._marked(draft.ref)})
        moving = {draft: ref for draft, ref in self._meant.items() if draft.ref != ref}
        for ref in moving.values():
            if (holder := self.change.find(REQUIREMENTS, ref)) and holder not in moving:
                message = _("A clause is now numbered %s, the ID of a requirement from elsewhere.")
                raise Invalid([Problem("", message % ref + " " + _("Give that one another ID."))])
        for draft in moving:
            self.change.update(draft, {"ref": draft.id.hex})
        for draft, ref in moving.items():
            self.change.update(draft, {"ref": ref})

    def _marked(self, ref: str) -> str:
        # Not translated: it is an ID.
        marked = (f"{ref[:180]} (removed{f' {n}' if n > 1 else ''})" for n in count(1))
        return next(
            one
            for one in marked
            if one not in self.rows and not self.change.find(REQUIREMENTS, one)
        )
