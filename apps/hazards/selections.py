"""What hazards and measures rest on that no link of their own names."""

from collections.abc import Iterable, Iterator
from uuid import UUID

from apps.core.batches import where_in
from apps.core.kinds import Placement, Selected
from apps.evidence.models import Claim
from apps.hazards.models import Hazard, Measure, Scheme
from apps.requirements.models import Requirement


def scheme_of(ids: Iterable[UUID]) -> Iterator[tuple[UUID, UUID]]:
    projects = dict(where_in(Hazard.objects.values_list("id", "project"), "id", ids))
    found = Scheme.objects.filter(project__in=set(projects.values())).values_list("project", "id")
    schemes = dict(found)
    return ((id, schemes[project]) for id, project in projects.items())


def rated_with(ids: Iterable[UUID]) -> Iterable[UUID]:
    projects = Scheme.objects.filter(id__in=list(ids)).values("project")
    return Hazard.objects.filter(project__in=projects).values_list("id", flat=True)


def requirements_of(ids: Iterable[UUID]) -> list[tuple[UUID, UUID]]:
    """A measure's requirement and the parts that it is decomposed into, at any depth."""
    rows = where_in(Measure.objects.values_list("id", "requirement"), "id", ids)
    level = [(id, requirement) for id, requirement in rows if requirement]
    pairs = list(level)
    while level:
        parts: dict[UUID, list[UUID]] = {whole: [] for _id, whole in level}
        for whole, part in where_in(
            Requirement.objects.values_list("decomposes", "id"), "decomposes", parts
        ):
            parts[whole].append(part)
        level = [(id, part) for id, whole in level for part in parts[whole]]
        pairs += level
    return pairs


def measures_above(ids: Iterable[UUID]) -> Iterable[UUID]:
    found = level = set(ids)
    while level:
        wholes = where_in(Requirement.objects.values_list("decomposes", flat=True), "id", level)
        level = set(filter(None, wholes)) - found
        found = found | level
    return where_in(Measure.objects.values_list("id", flat=True), "requirement", found)


def claims_of(ids: Iterable[UUID]) -> Iterator[tuple[UUID, UUID]]:
    pairs = requirements_of(ids)
    claims: dict[UUID, list[UUID]] = {requirement: [] for _id, requirement in pairs}
    for requirement, claim in where_in(
        Claim.objects.values_list("requirement", "id"), "requirement", claims
    ):
        claims[requirement].append(claim)
    return ((id, claim) for id, requirement in pairs for claim in claims[requirement])


def measures_proved_by(ids: Iterable[UUID]) -> Iterable[UUID]:
    return measures_above(where_in(Claim.objects.values_list("requirement", flat=True), "id", ids))


def _placed_by(link: str) -> Placement:
    return Placement(link, lambda _project, ids: measures_above(filter(None, ids)))


PROOF = [
    Selected(
        "requirements", "requirements", requirements_of, measures_above, _placed_by("decomposes")
    ),
    Selected("claims", "claims", claims_of, measures_proved_by, _placed_by("requirement")),
]
