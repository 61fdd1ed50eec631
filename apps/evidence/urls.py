from django.urls import path

from apps.evidence import api
from apps.evidence.views import linking, review

pages = [
    path("review/", review.queue, name="queue"),
    path("review/ticked/", review.review_ticked, name="review-ticked"),
    path("review/decide/", review.decide, name="decide"),
    path("claims/submit/", review.submit, name="submit"),
    path("claims/<uuid:id>/comment/", review.comment, name="comment"),
    path("claims/<uuid:id>/link/", linking.link, name="link-evidence"),
    path("claims/<uuid:id>/add-evidence/", linking.add_evidence, name="add-evidence"),
    path("claims/<uuid:id>/add-calculation/", linking.add_calculation, name="add-calculation"),
]

routes = [
    path("claims/decide/", api.DecideSeveral.as_view()),
    path("claims/<uuid:id>/submit/", api.Submit.as_view()),
    path("claims/<uuid:id>/decide/", api.Decide.as_view()),
    path("claims/<uuid:id>/review/", api.Review.as_view()),
    path("claims/<uuid:id>/comments/", api.Comments.as_view()),
]
