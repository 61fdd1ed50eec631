"""Answers that other projects gave to clauses like ours."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.cbc.models import Answer, Concern
from apps.core.access import Actor, readable_projects
from apps.core.diffs import Difference
from apps.core.models import Project
from apps.core.text import searchable
from apps.requirements.models import Requirement

CLOSE_ENOUGH = 80
# Long clauses are compared by their beginning; the page shows the whole difference.
COMPARED = 1000


@dataclass(frozen=True)
class Offer:
    clause: Requirement
    answer: Answer
    # In per cent, rounded down.
    likeness: int

    @property
    def differences(self) -> list[Difference]:
        theirs, ours = self.answer.requirement.text, self.clause.text
        return [Difference(_("Theirs → ours"), theirs, ours, prose=True)] if theirs != ours else []


def readable_answers(project: Project, actor: Actor) -> QuerySet[Answer]:
    others = readable_projects(actor).exclude(id=project.id)
    answers = Answer.objects.filter(project__in=others, archived=False, status__isnull=False)
    current = answers.filter(requirement__archived=False).exclude(concern=Concern.REWORDED)
    return current.select_related("project", "requirement", "status")


def _plain(text: str) -> str:
    return " ".join(searchable(text[:COMPARED]).split())


def offers_for(project: Project, actor: Actor, clauses: Sequence[Requirement]) -> list[Offer]:
    """The closest match for each clause that has one. Among equals, an accepted answer wins."""
    from rapidfuzz import fuzz, process

    answers = readable_answers(project, actor)
    rows = sorted(
        answers.values_list("state", "id", "requirement__text"), key=lambda r: r[0] != "accepted"
    )
    texts = [_plain(text) for _state, _id, text in rows]
    found = {
        clause: process.extractOne(
            _plain(clause.text), texts, scorer=fuzz.ratio, score_cutoff=CLOSE_ENOUGH
        )
        for clause in clauses
    }
    matches = {clause: (rows[best[2]][1], int(best[1])) for clause, best in found.items() if best}
    chosen = answers.in_bulk([id for id, _score in matches.values()])
    return [
        Offer(
            clause,
            chosen[id],
            min(score, 100 if chosen[id].requirement.text == clause.text else 99),
        )
        for clause, (id, score) in matches.items()
    ]
