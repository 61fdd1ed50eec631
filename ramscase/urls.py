from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

from apps.analyses import urls as analyses
from apps.analyses.api import Calculate
from apps.breakdown import urls as breakdown
from apps.cbc import urls as cbc
from apps.core import urls as core
from apps.core import views
from apps.core.api.projects import Projects
from apps.evidence import urls as evidence
from apps.exchange import urls as exchange
from apps.fmea import urls as fmea
from apps.gates import urls as gates
from apps.hazards import urls as hazards
from apps.jobs import urls as jobs
from apps.lifecycle import urls as lifecycle
from apps.records import urls as records
from apps.reports import urls as reports

# The generic addresses come last, since they take any name for a kind's.
_APPS = [
    core,
    jobs,
    reports,
    gates,
    lifecycle,
    fmea,
    cbc,
    hazards,
    evidence,
    analyses,
    breakdown,
    exchange,
    records,
]

urlpatterns = [
    path("", views.projects, name="projects"),
    path("healthz", views.health),
    path("accounts/", include("apps.accounts.urls")),
    path("new-project/", views.new_project, name="new-project"),
    *lifecycle.across_projects,
    path("projects/<slug:key>/", include([page for app in _APPS for page in app.pages])),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/v1/calc/<slug:method>/", Calculate.as_view()),
    path("api/v1/projects/", Projects.as_view()),
    path("api/v1/projects/<slug:key>/", include([route for app in _APPS for route in app.routes])),
]
