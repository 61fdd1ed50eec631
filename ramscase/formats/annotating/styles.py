"""Add cell styles without renumbering those that exist."""

import copy

from .package import Element, new_child

_TEXT_FORMAT = "49"


class Styles:
    def __init__(self, root: Element | None) -> None:
        self._list = None if root is None else root.find("{*}cellXfs")
        self._styles = [] if self._list is None else self._list.findall("{*}xf")
        self._wrapped: dict[int, int] = {}

    @property
    def changed(self) -> bool:
        return bool(self._wrapped)

    def as_wrapped_text(self, index: int) -> int:
        if self._list is None or index >= len(self._styles):
            return 0
        if index not in self._wrapped:
            style = copy.deepcopy(self._styles[index])
            style.attrib.update(
                {"numFmtId": _TEXT_FORMAT, "applyNumberFormat": "1", "applyAlignment": "1"}
            )
            alignment = style.find("{*}alignment")
            if alignment is None:
                alignment = new_child(style, "alignment")
                style.insert(0, alignment)
            alignment.set("wrapText", "1")
            for unsuited in ("shrinkToFit", "textRotation"):
                alignment.attrib.pop(unsuited, None)
            self._wrapped[index] = len(self._styles)
            self._styles.append(style)
            self._list.append(style)
            self._list.set("count", str(len(self._styles)))
        return self._wrapped[index]
