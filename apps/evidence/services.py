from collections.abc import Collection, Iterable, Mapping
from uuid import UUID

from apps.core.access import Actor
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.core.models import Project
from apps.core.text import clean_text
from apps.evidence.assessment import assess
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.models import Claim
from apps.reviews import services as reviews
from apps.reviews.standing import Standing


def submit(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Standing]:
    return reviews.submit(project, actor, CLAIMS, assess, ids)


def decide(
    project: Project, actor: Actor, seen: Mapping[UUID, str], act: str, comment: str, password: str
) -> None:
    reviews.decide(project, actor, CLAIMS, assess, seen, act, comment, password)


def relink(
    change: Change, claim: Claim, add: Iterable[UUID] = (), remove: Iterable[UUID] = ()
) -> Draft:
    """Link and unlink evidence. The claim's other links stay, whoever made them meanwhile."""
    draft = change.of(claim)
    linked = {*draft.values["evidence"], *map(str, add)} - set(map(str, remove))
    return change.update(draft, {"evidence": list(linked)})


def evidence_named(change: Change, text: str) -> list[Draft]:
    """The evidence that a cell names. An unknown name becomes an outside reference."""
    refs = evidence_refs(text)
    try:
        return [
            change.find(EVIDENCE, ref) or change.create(EVIDENCE, {"ref": ref, "reference": ref})
            for ref in refs
        ]
    except Invalid as invalid:
        raise Invalid(
            Problem("evidence", p.message, CLAIMS.name) for p in invalid.problems
        ) from None


def evidence_refs(text: str) -> list[str]:
    """Commas separate document numbers ("A-1, B-2") but not words ("Report 12, issue B")."""
    refs = []
    for part in clean_text(text).replace("\n", ";").split(";"):
        pieces = [piece.strip() for piece in part.split(",")]
        numbers = all(" " not in piece and not piece.isdigit() for piece in pieces)
        refs += pieces if numbers else [" ".join(part.split())]
    return [ref for ref in refs if ref.strip("-–—")]
