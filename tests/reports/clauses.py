"""Clauses that are answered, sent and responded to."""

from apps.cbc.services import rounds
from tests.support.case import PASSWORD


def answer(case, ref, status="comply", **values):
    clause = case.add("requirements", ref=ref, text=f"Wording of {ref}.")
    return case.add("cbc", requirement=clause, status=status, **values)


def send(case):
    return rounds.send(case.project, case.actor("engineer"))


def respond(case, round, **responses):
    lines = dict(round.lines.values_list("clause", "id"))
    replies = {lines[ref]: rounds.Reply(word, f"We {word} it.") for ref, word in responses.items()}
    rounds.respond(case.actor("customer"), round, replies, PASSWORD)
