"""Steps of a project's life, through the product's own services."""

from apps.gates import services as gates
from apps.gates.queries import gate_of
from apps.hazards.services import closing
from apps.lifecycle.services import validating
from apps.reports.status import status_of
from tests.support.case import PASSWORD, fresh, in_days


def three_phases(case, *counted_from_the_third):
    """In a case that has something to show."""
    case.approve(case.claim())
    return [
        case.add("phases", ref="1", title="Concept"),
        case.add("phases", ref="2", title="Design"),
        case.add("phases", ref="10", title="Trial", criteria=list(counted_from_the_third)),
    ]


def gaps(case):
    status = status_of(case.project).as_json()
    return {key: n for key, n in status["gaps"].items() if n}, status["not_yet_due"]


def sign(case, phase, decision="pass", by="assessor", **given):
    usual = {"basis": gate_of(case.project, phase).basis, "password": PASSWORD}
    return gates.decide(case.project, case.actor(by), phase, decision=decision, **usual | given)


def finish(case, activity, **document):
    return case.edit(activity, done=in_days(0), document=case.document(**document))


def review(case, record, act="approve", by="assessor"):
    services = closing if hasattr(record, "risk_class") else validating
    services.submit(case.project, case.actor("engineer"), [record.id])
    seen = {record.id: fresh(record).basis}
    services.decide(case.project, case.actor(by), seen, act, "Read.", PASSWORD)
    return fresh(record)


def hazard(case, frequency="incredible", **values):
    return case.add(
        "hazards", title="It opens.", frequency=frequency, severity="critical", **values
    )
