from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.core.visits import Visit
from apps.records.forms import RecordForm
from apps.records.tables import Table
from apps.requirements import answer_headers, targets
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.suggestions import usual_method


class RequirementForm(RecordForm):
    sections = [
        ("", ["ref", "title", "text", "origin", "kind", "attribute", "parent", "item", "related"]),
        (_("Safety integrity"), ["integrity_level", "decomposes", "independence"]),
        (_("Target, for a quantitative requirement"), targets.FIELDS),
        (
            _("Housekeeping: a change here makes no approval stale"),
            ["source", "section", "owner", "due"],
        ),
    ]


class RequirementTable(Table):
    form_class = RequirementForm
    left_out = answer_headers.ALL
    detail_template = "requirements/detail.html"
    introduction = _("What the system and the project must meet.")
    example = [
        {"ref": "1", "text": "The pump shall start within 2 s.", "origin": "Customer"},
        {
            "ref": "2",
            "text": "The pump shall have an MTBF of at least 50,000 h at 80 % confidence.",
            **{"indicator": "MTBF", "value": 50_000, "unit": "h", "confidence": 0.8},
        },
    ]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        values = vars(record)
        return {"target": targets.describe_target(values), "usual_method": usual_method(values)}


RequirementTable(REQUIREMENTS)
