from django.urls import path

from apps.records import api
from apps.records.views import finding, grid, record

pages = [
    path("search/", finding.search, name="search"),
    path("history/", finding.history, name="history"),
    path("<slug:name>/", grid.grid, name="grid"),
    path("<slug:name>/edit/", grid.edit, name="grid-edit"),
    path("<slug:name>/archive/", grid.archive, name="archive"),
    path("<slug:name>/suggest/", finding.suggest, name="suggest"),
    path("<slug:name>/new/", record.create, name="record-new"),
    path("<slug:name>/<uuid:id>/", record.detail, name="record"),
    path("<slug:name>/<uuid:id>/edit/", record.update, name="record-edit"),
    path("<slug:name>/<uuid:id>/file/<int:revision>/", record.file, name="record-file"),
    path("<slug:name>/<uuid:id>/picture/<slug:sha256>/", record.picture),
]

routes = [path("history/", api.ProjectHistory.as_view()), *api.record_routes()]
