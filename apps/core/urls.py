from django.urls import path

from apps.core import views
from apps.core.api import projects

pages = [
    path("settings/", views.project_settings, name="project-settings"),
    path("members/", views.members, name="members"),
    path("members/suggest/", views.suggest_accounts, name="suggest-accounts"),
]

routes = [
    path("", projects.OneProject.as_view()),
    path("members/", projects.Members.as_view()),
]
