"""From hazards to measures, and from measures to safety requirements."""

from collections.abc import Collection, Iterable, Sequence
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem, Refused
from apps.core.models import Project
from apps.hazards.derived import decomposition_flaw
from apps.hazards.kinds import MEASURES
from apps.hazards.models import Hazard
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Attribute, Level, Nature, Origin, Requirement


def relink(
    change: Change, hazard: Hazard, add: Iterable[UUID] = (), remove: Iterable[UUID] = ()
) -> Draft:
    """Link and unlink measures. The hazard's other links stay, whoever made them meanwhile."""
    draft = change.of(hazard)
    linked = {*draft.values["measures"], *map(str, add)} - set(map(str, remove))
    return change.update(draft, {"measures": list(linked)})


def _safety_requirement(change: Change, ref: str, **values: object) -> Draft:
    usual = {"origin": Origin.HAZARD.value, "attribute": Attribute.SAFETY.value}
    ref = "" if len(ref) > 200 or change.find(REQUIREMENTS, ref) else ref
    return change.create(
        REQUIREMENTS, {"ref": ref, "kind": Nature.QUALITATIVE.value, **usual, **values}
    )


def make_requirements(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Draft]:
    """A requirement for each measure that has none, at the highest level of its hazards."""
    made = []
    with changing(project, actor) as change:
        for measure in sorted(change.load(MEASURES, "id", ids), key=lambda m: m.record.sort_key):
            linked = measure.record.requirement
            if measure.values["archived"] or (linked and not linked.archived):
                continue
            hazards = list(Hazard.objects.filter(measures=measure.id, archived=False))
            levels = [hazard.integrity_level for hazard in hazards if hazard.integrity_level]
            items = {h.item if h.item and not h.item.archived else None for h in hazards}
            requirement = _safety_requirement(
                change,
                f"SR-{measure.ref.removeprefix(MEASURES.prefix)}",
                text=measure.values["title"],
                section=_("Safety requirements"),
                integrity_level=max(levels, key=Level.values.index, default=""),
                item=items.pop() if len(items) == 1 else None,
                owner=measure.values["owner"],
                due=measure.values["due"],
            )
            change.update(measure, {"requirement": requirement})
            made.append(requirement)
    return made


def decompose(
    actor: Actor, whole: Requirement, seen: int, parts: Sequence[tuple[str, str]], independence: str
) -> list[Draft]:
    """`parts` are two (text, level) pairs."""
    with changing(whole.project, actor) as change:
        draft = change.update(change.of(whole, seen), {"independence": independence})
        if whole.parts.filter(archived=False).exists():
            raise Refused(_("%s is decomposed already. Archive its parts first.") % whole.ref)
        level, argument = draft.values["integrity_level"], draft.values["independence"]
        if flaw := decomposition_flaw(level, [part for _text, part in parts], argument):
            raise Invalid([Problem("", flaw)])
        common = {"parent": draft, "decomposes": draft, "section": draft.values["section"]}
        return [
            _safety_requirement(
                change, f"{draft.ref}.{n}", text=text, integrity_level=part, **common
            )
            for n, (text, part) in enumerate(parts, 1)
        ]
