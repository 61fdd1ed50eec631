import io

import pytest
from django.core.files.base import ContentFile
from PIL import Image

from apps.cbc.services.answers import use_as_evidence
from apps.core import files
from apps.core.access import OPERATOR
from apps.core.errors import Refused
from apps.reports.documents import DOCUMENTS
from apps.reports.models import Report
from apps.reports.pdf.engine import Engine, asset_fetcher
from apps.requirements.models import Requirement
from tests.reports.clauses import answer, respond, send
from tests.reports.pdf_reading import Printed
from tests.support.case import stored_file

MATRIX = DOCUMENTS["compliance-matrix"]


def printed(case, document):
    return Printed(document.render(document.take(case.project, OPERATOR), None))


def test_a_round_is_printed_as_sent_and_holds_nothing_of_ours(case):
    first = answer(case, "A", comment="As sent.", owner="Secret owner")
    case.claim(requirement=first.requirement, statement="Secret claim")
    respond(case, send(case), A="reject")
    case.edit(first, comment="Secret edit.")
    order = {"document": MATRIX.name, "round": "1"}
    case.browser("engineer").post(f"{case.pages}reports/", order)
    case.work()
    report = Report.objects.get()
    text = Printed(files.read_stored(report.file)).text
    assert "As sent. Rejected We reject it. customer," in text
    assert ("Secret" in text, "DRAFT" in text, report.round) == (False, False, "1")


def test_a_working_copy_is_a_draft_and_lists_changes_since_the_last_round(case):
    changed, removed = answer(case, "A", comment="Old."), answer(case, "B")
    send(case)
    case.edit(changed, comment="New.")
    case.edit(removed.requirement, archived=True)
    answer(case, "C")
    text = printed(case, MATRIX).text
    for part in ("DRAFT", "Comment Old. New.", "B Clause removed", "C Clause added"):
        assert part in text


def test_only_what_applies_is_offered_and_only_what_exists_is_ordered(case):
    def offered():
        page = case.browser("engineer").get(f"{case.pages}reports/")
        return [(offer.document.name, offer.round) for offer in page.context["offers"]]

    def order(**body):
        return case.program("engineer").post(f"{case.routes}reports/", body).status_code

    assert (MATRIX.name, "") not in offered()
    answer(case, "A")
    send(case)
    assert {(MATRIX.name, ""), (MATRIX.name, "1")} < set(offered())
    assert [order(document=MATRIX.name, round=n) for n in "12"] == [202, 400]
    assert (order(document="novel"), order(round="1")) == (400, 400)


@pytest.mark.parametrize("name", [MATRIX.name, "dependability-case"])
def test_rich_text_is_printed_with_its_picture(case, name):
    Image.new("RGB", (3000, 500), "teal").save(data := io.BytesIO(), "PNG")
    sha256 = files.store(ContentFile(data.getvalue(), "wide.png"))["sha256"]
    html = f'<ol start="3" type="a"><li>Third</li></ol><p><img src="sha256:{sha256}" alt=""></p>'
    answer(case, "A")
    Requirement.objects.update(markup={"text": html})
    pdf = printed(case, DOCUMENTS[name])
    assert "c." in pdf.text.split()
    assert b"/Width 3000" in pdf.bytes


def test_a_picture_is_served_only_if_listed_and_never_left_out(case):
    sha256 = stored_file("Another project's file")["sha256"]
    with pytest.raises(ValueError, match="not an asset"):
        asset_fetcher()(f"sha256:{sha256}")
    with pytest.raises(Refused, match="picture is missing"):
        Engine(pictures={"0" * 64})


def test_the_register_describes_sources_and_a_lapsed_acceptance(case):
    source = case.add("sources", title="Specification", issue="B7", file=stored_file("Clauses"))
    accepted = answer(case, "A")
    respond(case, send(case), A="accept")
    use_as_evidence(case.project, case.actor("engineer"), [accepted.id])
    case.edit(accepted, comment="Otherwise.")
    text = printed(case, DOCUMENTS["dependability-case"]).text
    assert f"{source.file['sha256']} B7" in text
    assert "comment: We accept it. By: customer," in text
    assert text.count("No longer holds") >= 2
