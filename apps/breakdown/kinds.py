from typing import Any

from django.utils.translation import gettext as _

from apps.breakdown.models import Item
from apps.core import headers
from apps.core.canonical import Values
from apps.core.fields import Link, Number, Prose, Ref, Text
from apps.core.kinds import Kind


def _check(values: Values) -> dict[str, Any]:
    if values["quantity"] is None:
        values["quantity"] = 1
    return {"quantity": _("This must be at least 1.")} if values["quantity"] < 1 else {}


ITEMS = Kind(
    name="items",
    model=Item,
    prefix="I-",
    summary=("name",),
    check=_check,
    fields=[
        Ref("ref", width=9, headers=("Item ID", *headers.REF, "Code", "Kód")),
        Text("name", required=True, width=20, headers=(*headers.TITLE, "Item", "Prvek", "Bauteil")),
        Text("code", width=6, headers=("Kód", "Kennzeichen", "EN 15380")),
        Link("parent", to="items", width=9, headers=("Part of", *headers.PARENT)),
        Number("quantity", whole=True, width=7, headers=("Qty", "Počet", "Množství", "Anzahl")),
        Prose("description", width=28, headers=headers.DESCRIPTION),
    ],
)
