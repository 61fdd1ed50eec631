import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.exchange import views
from apps.jobs.models import Job
from ramscase.formats.tables import limits, write_xlsx
from tests.exchange.files import SAMPLES, load, objects, specification, upload_of

ROWS = "ID,Requirement\n1,New\n2,Two\n"


class Wizard:
    def __init__(self, case, source, table="requirements"):
        self.browser = case.browser("engineer")
        self.url = self.browser.post(
            f"{case.pages}{table}/import/", {"file": upload_of(source)}
        ).url
        self.page = self.browser.get(self.url)

    def post(self, **form):
        self.page = self.browser.post(self.url, {"sheet": "0", **form}, follow=True)
        return self.page.text

    def confirm(self):
        return self.post(confirm=self.page.context["plan"].fingerprint)


@pytest.fixture
def claim(case):
    case.add("requirements", ref="1", text="Old")
    case.add("evidence", ref="T-1", reference="T-1", issue="A")
    return case.add("claims", requirement="1", statement="Met", evidence="T-1")


def test_upload_preview_and_import(case):
    wizard = Wizard(case, SAMPLES / "door-evidence-table.xlsx", "evidence-table")
    assert "Work package" in wizard.page.text
    assert objects(case, "requirements") == []
    sheets = wizard.page.context["reading"]
    ticked = [str(n) for n, name in enumerate(sheets.layouts) if name in sheets.chosen]
    fingerprint = wizard.page.context["plan"].fingerprint
    assert "41 created" in wizard.post(confirm=fingerprint, sheet=ticked)
    assert "imported already" in wizard.post(confirm=fingerprint, sheet=ticked)


def test_correcting_the_mapping(case):
    wizard = Wizard(case, "ID,Wortlaut,Junk\n1,One,x\n")
    assert "no column was recognised" in wizard.page.text
    wizard.post(**{"column-0-B": "text", "column-0-C": "ignore"})
    wizard.confirm()
    assert [(r["text"], r["extra"]) for r in objects(case, "requirements")] == [("One", {})]


def test_an_ambiguous_date_is_asked_about(case):
    wizard = Wizard(case, "ID,Requirement,Due\n1,One,03/04/2030\n")
    assert 'name="date_order"' in wizard.page.text
    assert 'name="confirm"' not in wizard.page.text
    wizard.post(date_order="dmy")
    wizard.confirm()
    assert objects(case, "requirements")[0]["due"] == "2030-04-03"


def test_pasted_cells(case):
    form = {"pasted": "ID\tRequirement\n1\tDveře"}
    page = case.browser("engineer").post(f"{case.pages}requirements/import/", form, follow=True)
    assert [draft.values["text"] for draft in page.context["plan"].created] == ["Dveře"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%PDF-1.7\n\0\0", "a PDF, not a table"),
        ('<!DOCTYPE REQ-IF [<!ENTITY a "b">]><REQ-IF/>', "DTD or entities"),
        ("ID,Requirement\n" + "1,x\n" * 30, "past the limit of 20 rows"),
        ("ID,Requirement\n1," + "x" * 100_001, "more than 100,000 characters"),
        ("x" * (2**20 + 1), "larger than 1 MB"),
    ],
    ids=["type", "entities", "rows", "cell", "size"],
)
def test_a_file_past_the_limits_is_refused_and_not_stored(case, monkeypatch, text, cause):
    monkeypatch.setattr(limits, "MAX_ROWS", 20)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    monkeypatch.setattr(default_storage, "save", lambda *_: pytest.fail("It was stored."))
    file = upload_of(text)
    url = f"{case.pages}requirements/import/"
    page = case.browser("engineer").post(url, {"file": file}, follow=True)
    assert page.status_code == 400
    assert cause in page.text


def test_the_preview_lists_the_approvals_that_go_stale(case, claim):
    case.approve(claim)
    page = Wizard(case, ROWS).page
    assert "1 approval will go stale" in page.text
    assert case.url(claim) in page.text
    assert "will go stale" not in Wizard(case, "ID,Requirement,Owner\n1,Old,QA\n").page.text


@pytest.mark.parametrize("meanwhile", ["edit", "add", "approve"])
def test_a_project_changed_after_the_preview_is_refused(case, claim, meanwhile):
    wizard = Wizard(case, ROWS)
    if meanwhile == "edit":
        case.edit(claim.requirement, text="Ours")
    elif meanwhile == "add":
        case.add("requirements", ref="2", text="Ours")
    else:
        case.approve(claim)
    assert "changed after the preview" in wizard.confirm()
    assert case.get("requirements", "1").text != "New"
    assert "Imported:" in wizard.confirm()


