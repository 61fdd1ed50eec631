from django.urls import path

from apps.fmea import api, views

pages = [
    path("fmeca/", views.results, name="fmeca"),
    path("fmea-scales/", views.edit_scales, name="fmea-scales"),
]
routes = [path("fmeca/", api.Results.as_view()), path("fmea-scales/", api.Scales.as_view())]
