from django.urls import path

from apps.breakdown import api, views

pages = [path("breakdown/", views.tree, name="breakdown")]
routes = [path("breakdown/", api.Tree.as_view())]
