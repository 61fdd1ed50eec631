from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.breakdown.kinds import ITEMS
from apps.breakdown.tree import tree_of
from apps.core.access import READERS
from apps.core.visits import Visit, project_view


@project_view(get=READERS)
def tree(request: HttpRequest, visit: Visit) -> HttpResponse:
    """Its edits are posted to the items' own forms."""
    return render(request, "breakdown/tree.html", {"nodes": tree_of(ITEMS.of(visit.project))})
