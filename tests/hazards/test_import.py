import pytest

from apps.hazards.ratings import definition_of
from tests.exchange.files import OUTSIDE, SAMPLES, counts, export, load, objects, refusal, upload_of
from tests.hazards.support import (
    GRAVE,
    REDUCED,
    SLIGHT,
    hazard,
    use,
)
from tests.support.case import Case

BUS = SAMPLES / "bus-door-hazards-cs.csv"


def real(name):
    path = OUTSIDE / "hazard-logs" / name
    if not path.exists():
        pytest.skip(f"shared/outside/hazard-logs/{name} is absent")
    return path


def column(case, name, table="hazards"):
    return [one[name] for one in objects(case, table)]


def test_the_czech_sheet_brings_its_scheme(case):
    assert counts(load(case, "hazards", BUS, dry_run=True)) == (7, 0, 0)
    assert definition_of(case.project)["type"] == "matrix"
    assert (
        load(case, "hazards", BUS)
        .warnings[0]
        .startswith("The project takes the risk scheme “ASAM”")
    )
    assert column(case, "index") == [99, 17, 59, 46, 99, 13, 59]
    assert column(case, "integrity_level") == ["C", "QM", "B", "B", "C", "QM", "B"]
    assert column(case, "causes")[1] == "Námraza, vada pohonu"
    assert counts(load(case, "hazards", BUS)) == (0, 0, 7)


def test_the_page_asks_about_the_scheme(case):
    browser = case.browser("engineer")
    address = browser.post(case.pages + "hazards/import/", {"file": upload_of(BUS)}).url
    assert "The file suggests the risk scheme “ASAM”" in browser.get(address).text
    assert (
        "takes the risk" not in browser.post(address, {"adopt": "no", "sheet": 0}, follow=True).text
    )


def test_a_project_with_ratings_keeps_its_scheme(case):
    hazard(case, **SLIGHT)
    sheet = "ID,Hazard,Severity,Exposure,Controllability\n1,Glare,S3,E4,C3"
    assert "“S3” is not one of: Insignificant" in refusal(case, "hazards", sheet)[0]


def test_a_real_hara(case):
    plan = load(case, "hazards", real("hara-lane-assistance.xlsx"))
    assert (column(case, "integrity_level"), len(plan.warnings)) == (["C", "B", "QM", "B"], 1)


def test_a_real_log_without_ratings(case):
    load(case, "hazards", real("nhs-gpconnect.xlsx"))
    assert (len(column(case, "ref")), set(column(case, "risk_class"))) == (53, {""})
    assert "61" in column(case, "ref")
    for source in (real("nhs-gpconnect.xlsx"), export(case, "hazards", "xlsx")):
        assert counts(load(case, "hazards", source)) == (0, 0, 53)


def test_the_sheets_own_level_is_checked_and_never_taken(case):
    rows = ["H1,a,2,4,1,B", "H2,b,1,1,1,0", "H3,c,3,4,3,0", "H4,d,,,,D", "H5,e,3,4,3,ASIL D"]
    _, *warnings = load(case, "hazards", "\n".join(["ID,Hazard,S,E,C,ASIL", *rows])).warnings
    assert [warning.partition("cell ")[2] for warning in warnings] == [
        "F2: H1: the sheet says B, but its ratings give A.",
        "F4: H3: the sheet says 0, but its ratings give D.",
        "F5: H4 has no ratings for “D”; it is kept as your “ASIL”.",
    ]
    assert column(case, "integrity_level") == ["A", "QM", "D", "", "D"]
    assert column(case, "extra")[3] == {"ASIL": "D"}


def test_the_sheets_own_class_is_checked(case):
    sheet = (
        "ID,Hazard,Frequency,Severity,Risk\n1,a,frequent,critical,Tolerable\n2,b,remote,marginal,T"
    )
    (warning,) = load(case, "hazards", sheet).warnings
    assert "says Tolerable, but its ratings give Intolerable" in warning


@pytest.mark.parametrize("rating", ["S4", "S2 - S3", "2.5"])
def test_a_rating_outside_its_scale(case, rating):
    (problem,) = refusal(case, "hazards", f"ID,Hazard,S,E,C\nH1,Glare,{rating},E1,C1")
    assert problem.endswith(f"cell C2 (Severity): “{rating}” is not one of: S0; S1; S2; S3.")
    assert definition_of(case.project)["type"] == "matrix"


def test_measures_come_as_text_or_with_their_hazards(case):
    sheet = 'ID,Hazard,Measures\nH1,a,"- A lock\n- A sensor"\nH2,b,A lock; A sign\nH3,c,-'
    load(case, "hazards", sheet)
    assert column(case, "title", "measures") == ["A lock", "A sensor", "A sign"]
    assert counts(load(case, "hazards", sheet)) == (0, 0, 3)
    load(case, "measures", 'ID,Measure,Hazard\nX,A fence,"H2, H3"')
    assert column(case, "measures") == [["M-001", "M-002"], ["M-001", "M-003", "X"], ["X"]]
    assert "cell C2" in refusal(case, "measures", "ID,Measure,Hazard\nY,A wall,H9")[0]


@pytest.mark.parametrize(
    ("type", "format", "ratings"),
    [
        ("matrix", "xlsx", GRAVE | REDUCED),
        (
            "asam",
            "csv",
            {"people": 5, "severity": 9, "frequency": 1.7, "exposure": 1, "avoidance": 1},
        ),
        ("iso26262", "csv", {"severity": "S3", "exposure": "E2", "controllability": "C3"}),
        ("risk-graph", "xlsx", {"severity": 2, "exposure": 1, "avoidance": 1, "frequency": 2}),
    ],
)
def test_exports_come_back_unchanged(case, type, format, ratings):
    use(case, type)
    measure = case.add("measures", title="A lock", type="technical")
    one = hazard(
        case, measures=[measure], principles="Code of practice; Reference system", **ratings
    )
    case.edit(one, tolerable_rate=1e-9, extra={"ASIL": "old"})
    case.add("conditions", title="Test it.", hazard=one)
    other = Case("OTHER")
    for table in ("hazards", "measures", "conditions"):
        plan = load(case, table, export(case, table, format))
        assert (counts(plan), plan.warnings) == ((0, 0, 1), [])
        load(other, table, export(case, table, format))
        assert objects(other, table) == objects(case, table)
