from django.urls import path

from apps.exchange import api, views

pages = [
    path("imports/<uuid:id>/", views.preview, name="import-preview"),
    path("<slug:name>/import/", views.upload, name="import"),
    path("<slug:name>/example/", views.example, name="example"),
    path("<slug:name>/export.<slug:format>", views.download, name="export"),
]

routes = [
    path("<slug:name>/import/", api.Import.as_view()),
    path("<slug:name>/export.<slug:suffix>", api.Export.as_view()),
]
