"""The whole log at a glance: the matrix before and after measures, or the tally by level."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.core.access import READERS
from apps.core.visits import Visit, project_view
from apps.hazards import queries
from apps.hazards.kinds import HAZARDS
from apps.hazards.pictures import matrix_svg
from apps.hazards.ratings import definition_of
from ramscase.methods.schemes import MATRIX, TITLES


def _address(when: str, cell: str) -> str:
    return f"?{urlencode({'when': when, 'cell': cell})}#hazards"


@project_view(get=READERS)
def risk(request: HttpRequest, visit: Visit) -> HttpResponse:
    definition, cell = definition_of(visit.project), request.GET.get("cell", "")
    context: dict[str, Any] = {"scheme": TITLES[definition["type"]], "matrices": []}
    chosen, heading = [], ""
    if definition["type"] == MATRIX:
        for when, hazards in queries.placed(visit.project).items():
            values = queries.matrix_values(definition, when, hazards, partial(_address, when))
            context["matrices"].append(values | {"svg": mark_safe(matrix_svg(values))})
            titles = {c["key"]: c["title"] for row in values["rows"] for c in row["cells"]}
            titles[queries.UNRATED] = _("Unrated")
            if when == request.GET.get("when") and cell in titles:
                chosen, heading = hazards[cell], f"{values['title']} · {titles[cell]}"
    else:
        live = list(HAZARDS.live(visit.project))
        context["tally"] = tally = queries.level_tally(definition, live)
        context["total"] = len(live)
        chosen = [hazard for hazard in live if queries.level_of(hazard) == cell]
        heading = next((line["label"] for line in tally if line["key"] == cell), "")
    context |= {
        "heading": heading,
        "page": Paginator(chosen, 100).get_page(request.GET.get("page")),
    }
    return render(request, "hazards/risk.html", context)
