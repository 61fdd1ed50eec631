from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q, QuerySet

from apps.cbc.kinds import ANSWERS, LINES, ROUNDS, SAID, WORDING, wording_of
from apps.cbc.models import Answer, Concern, Line, Response, Round
from apps.core import history
from apps.core.diffs import Difference, differences
from apps.core.models import Project
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from apps.requirements.models import Requirement, Source


def has_begun(project: Project) -> bool:
    """Whether the project answers clause by clause at all."""
    return ANSWERS.live(project).exists()


def clauses(project: Project) -> QuerySet[Requirement]:
    """What the customer wrote, headings included, in the order of their documents."""
    return REQUIREMENTS.live(project).exclude(compliance="")


def rounds_with_tallies(project: Project) -> QuerySet[Any]:
    answered = Q(lines__answer__isnull=False)
    tallied: QuerySet[Any] = (
        ROUNDS.live(project)
        .reverse()
        .annotate(
            answers=Count("lines", filter=answered),
            accepted=Count("lines", filter=Q(lines__response=Response.ACCEPT)),
            rejected=Count("lines", filter=Q(lines__response=Response.REJECT)),
            waiting=Count("lines", filter=answered & Q(lines__response="")),
        )
    )
    return tallied


def lines_of(round: Round) -> QuerySet[Line]:
    return round.lines.order_by("number")


@dataclass(frozen=True)
class Compared:
    line: Line
    # Against the round before. None for a clause that it did not have.
    changes: list[Difference] | None
    earlier: Line | None = None


def compared_with_earlier(round: Round, lines: list[Line]) -> list[Compared]:
    before = ROUNDS.of(round.project).filter(ref=str(int(round.ref) - 1)).first()
    if before is None:
        return [Compared(line, []) for line in lines]
    same = before.lines.filter(requirement__in=[line.requirement_id for line in lines])
    earlier = {line.requirement_id: line for line in same}
    return [_compared(line, earlier.get(line.requirement_id)) for line in lines]


def _compared(line: Line, old: Line | None) -> Compared:
    if old is None:
        return Compared(line, None)
    names = ("title", "text", *SAID)
    return Compared(line, differences(LINES, vars(old), vars(line), {}, names), old)


def rewording(answer: Answer) -> list[Difference]:
    """How the clause has changed since it was answered."""
    revisions: list[Any] = [
        history.content_of(e) for e in history.entries_of(answer.requirement_id)
    ]
    then = next((one for one in reversed(revisions) if wording_of(one) == answer.answered_to), None)
    return differences(REQUIREMENTS, then, revisions[-1], {}, WORDING) if then else []


def customers_workbooks(project: Project) -> list[Source]:
    """The source documents that our answers can be written into."""
    sources = SOURCES.live(project)
    return [one for one in sources if one.file.get("name", "").lower().endswith((".xlsx", ".xlsm"))]


def unsupported(project: Project) -> QuerySet[Answer]:
    """Answers that say "comply" without an approved claim behind them."""
    concerns = [Concern.NO_CLAIM, Concern.UNAPPROVED]
    return ANSWERS.live(project).filter(concern__in=concerns, requirement__archived=False)
