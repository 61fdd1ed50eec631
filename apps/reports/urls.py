from django.urls import path

from apps.reports import api, views
from apps.reports.traceability import api as traceability_api
from apps.reports.traceability import views as traceability

pages = [
    path("", views.overview, name="overview"),
    path("reports/", views.reports, name="reports"),
    path("reports/<uuid:id>/file/", views.download, name="report-file"),
    path("reports/<uuid:id>/share/", views.share, name="share-report"),
    path("traceability/", traceability.page, name="traceability"),
    path("traceability/export.<slug:format>", traceability.download, name="traceability-export"),
]

routes = [
    path("status/", api.ProjectStatus.as_view()),
    path("reports/", api.Reports.as_view()),
    path("reports/<uuid:id>/", api.OneReport.as_view()),
    path("reports/<uuid:id>/file/", api.ReportFile.as_view()),
    path("traceability/", traceability_api.Traceability.as_view()),
    path("traceability/export.<slug:suffix>", traceability_api.TraceabilityExport.as_view()),
]
