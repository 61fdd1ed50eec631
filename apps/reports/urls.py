from django.urls import path

from apps.reports import api, views

pages = [
    path("", views.overview, name="overview"),
    path("reports/", views.reports, name="reports"),
    path("reports/<uuid:id>/file/", views.download, name="report-file"),
    path("reports/<uuid:id>/share/", views.share, name="share-report"),
]

routes = [
    path("status/", api.ProjectStatus.as_view()),
    path("reports/", api.Reports.as_view()),
    path("reports/<uuid:id>/", api.OneReport.as_view()),
    path("reports/<uuid:id>/file/", api.ReportFile.as_view()),
]
