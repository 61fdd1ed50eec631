import pytest

from apps.core.access import OPERATOR
from apps.core.errors import Refused
from apps.core.kinds import KINDS
from apps.core.models import Project
from apps.core.services import PROJECT_TEMPLATES, create_project
from apps.hazards.ratings import definition_of
from apps.lifecycle.queries import outline_of, usual_outline
from apps.lifecycle.services.adopting import adopt
from apps.phases.queries import current_phase
from tests.lifecycle.support import hazard
from tests.support.installation import Installation

# Phases, and whether there is a plan.
EXPECTED = {
    "vehicle-manufacturer": (12, True),
    "component-supplier": (6, True),
    "signalling-supplier": (12, True),
    "road-vehicle": (9, True),
    "en-50126": (12, False),
    "en-60300": (6, False),
    "iso-26262": (9, False),
}


@pytest.mark.parametrize("name", PROJECT_TEMPLATES)
def test_each_template_starts_a_project(db, name):
    project = create_project(OPERATOR, "NEW", template=name)
    phases, plan = KINDS["phases"].live(project), KINDS["activities"].live(project)
    assert (phases.count(), plan.exists()) == EXPECTED[name]
    assert current_phase(project).ref == "1"
    assert sorted(c.key for c in outline_of(project)) == sorted(c.key for c in usual_outline())
    assert (outline_of(project) != usual_outline()) == plan.exists()
    assert definition_of(project)["type"] == ("iso26262" if name == "road-vehicle" else "matrix")


def test_an_unknown_template_creates_nothing_and_names_the_choices(case):
    answer = case.program("manager").post("/api/v1/projects/", {"key": "NEW", "template": "ship"})
    assert "road-vehicle" in answer.json()["errors"]["template"][0]
    assert not Project.objects.filter(key="NEW").exists()


def test_a_template_is_adopted_once_and_only_over_its_own_phases(case):
    manager = case.actor("manager")
    adopt(case.project, manager, "en-50126")
    with pytest.raises(Refused, match="other phases"):
        adopt(case.project, manager, "road-vehicle")
    adopt(case.project, manager, "signalling-supplier")
    assert KINDS["phases"].of(case.project).count() == 12
    with pytest.raises(Refused, match="already has a template"):
        adopt(case.project, manager, "vehicle-manufacturer")


def test_archived_phases_make_way(case):
    case.edit(case.add("phases", ref="1", title="Mine", criteria=["hazards"]), archived=True)
    adopt(case.project, case.actor("manager"), "en-60300")
    assert (current_phase(case.project).title, current_phase(case.project).criteria) == (
        "Concept",
        [],
    )


def test_a_scheme_in_use_is_kept(case):
    hazard(case)
    answer = case.program("manager").post(case.routes + "life-cycle/", {"template": "road-vehicle"})
    assert "not changed" in answer.json()["warnings"][0]
    assert definition_of(case.project)["type"] == "matrix"


def test_the_commands(tmp_path):
    installation = Installation(tmp_path)
    installation.run("project", "create", "LAMP", "--template", "road-vehicle")
    assert "Offer" in installation.run("baseline", "create", "Offer", "--project", "LAMP").stdout
    assert "1  Activities due" in installation.run("status", "--project", "LAMP").stdout