def test_a_large_file_goes_through_the_worker(case):
    size = views.INLINE_ROWS + 1
    Wizard(case, "ID,Requirement\n" + "".join(f"{n},Text {n}\n" for n in range(size))).confirm()
    assert objects(case, "requirements") == []
    case.work()
    assert len(objects(case, "requirements")) == size
    assert f"{size} created" in str(vars(Job.objects.get()))


def test_the_worker_refuses_a_project_changed_after_the_preview(case, claim, monkeypatch):
    monkeypatch.setattr(views, "INLINE_ROWS", 1)
    Wizard(case, ROWS).confirm()
    case.edit(claim.requirement, text="Ours")
    case.work()
    assert "changed after the preview" in Job.objects.get().error
    assert [one["text"] for one in objects(case, "requirements")] == ["Ours"]


def test_export_follows_the_filters(case):
    for ref in "12":
        case.add("requirements", ref=ref, text=f"Text {ref}")
    data = case.browser("viewer").get(f"{case.pages}requirements/export.csv?ref=2").getvalue()
    assert b"Text 2" in data
    assert b"Text 1" not in data


def test_the_api(case):
    def post(source, by="engineer", **form):
        url = f"{case.routes}requirements/import/"
        return case.program(by).post(url, {"file": upload_of(source), **form})

    assert post(ROWS, by="viewer").status_code == 403
    refused = post("ID,Requirement,Due\n1,One,soon\n")
    assert refused.status_code == 400
    assert "C2" in refused.text
    assert post(ROWS, dry_run="true").json()["created"] == 2
    assert post("ID,Wortlaut\n1,One\n", map="Wortlaut=text").json()["created"] == 1
    exported = case.program("viewer").get(f"{case.routes}requirements/export.json")
    assert b'"text": "One"' in exported.getvalue()


def test_a_sheet_named_like_a_method_of_a_dictionary(case):
    file = ContentFile(write_xlsx("items", ["ID", "Requirement"], [["1", "One"]]), "a.xlsx")
    assert "Header row of items" in Wizard(case, file).page.text


def test_headings_are_said_to_become_sections(case):
    page = Wizard(case, "ID,Requirement\nGeneral,\n1,One\n2,Two\n").page
    assert "1 heading becomes a section: General" in page.text
    assert "skipped" not in page.text


def test_corrections_are_remembered_for_the_same_headers(case):
    wizard = Wizard(case, "Code,Bezeichner,Junk\n1,One,x\n", "items")
    wizard.post(**{"column-0-A": "ref", "column-0-B": "name", "column-0-C": "ignore"})
    wizard.confirm()
    assert "remembered" not in Wizard(case, "ID,Name,Junk\n3,Three,x\n", "items").page.text
    wizard = Wizard(case, ContentFile(b"Code,Bezeichner,Junk\n2,Two,x\n", "next.csv"), "items")
    assert "remembered from the import of rows.csv" in wizard.page.text
    wizard.confirm()
    assert [(r["name"], r["extra"]) for r in objects(case, "items")] == [("One", {}), ("Two", {})]


def test_a_match_can_be_declined(case):
    load(case, "requirements", specification({"1": "It opens.", "2": "It is blue.", "3": "Stay."}))
    first, second = (case.get("requirements", ref).id for ref in "12")
    wizard = Wizard(case, specification({"3": "Stay.", "4": "It opens.", "5": "It is blue."}))
    assert wizard.page.text.count("data-submits checked>1 → 4") == 1
    wizard.post(**{"shown-match": ["1", "2"], "match": "1"})
    wizard.confirm()
    assert (case.get("requirements", "4").id, case.get("requirements", "2").id) == (first, second)


def test_the_worker_stages_a_large_preview(case, claim, monkeypatch):
    case.approve(claim)
    monkeypatch.setattr(views, "INLINE_PREVIEW_ROWS", 1)
    wizard = Wizard(case, ROWS)
    assert wizard.page.url == Job.objects.get().get_absolute_url()
    case.work()
    text = wizard.browser.get(wizard.page.url, follow=True).text
    assert case.url(claim) in text
    assert case.get("requirements", "1").text == "Old"
    assert "1 created, 1 updated" in wizard.post(
        confirm=text.split('name="confirm" value="')[1][:64]
    )
