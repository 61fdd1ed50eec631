"""A clause-by-clause exchange with the customer, through the product's own services."""

from django.core.files.base import ContentFile
from django.utils import timezone

from apps.cbc.kinds import ANSWERS, ROUNDS
from apps.cbc.queries import clauses
from apps.cbc.services import answers, returns, rounds
from apps.cbc.services.rounds import Reply
from apps.core import files
from apps.core.dependencies import wrongly_stored
from ramscase.formats.tables import read_workbook, write_xlsx
from tests.support.case import PASSWORD

PICTURE = b"\x89PNG\r\n\x1a\n"


def illustrated(text, picture=PICTURE):
    """A clause's values with a picture, and that picture's hash."""
    sha256 = files.store(ContentFile(picture, "door.png"))["sha256"]
    return {"text": text, "markup": {"text": f'<p>{text}<img src="sha256:{sha256}"></p>'}}, sha256


class Exchange:
    def __init__(self, case):
        self.case, self.project, self.engineer = case, case.project, case.actor("engineer")

    def answered(self, *refs):
        for ref in refs:
            clause = self.case.add("requirements", ref=ref, text=f"Door {ref} shall close.")
            self.case.add("cbc", requirement=clause, status="comply")
        return self

    def clause(self, ref):
        return self.case.get("requirements", ref)

    def answer(self, ref):
        return ANSWERS.live(self.project).get(requirement__ref=ref)

    def say(self, ref, **values):
        return self.case.edit(self.answer(ref), **values)

    def reword(self, ref, text="It shall lock."):
        return self.case.edit(self.clause(ref), text=text)

    def confirm(self, ref):
        return answers.confirm(self.project, self.engineer, [self.answer(ref).id])

    def as_evidence(self, ref):
        (claim,) = answers.use_as_evidence(self.project, self.engineer, [self.answer(ref).id])
        return self.case.get("claims", claim.ref)

    def states(self):
        assert wrongly_stored(self.project) == []
        return [clause.compliance for clause in clauses(self.project)]

    def send(self):
        return rounds.send(self.project, self.engineer)

    @property
    def round(self):
        return ROUNDS.of(self.project).last()

    def line(self, ref, round=None):
        return (round or self.round).lines.get(clause=ref)

    def respond(self, response, *refs, comment="", round=None, by="customer", password=PASSWORD):
        replies = {self.line(ref, round).id: Reply(response, comment) for ref in refs}
        return rounds.respond(self.case.actor(by), round or self.round, replies, password)

    def accepted(self):
        self.respond("accept", *(line.clause for line in self.send().lines.exclude(answer=None)))
        return self

    def page(self, below="", round=None):
        return f"{self.case.pages}rounds/{(round or self.round).id}/{below}"

    def workbook(self, below="workbook/", round=None):
        response = self.case.browser("engineer").get(self.page(below, round))
        assert response.status_code == 200, response.context["refusal"]
        return Workbook(response.getvalue())

    def record(self, workbook, ruling="", day=None, sender="Customer's buyer"):
        receipt = returns.Receipt(sender, day or timezone.localdate(), ruling)
        stored = files.store(workbook.file())
        return returns.record_return(self.engineer, self.round, stored, receipt)


class Workbook:
    """A sheet with its header in the first row, as the customer fills it in."""

    def __init__(self, data):
        self.headers, *rows = map(list, read_workbook(data, "sent.xlsx").sheets[0].rows)
        blank = dict.fromkeys(self.headers, "")
        self.rows = [blank | dict(zip(self.headers, row, strict=False)) for row in rows]

    def row(self, ref):
        return next(row for row in self.rows if row[self.headers[0]] == ref)

    def respond(self, ref, response, comment=""):
        self.row(ref).update({"Customer response": response, "Customer comment": comment})
        return self

    def file(self):
        rows = ([row[header] for header in self.headers] for row in self.rows)
        return ContentFile(write_xlsx("Returned", self.headers, rows), "returned.xlsx")
