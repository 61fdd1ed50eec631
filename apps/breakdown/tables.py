from django.utils.translation import gettext_lazy as _

from apps.breakdown.kinds import ITEMS
from apps.records.tables import Table


class ItemTable(Table):
    template = "breakdown/grid.html"
    introduction = _("The parts of the system that requirements and calculations are about.")
    example = [
        {"ref": "PUMP", "name": "Pump unit", "quantity": 1},
        {"ref": "SEAL", "name": "Shaft seal", "parent": "PUMP", "quantity": 2},
    ]


ItemTable(ITEMS)
