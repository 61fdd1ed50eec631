"""DOOR, clause by clause: the customer's specification, our answers and a first round."""

from typing import Any

from django.core.files.base import ContentFile

from apps.cbc.kinds import ANSWERS
from apps.cbc.services import answers, rounds
from apps.demo.cast import Cast, rows_of
from apps.exchange.options import NEW, Options
from apps.exchange.services import import_file
from apps.records.tables import all_tables
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Origin
from ramscase.formats.tables import write_xlsx

_ANSWERS = """
A-001 | 1.1 | comply              | |
A-002 | 1.2 | comply              | |
A-003 | 1.3 | comply              | The signs follow the operator's catalogue. |
A-004 | 2.1 | comply              | |
A-005 | 2.2 | comply with comment | The door opens again within 0.8 s. |
A-006 | 2.3 | comply              | |
A-007 | 3.1 | comply with comment | To be demonstrated on the pilot fleet. |
A-008 | 3.2 | partly comply       | The endurance test is still running. | 80 % confidence.
A-009 | 3.3 | comply              | |
A-010 | 4.1 | not comply          | It lies behind a ceiling panel. | It takes two technicians.
"""

_RESPONSES = """
1.1 | accept |
1.3 | accept | Agreed with the sample signs.
2.1 | accept |
2.2 | accept |
2.3 | accept |
3.2 | reject | 90 % is needed before the first train is accepted.
4.1 | reject | Night shifts have one technician. Hinge the panel.
"""


def import_specification(cast: Cast, requirements: list[dict[str, Any]]) -> None:
    """The clauses arrive as the customer's workbook; what hazards give rise to is ours."""
    clauses = [one for one in requirements if one["origin"] != Origin.HAZARD]
    rows = [[clause["ref"], clause["section"], clause["text"]] for clause in clauses]
    data = write_xlsx("Invented", ["Clause", "Chapter", "Requirement"], rows, widths=[10, 16, 90])
    import_file(
        cast.project,
        cast.actors["engineer"],
        all_tables()[REQUIREMENTS.name],
        ContentFile(data, "door-specification.xlsx"),
        Options(document=NEW, title="Door system specification (invented)", issue="A"),
    )


def exchange_first_round(cast: Cast) -> None:
    cast.write(ANSWERS, rows_of(_ANSWERS, "ref", "requirement", "status", "comment", "deviation"))
    note = "The maintenance cost of clause 4.2 follows in the next round."
    round = rounds.send(cast.project, cast.actors["engineer"], note)
    lines = dict(round.lines.values_list("clause", "id"))
    replies = {
        lines[row["clause"]]: rounds.Reply(row["response"], row["comment"])
        for row in rows_of(_RESPONSES, "clause", "response", "comment")
    }
    rounds.respond(cast.actors["customer"], round, replies, cast.passwords["customer"])


def claim_by_acceptance(cast: Cast, clause: str) -> str:
    """Gives the ref of the claim that rests on the customer's acceptance."""
    answer = ANSWERS.live(cast.project).get(requirement__ref=clause)
    (claim,) = answers.use_as_evidence(cast.project, cast.actors["engineer"], [answer.id])
    return claim.ref
