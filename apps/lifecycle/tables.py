from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.visits import Visit
from apps.lifecycle.assessment import assess
from apps.lifecycle.kinds import ACTIVITIES, RESPONSIBILITIES
from apps.lifecycle.services.validating import own_work
from apps.records.facts import facts_of
from apps.records.forms import RecordForm
from apps.records.tables import Action, Table
from apps.reviews.independence import dependence
from apps.reviews.models import Act, State
from apps.reviews.queries import conversation, shifts_since
from apps.reviews.services import DECIDABLE, SUBMITTABLE
from apps.reviews.standing import latest_decisions


class ActivityForm(RecordForm):
    sections = [
        ("", ["title", "phase", "deliverable", "document", "done"]),
        (_("Housekeeping: a change here makes no validation stale"), ["ref", "owner", "due"]),
    ]


class Plan(Table):
    template = "lifecycle/grid.html"
    detail_template = "lifecycle/activity.html"
    form_class = ActivityForm
    introduction = _("Who does what by when. An assessor validates each activity on its document.")
    example = [{"ref": "ACT-001", "title": "Plan the safety work", "deliverable": "Safety plan"}]

    def actions(self, visit: Visit) -> list[Action]:
        address = reverse("submit-activities", args=[visit.project.key])
        submit = [Action(_("Submit"), address, ACTIVITIES)] if visit.can_edit else []
        return [*submit, *super().actions(visit)]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        # The page shows the very revision whose basis it carries.
        one = assess([record.id])[record.id]
        record, document = one.record, one.graph.one(one.record, "document")
        signed = latest_decisions([record.id], [Act.APPROVE]).get(record.id)
        decidable = visit.can_decide and one.state in DECIDABLE[Act.RETURN]
        barred = decidable and (own_work(visit.actor, record) or dependence(visit.actor, one))
        return {
            "record": record,
            "facts": facts_of(visit.project, record, ("basis", "state")),
            "standing": one,
            "document": document,
            "document_facts": facts_of(visit.project, document, ("file",)) if document else [],
            "shifts": shifts_since(signed, one.graph, record) if signed else [],
            "conversation": conversation(record),
            "may_submit": one.state in SUBMITTABLE,
            "may_decide": decidable and not barred,
            "may_approve": one.state in DECIDABLE[Act.APPROVE] and not one.grounds,
            "withdrawing": one.state == State.APPROVED,
            "barred": barred,
        }


class Roles(Table):
    template = "lifecycle/grid.html"
    introduction = _("Who answers for what in the plan. It gives nobody a right in ramscase.")
    example = [{"ref": "ROLE-001", "title": "Safety manager", "duties": "Keeps the hazard log."}]


Plan(ACTIVITIES, title=_("Plan"))
Roles(RESPONSIBILITIES, title=_("Roles and responsibilities"))
