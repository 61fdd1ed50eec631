from django.urls import path

from apps.jobs import api, views

pages = [path("jobs/<uuid:id>/", views.job, name="job")]
routes = [path("jobs/<uuid:id>/", api.OneJob.as_view())]
