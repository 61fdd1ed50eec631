from django.urls import path

from apps.cbc import api
from apps.cbc.views import answers, returns, rounds

_ROUND = "rounds/<uuid:id>/"
_LINE = f"{_ROUND}lines/<uuid:line>/"

pages = [
    path("cbc/confirm/", answers.confirm, name="confirm-answers"),
    path("cbc/as-evidence/", answers.use_as_evidence, name="acceptance-as-evidence"),
    path("compliance/reuse/", answers.reuse, name="reuse-answers"),
    path("compliance/workbook/", rounds.team_workbook, name="matrix-workbook"),
    path("compliance/workbook/<uuid:source>/", rounds.team_workbook, name="answered-workbook"),
    path("rounds/", rounds.rounds, name="rounds"),
    path(_ROUND, rounds.round, name="round"),
    path(f"{_ROUND}workbook/", rounds.round_workbook, name="round-workbook"),
    path(f"{_ROUND}workbook/<uuid:source>/", rounds.team_workbook, name="answered-workbook"),
    path(f"{_ROUND}return/", returns.record, name="record-return"),
    path(f"{_LINE}file/", rounds.returned_file, name="returned-file"),
    path(f"{_LINE}picture/<slug:sha256>/", rounds.picture),
]

routes = [
    path("cbc/matrix/", api.Matrix.as_view()),
    path("cbc/offers/", api.Offers.as_view()),
    path("cbc/<uuid:id>/confirm/", api.Confirm.as_view()),
    path("cbc/<uuid:id>/as-evidence/", api.UseAsEvidence.as_view()),
    path("rounds/", api.Rounds.as_view()),
    path(f"{_ROUND}lines/", api.Lines.as_view()),
    path(f"{_ROUND}respond/", api.Respond.as_view()),
    path(f"{_ROUND}workbook/", api.RoundWorkbook.as_view()),
]
