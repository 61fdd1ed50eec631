from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from apps.core import history
from apps.core.models import Entry, Project
from apps.evidence.kinds import CLAIMS
from apps.evidence.models import Claim
from apps.reviews.models import State


def claims_in_case(project: Project) -> QuerySet[Claim]:
    return CLAIMS.live(project).filter(in_case__in=[True])


def waiting(project: Project) -> QuerySet[Claim]:
    """The assessor's queue, in the order of the evidence table."""
    claims = claims_in_case(project).filter(state__in=[State.SUBMITTED, State.STALE])
    return claims.order_by("requirement__sort_key", "sort_key")


def outline(claims: Iterable[Claim]) -> list[tuple[Claim, int]]:
    """Each claim followed by its sub-claims, with its depth."""
    by_id = {claim.id: claim for claim in claims}
    below: dict[UUID | None, list[Claim]] = defaultdict(list)
    for claim in sorted(
        by_id.values(), key=lambda claim: (claim.sort_key, claim.ref), reverse=True
    ):
        below[claim.parent_id if claim.parent_id in by_id else None].append(claim)
    ordered, stack = [], [(claim, 0) for claim in below[None]]
    while stack:
        claim, depth = stack.pop()
        ordered.append((claim, depth))
        stack += [(sub_claim, depth + 1) for sub_claim in below[claim.id]]
    return ordered


@dataclass(frozen=True)
class FileRevision:
    number: int
    file: dict[str, Any]
    entry: Entry


def file_revisions(entries: Iterable[Entry]) -> list[FileRevision]:
    """From one record's history, each upload that changed its file."""
    found: list[FileRevision] = []
    for entry in entries:
        file = history.content_of(entry).get("file")
        if file and (not found or found[-1].file != file):
            found.append(FileRevision(len(found) + 1, file, entry))
    return found
