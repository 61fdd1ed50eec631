from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from apps.core.access import READERS
from apps.core.visits import Visit, project_view
from apps.reports.traceability.exporting import exported
from apps.reports.traceability.matrix import Matrix
from apps.reports.traceability.tracing import Orphan

ROWS_PER_PAGE = 100


@project_view(get=READERS)
def page(request: HttpRequest, visit: Visit) -> HttpResponse:
    matrix = Matrix(visit.project, request.GET)
    page = Paginator(matrix.traces, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "matrix": matrix,
        "page": page,
        "rows": matrix.rows(list(page)),
        "orphans": [(kind, label, matrix.counts[kind]) for kind, label in Orphan.choices],
    }
    return render(request, "reports/traceability.html", context)


@project_view(get=READERS)
def download(request: HttpRequest, visit: Visit, format: str) -> HttpResponseBase:
    return exported(visit.project, format, request.GET)
