"""Checks of links that need the whole change: targets exist, and trees stay trees."""

from collections.abc import Iterator
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.drafts import Draft, Drafts
from apps.core.errors import Problem
from apps.core.fields import Link, Links, uuid_of
from apps.core.kinds import KINDS, Kind

MAX_DEPTH = 100


def link_problems(drafts: Drafts) -> list[Problem]:
    if drafts.links_hold:
        return []
    changed = drafts.changed()
    problems: list[Problem] = []
    for kind in dict.fromkeys(draft.kind for draft in changed):
        for link in kind.links:
            added = {d: ids for d in changed if d.kind is kind and (ids := _added(d, link))}
            missing = list(_missing(drafts, link, added))
            problems += missing
            if link.once:
                problems += _doubles(drafts, kind, link)
            if link.to == kind.name and not missing and not isinstance(link, Links):
                problems += _loops(drafts, link, list(added))
    drafts.links_hold = not problems
    return problems


def _added(draft: Draft, link: Link) -> list[UUID]:
    before = link.ids(draft.before[link.name]) if draft.before else []
    return [uuid_of(id) for id in link.ids(draft.values[link.name]) if id not in before]


def _missing(drafts: Drafts, link: Link, added: dict[Draft, list[UUID]]) -> Iterator[Problem]:
    kind = KINDS[link.to]
    drafts.load_ids(kind, (id for ids in added.values() for id in ids))
    for draft, ids in added.items():
        for id in ids:
            target = drafts.by_id.get(id)
            if target is None or target.kind is not kind:
                yield draft.problem(link.name, _("This project has no such %s.") % kind.noun)
            elif target.values["archived"]:
                yield draft.problem(link.name, _("%s is archived. Restore it first.") % target.ref)


def _doubles(drafts: Drafts, kind: Kind, link: Link) -> Iterator[Problem]:
    changed = [draft for draft in drafts.changed() if draft.kind is kind]
    known = drafts.load(kind, link.name, {draft.values[link.name] for draft in changed})
    holders: dict[str, Draft] = {}
    for draft in [*(one for one in known if not one.changed), *changed]:
        if (target := draft.values[link.name]) and not draft.values["archived"]:
            first = holders.setdefault(target, draft)
            if first is not draft and draft.changed:
                message = _("It already has the %(noun)s %(ref)s.")
                yield draft.problem(link.name, message % {"noun": kind.noun, "ref": first.ref})


def _loops(drafts: Drafts, link: Link, moved: list[Draft]) -> Iterator[Problem]:
    reported: set[Draft] = set()
    for start in moved:
        chain = [start]
        while (parent := chain[-1].values[link.name]) and len(chain) <= MAX_DEPTH:
            above = drafts.get(start.kind, uuid_of(parent))
            if above in chain:
                if above is start and start not in reported:
                    reported.update(chain)
                    cycle = " → ".join(draft.ref for draft in [*chain, start])
                    yield start.problem(link.name, _("This would make a cycle: %s.") % cycle)
                break
            chain.append(above)
        if len(chain) > MAX_DEPTH:
            yield start.problem(link.name, _("Nesting is limited to %d levels.") % MAX_DEPTH)
