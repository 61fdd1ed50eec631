"""Who may use each address. An address or method that is missing here fails test_every_url."""

from apps.core.kinds import listed_kinds

MANAGER, ASSESSOR = {"manager"}, {"assessor"}
EDITORS = {"manager", "engineer"}
TEAM = EDITORS | ASSESSOR
READERS = TEAM | {"viewer"}
MEMBERS = READERS | {"customer"}

# Under /projects/KEY/.
PAGES = {
    "": {"GET": MEMBERS},
    "settings/": {"GET": MANAGER, "POST": MANAGER},
    "members/": {"GET": READERS, "POST": MANAGER},
    "members/suggest/": {"GET": MANAGER},
    "jobs/<id>/": {"GET": READERS},
    "reports/": {"GET": MEMBERS, "POST": TEAM},
    "reports/<id>/file/": {"GET": MEMBERS},
    "reports/<id>/share/": {"POST": MANAGER},
    "review/": {"GET": READERS},
    "review/ticked/": {"POST": ASSESSOR},
    "review/decide/": {"POST": ASSESSOR},
    "claims/submit/": {"POST": EDITORS},
    "claims/<id>/comment/": {"POST": TEAM},
    "claims/<id>/link/": {"POST": EDITORS},
    "claims/<id>/add-evidence/": {"GET": EDITORS, "POST": EDITORS},
    "claims/<id>/add-calculation/": {"GET": EDITORS, "POST": EDITORS},
    "analyses/<id>/compute/": {"POST": EDITORS},
    "imports/<id>/": {"GET": EDITORS, "POST": EDITORS},
    "breakdown/": {"GET": READERS},
    "life-cycle/": {"GET": READERS, "POST": MANAGER},
    "baselines/": {"GET": READERS, "POST": TEAM},
    "activities/submit/": {"POST": EDITORS},
    "activities/<id>/decide/": {"POST": ASSESSOR},
    "phases/<id>/gate/": {"GET": READERS, "POST": ASSESSOR},
    "fmeca/": {"GET": READERS},
    "fmea-scales/": {"GET": READERS, "POST": EDITORS},
    "risk-scheme/": {"GET": READERS, "POST": EDITORS},
    "risk/": {"GET": READERS},
    "acceptance/": {"GET": MEMBERS},
    "acceptance/decide/": {"POST": ASSESSOR | {"customer"}},
    "hazards/submit/": {"POST": EDITORS},
    "hazards/<id>/comment/": {"POST": TEAM},
    "hazards/<id>/add-measure/": {"GET": EDITORS, "POST": EDITORS},
    "hazards/<id>/link/": {"POST": EDITORS},
    "hazards/<id>/agree/": {"GET": EDITORS, "POST": EDITORS},
    "conditions/<id>/agree/": {"GET": EDITORS, "POST": EDITORS},
    "agreements/<id>/withdraw/": {"POST": EDITORS},
    "agreements/<id>/file/": {"GET": READERS},
    "measures/specify/": {"POST": EDITORS},
    "requirements/<id>/decompose/": {"GET": EDITORS, "POST": EDITORS},
    "search/": {"GET": READERS},
    "history/": {"GET": READERS, "POST": TEAM},
    "<name>/": {"GET": READERS},
    "<name>/import/": {"GET": EDITORS, "POST": EDITORS},
    "<name>/example/": {"GET": EDITORS},
    "<name>/export.<format>": {"GET": READERS},
    "<name>/edit/": {"POST": EDITORS},
    "<name>/archive/": {"POST": EDITORS},
    "<name>/suggest/": {"GET": READERS},
    "<name>/new/": {"GET": EDITORS, "POST": EDITORS},
    "<name>/<id>/": {"GET": READERS},
    "<name>/<id>/edit/": {"GET": EDITORS, "POST": EDITORS},
    "<name>/<id>/file/<revision>/": {"GET": READERS},
}

# Under /api/v1/projects/KEY/.
ROUTES = {
    "": {"GET": MEMBERS, "PATCH": MANAGER},
    "members/": {"GET": READERS, "POST": MANAGER},
    "jobs/<id>/": {"GET": READERS},
    "breakdown/": {"GET": READERS},
    "life-cycle/": {"GET": READERS, "POST": MANAGER},
    "baselines/": {"GET": READERS, "POST": TEAM},
    "activities/<id>/submit/": {"POST": EDITORS},
    "activities/<id>/decide/": {"POST": ASSESSOR},
    "activities/<id>/review/": {"GET": READERS},
    "phases/<id>/gate/": {"GET": READERS, "POST": ASSESSOR},
    "fmeca/": {"GET": READERS},
    "fmea-scales/": {"GET": READERS, "PATCH": EDITORS},
    "status/": {"GET": READERS},
    "history/": {"GET": READERS},
    "reports/": {"GET": MEMBERS, "POST": TEAM},
    "reports/<id>/": {"GET": MEMBERS, "PATCH": MANAGER},
    "reports/<id>/file/": {"GET": MEMBERS},
    "claims/decide/": {"POST": ASSESSOR},
    "claims/<id>/submit/": {"POST": EDITORS},
    "claims/<id>/decide/": {"POST": ASSESSOR},
    "claims/<id>/review/": {"GET": READERS},
    "claims/<id>/comments/": {"GET": READERS, "POST": TEAM},
    "analyses/<id>/compute/": {"POST": EDITORS},
    "evidence/<id>/file/": {"GET": READERS, "POST": EDITORS},
    "risk-scheme/": {"GET": READERS, "PATCH": EDITORS},
    "risk/": {"GET": READERS},
    "acceptance/": {"GET": MEMBERS},
    "hazards/<id>/submit/": {"POST": EDITORS},
    "hazards/<id>/decide/": {"POST": ASSESSOR | {"customer"}},
    "hazards/<id>/review/": {"GET": READERS},
    "hazards/<id>/comments/": {"GET": READERS, "POST": TEAM},
    "hazards/<id>/bow-tie/": {"GET": READERS},
    "hazards/<id>/agreements/": {"GET": READERS, "POST": EDITORS},
    "conditions/<id>/agreements/": {"GET": READERS, "POST": EDITORS},
    "agreements/<id>/withdraw/": {"POST": EDITORS},
    "agreements/<id>/file/": {"GET": READERS},
    "measures/specify/": {"POST": EDITORS},
    "requirements/<id>/decompose/": {"POST": EDITORS},
    "<name>/import/": {"POST": EDITORS},
    "<name>/export.<suffix>": {"GET": READERS},
}
for kind in listed_kinds():
    ROUTES[f"{kind.name}/"] = {"GET": READERS, "POST": EDITORS}
    ROUTES[f"{kind.name}/<id>/"] = {"GET": READERS, "PATCH": EDITORS}
    ROUTES[f"{kind.name}/<id>/history/"] = {"GET": READERS}

IN_PROJECT = {
    **{f"projects/<key>/{page}": roles for page, roles in PAGES.items()},
    **{f"api/v1/projects/<key>/{route}": roles for route, roles in ROUTES.items()},
}
PUBLIC = {"healthz", "accounts/login/", "api/v1/schema/"}
SIGNED_IN = {
    *("my-work/", "api/v1/my-work/"),
    *("", "accounts/", "accounts/logout/", "new-project/"),
    *("api/v1/calc/<method>/", "api/v1/projects/"),
}
