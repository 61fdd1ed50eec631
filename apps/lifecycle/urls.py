from django.urls import path

from apps.lifecycle import api, views

pages = [
    path("life-cycle/", views.life_cycle, name="life-cycle"),
    path("baselines/", views.baselines, name="baselines"),
    path("activities/submit/", views.submit, name="submit-activities"),
    path("activities/<uuid:id>/decide/", views.decide, name="decide-activity"),
]

routes = [
    path("life-cycle/", api.LifeCycle.as_view()),
    path("baselines/", api.Baselines.as_view()),
    path("activities/<uuid:id>/submit/", api.Submit.as_view()),
    path("activities/<uuid:id>/decide/", api.Decide.as_view()),
    path("activities/<uuid:id>/review/", api.Review.as_view()),
]

across_projects = [
    path("my-work/", views.my_work, name="my-work"),
    path("api/v1/my-work/", api.MyWork.as_view()),
]
