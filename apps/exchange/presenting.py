"""What the import page shows of a reading and its plan."""

from collections import Counter
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.core.diffs import differences
from apps.exchange import stamps
from apps.exchange.options import Options
from apps.exchange.planning import Plan
from apps.exchange.reading import Reading
from ramscase.formats.tables import IGNORE, KEEP, Layout

ROWS_SHOWN = 200
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1252": "Windows-1252",
    "iso8859-2": "ISO 8859-2",
    "cp852": "DOS 852",
    "mac-roman": "Mac Roman",
}


def shapes_of(reading: Reading) -> list[list[Layout]]:
    """The chosen sheets, with those of the same columns together, so each is mapped once."""
    shapes: dict[Any, list[Layout]] = {}
    for name in reading.chosen:
        layout = reading.layouts[name]
        key = tuple((column.header, column.field) for column in layout.columns)
        shapes.setdefault(key, []).append(layout)
    return list(shapes.values())


def targets_of(reading: Reading) -> list[tuple[str, str]]:
    ours = [
        (key, str(c.label) if c.field.writable or c.reviewed else _("%s (not imported)") % c.label)
        for key, c in reading.columns.items()
        if not c.own
    ]
    kept = [(KEEP, _("Keep as my own column")), (IGNORE, _("Leave out"))]
    return [*kept, *ours, (stamps.KEY, _("Revision at export"))]


def corrected(options: Options, reading: Reading, posted: QueryDict) -> Options:
    """The options after the user's corrections to the page that showed this reading."""
    mapping = {pair[0]: pair[1] for pair in options.mapping}
    allowed = dict(targets_of(reading))
    for index, layouts in enumerate(shapes_of(reading)):
        for column in layouts[0].columns:
            target = str(posted.get(f"column-{index}-{column.letter}", ""))
            if target in allowed and target != column.field:
                mapping.pop(column.header, None)
                mapping[column.header] = target
    rows = dict(options.header_rows)
    for index, layout in enumerate(reading.layouts.values()):
        typed = str(posted.get(f"header-{index}", ""))
        if typed.isdecimal() and len(typed) < 8 and int(typed) != layout.header_row:
            rows[layout.sheet] = int(typed)

    def answer(name: str, *answers: str) -> Any:
        return posted[name] if posted.get(name) in answers else getattr(options, name)

    ticked = set(posted.getlist("sheet"))
    sheets = [name for index, name in enumerate(reading.layouts) if str(index) in ticked]
    return Options(
        sheets=options.sheets if sheets == reading.chosen else sheets,
        header_rows=rows,
        mapping=[list(pair) for pair in mapping.items()],
        encoding=answer("encoding", *ENCODINGS),
        date_order=answer("date_order", "dmy", "mdy"),
        decimal=answer("decimal", ".", ","),
        conflicts=answer("conflicts", "file", "ramscase"),
        adopt=posted["adopt"] == "yes" if "adopt" in posted else options.adopt,
    )


def plan_context(plan: Plan) -> dict[str, Any]:
    updated = plan.updated[:ROWS_SHOWN]
    refs = {str(draft.id): draft.ref for draft in plan.created}
    for kind in {draft.kind for draft in updated}:
        sides = (side for d in updated if d.kind is kind for side in (d.before or {}, d.values))
        refs |= kind.refs_for(sides)
    return {
        "plan": plan,
        "created_by_kind": Counter(draft.kind for draft in plan.created).items(),
        "created": [(d, d.kind.summarise(d.values)) for d in plan.created[:ROWS_SHOWN]],
        "updated": [(d, differences(d.kind, d.before or {}, d.values, refs)) for d in updated],
        "unsettled": plan.unsettled,
        "shown": ROWS_SHOWN,
    }
