from django.urls import path

from apps.gates import api, views

pages = [path("phases/<uuid:id>/gate/", views.gate, name="gate")]
routes = [path("phases/<uuid:id>/gate/", api.PhaseGate.as_view())]
