from typing import Any

from django.utils.translation import gettext as _

from apps.core.fields import Structure, Text

_HEADER = Text("header", max_length=1000)
_CELL = Text("cell")


class OwnColumns(Structure):
    """The user's own columns: text by header."""

    def parse(self, raw: Any) -> dict[str, str]:
        cells = {}
        for header, value in super().parse(raw).items():
            if not (name := _HEADER.clean(header)):
                raise ValueError(_("A column needs a header."))
            if text := _CELL.clean(value):
                cells[name] = text
        return cells
