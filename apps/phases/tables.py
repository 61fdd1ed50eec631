from django.utils.translation import gettext_lazy as _

from apps.phases.kinds import PHASES
from apps.records.tables import Table


class Phases(Table):
    template = "lifecycle/grid.html"
    detail_template = "lifecycle/phase.html"
    introduction = _("Phases follow each other in the order of their IDs. Each ends in a gate.")
    example = [{"ref": "1", "title": "Design"}, {"ref": "2", "title": "Trial"}]


Phases(PHASES)
