from django.urls import path

from apps.analyses import api, views

pages = [path("analyses/<uuid:id>/compute/", views.compute_again, name="compute-again")]
routes = [path("analyses/<uuid:id>/compute/", api.ComputeAgain.as_view())]
