"""The present answers as the lines of a matrix: what a round would send now."""

from collections.abc import Iterator
from typing import Any

from apps.cbc.kinds import ANSWERS, RESPONSE
from apps.cbc.models import Line, Response
from apps.cbc.queries import clauses
from apps.core.canonical import Values
from apps.core.graph import Graph, basis_digest
from apps.core.models import Project
from apps.requirements.models import Compliance


def present_lines(project: Project) -> Iterator[Values]:
    """Values for a Line of each clause. An acceptance that still holds is carried over."""
    answered = ANSWERS.live(project).exclude(status=None)
    answer_of = dict(answered.values_list("requirement", "id"))
    graph = Graph(ANSWERS, answer_of.values())
    given = Line.objects.filter(project=project, accepted_in="").exclude(response="")
    in_turn = given.select_related("round").order_by("round__sort_key")
    last_word = {line.basis_digest: line for line in in_turn}
    for number, clause in enumerate(clauses(project), 1):
        values: dict[str, Any] = {
            "number": number,
            "requirement": clause,
            "clause": clause.ref,
            "section": clause.section,
            "title": clause.title,
            "text": clause.text,
            "markup": {name: html for name, html in clause.markup.items() if name == "text"},
            "context": clause.compliance == Compliance.CONTEXT,
        }
        if clause.id in answer_of:
            answer = graph.records[answer_of[clause.id]]
            status, basis = graph.one(answer, "status"), graph.basis(answer)
            values |= {
                "answer": answer,
                "status": status.ref,
                "meaning": status.meaning,
                "comment": answer.comment,
                "deviation": answer.deviation,
                "basis": {id: list(part) for id, part in basis.items()},
                "basis_digest": basis_digest(basis),
            }
            earlier = last_word.get(values["basis_digest"])
            if earlier and earlier.response == Response.ACCEPT:
                values |= {name: getattr(earlier, name) for name in RESPONSE}
                values["accepted_in"] = earlier.round.ref
        yield values


def unsent_lines(project: Project) -> list[Line]:
    """For a working copy of the matrix. They are never saved."""
    return [Line(**values) for values in present_lines(project)]
