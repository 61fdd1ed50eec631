"""Hazards taken to each state through the product's own services."""

from apps.hazards.assessment import assess
from apps.hazards.ratings import definition_of, scheme_of_project
from apps.hazards.services import closing, specifying
from apps.hazards.services.calibrating import calibrate
from ramscase.methods.schemes import usual_definition
from tests.support.case import PASSWORD, fresh

# Negligible, intolerable and (after measures) tolerable on the usual matrix.
SLIGHT = {"frequency": "remote", "severity": "insignificant"}
GRAVE = {"frequency": "probable", "severity": "critical"}
REDUCED = {"residual_frequency": "improbable", "residual_severity": "critical"}


def save_scheme(case, definition, reopen=(), by="engineer"):
    seen = scheme_of_project(case.project).revision
    return calibrate(case.project, case.actor(by), definition, seen, [one.id for one in reopen])


def use(case, type):
    save_scheme(case, usual_definition(type))


def with_cells(case, cells):
    definition = definition_of(case.project)
    return definition | {"cells": definition["cells"] | cells}


def hazard(case, **values):
    return case.add("hazards", **{"title": "The door opens."} | values)


def specify(case, measure):
    (made,) = specifying.make_requirements(case.project, case.actor("engineer"), [measure.id])
    return fresh(made.record)


def prove(case, requirement, **evidence):
    claim = case.claim(requirement=requirement, evidence=[case.document(**evidence)])
    case.approve(claim)
    return claim


def controlled(case, ratings=None, **evidence):
    """A hazard that can be closed, its one measure and that measure's claim."""
    measure = case.add("measures", title="A second lock", effect="prevents")
    values = ratings or GRAVE | REDUCED | {"justification": "A third is not practicable."}
    made = hazard(case, measures=[measure], **values)
    claim = prove(case, specify(case, measure), **evidence)
    return fresh(made), fresh(measure), claim


def grounds(record):
    return [ground.code for ground in assess([record.id])[record.id].grounds]


def submit(case, record):
    return closing.submit(case.project, case.actor("engineer"), [record.id])


def decide(case, record, by=None, act="approve", password=PASSWORD, basis=None):
    now = fresh(record)
    seen = {record.id: basis or now.basis}
    closing.decide(case.project, case.actor(by or now.decider), seen, act, "Read.", password)


def close(case, record):
    submit(case, record)
    decide(case, record)
    assert fresh(record).state == "closed"
    return fresh(record)


def agree(case, subject, terms=None, **given):
    given = {"given_by": "Operator", "given_on": "2024-05-30", "reference": "Letter 12"} | given
    terms = terms or closing.terms_of(subject)
    return closing.record_agreement(case.actor("engineer"), subject, terms, given)
