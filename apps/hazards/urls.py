from django.urls import path

from apps.hazards.api import review as review_api
from apps.hazards.api import safety as api
from apps.hazards.kinds import CONDITIONS, HAZARDS
from apps.hazards.views import agreements, measures, review, risk, scheme

pages = [
    path("risk-scheme/", scheme.scheme, name="risk-scheme"),
    path("risk/", risk.risk, name="risk"),
    path("acceptance/", review.acceptance, name="acceptance"),
    path("acceptance/decide/", review.decide, name="hazard-decide"),
    path("hazards/submit/", review.submit, name="hazard-submit"),
    path("hazards/<uuid:id>/comment/", review.comment, name="hazard-comment"),
    path("hazards/<uuid:id>/add-measure/", measures.add, name="measure-add"),
    path("hazards/<uuid:id>/link/", measures.link, name="measure-link"),
    path("measures/specify/", measures.specify, name="measure-specify"),
    path("requirements/<uuid:id>/decompose/", measures.decompose, name="decompose"),
    path("hazards/<uuid:id>/agree/", agreements.agree, {"kind": HAZARDS}),
    path("conditions/<uuid:id>/agree/", agreements.agree, {"kind": CONDITIONS}),
    path("agreements/<uuid:id>/withdraw/", agreements.withdraw, name="agreement-withdraw"),
    path("agreements/<uuid:id>/file/", agreements.document, name="agreement-file"),
]

routes = [
    path("risk-scheme/", api.RiskScheme.as_view()),
    path("risk/", api.RiskPicture.as_view()),
    path("acceptance/", review_api.Acceptance.as_view()),
    path("hazards/<uuid:id>/submit/", review_api.Submit.as_view()),
    path("hazards/<uuid:id>/decide/", review_api.Decide.as_view()),
    path("hazards/<uuid:id>/review/", review_api.Review.as_view()),
    path("hazards/<uuid:id>/comments/", review_api.Comments.as_view()),
    path("hazards/<uuid:id>/bow-tie/", api.BowTie.as_view()),
    path("measures/specify/", api.Specify.as_view()),
    path("requirements/<uuid:id>/decompose/", api.Decompose.as_view()),
    path("hazards/<uuid:id>/agreements/", review_api.HazardAgreements.as_view()),
    path("conditions/<uuid:id>/agreements/", review_api.ConditionAgreements.as_view()),
    path("agreements/<uuid:id>/withdraw/", review_api.Withdraw.as_view()),
    path("agreements/<uuid:id>/file/", review_api.AgreementFile.as_view()),
]
