"""Whether an activity can be validated, and if not, why."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.graph import Graph
from apps.evidence.models import Status
from apps.evidence.usability import usability
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.models import Activity
from apps.reviews.standing import Ground, Standing, latest_decisions


@dataclass
class Assessment(Standing):
    graph: Graph


def assess(
    ids: Collection[UUID], together: Collection[UUID] = (), today: date | None = None
) -> dict[UUID, Assessment]:
    """No activity rests on another, so it does not matter which are decided together."""
    graph, decisions = Graph(ACTIVITIES, ids), latest_decisions(ids)
    today = today or timezone.localdate()
    return {
        one.id: Assessment(
            one, graph.basis(one), list(_grounds(one, graph, today)), decisions.get(one.id), graph
        )
        for one in map(graph.records.__getitem__, ids)
    }


def _grounds(activity: Activity, graph: Graph, today: date) -> Iterator[Ground]:
    if activity.archived:
        yield Ground("archived", _("The activity is archived."))
    if not activity.done:
        yield Ground("not-done", _("It has no date on which it was done."))
    document = graph.one(activity, "document")
    if document is None:
        yield Ground("no-document", _("It has no document."))
    elif (status := usability(document, graph, today)) != Status.USABLE:
        names = {"ref": document.ref, "status": str(status.label).lower()}
        yield Ground(status.value, _("Its document %(ref)s cannot be used: %(status)s.") % names)
