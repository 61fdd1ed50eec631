"""What the import page shows of a reading and its plan."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.diffs import differences
from apps.core.drafts import Draft
from apps.exchange import services, stamps
from apps.exchange.models import Upload
from apps.exchange.options import Options
from apps.exchange.planning import Plan
from apps.exchange.reading import Reading
from apps.records.tables import all_tables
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
    return replace(
        _as_document(options, posted),
        sheets=options.sheets if sheets == reading.chosen else sheets,
        header_rows=rows,
        mapping=[list(pair) for pair in mapping.items()],
        encoding=answer("encoding", *ENCODINGS),
        date_order=answer("date_order", "dmy", "mdy"),
        decimal=answer("decimal", ".", ","),
        conflicts=answer("conflicts", "file", "ramscase"),
        adopt=posted["adopt"] == "yes" if "adopt" in posted else options.adopt,
    )


def _as_document(options: Options, posted: QueryDict) -> Options:
    """Each control comes with what it showed, so that a proposal stays one until it is changed."""
    said: dict[str, Any] = {
        name: posted[name]
        for name in ("document", "title", "issue", "prefix")
        if name in posted and posted[name] != posted.get(f"shown-{name}")
    }
    if "document" in said:
        unsaid: dict[str, Any] = dict.fromkeys(["title", "issue", "prefix"])
        return replace(
            options, document=said["document"], declined=[], archive_removed=False, **unsaid
        )
    if "prefix" in said:
        said["document"] = posted.get("shown-document")
    if "shown-removed" in posted:
        said["archive_removed"] = "archive_removed" in posted
    shown, ticked = set(posted.getlist("shown-match")), set(posted.getlist("match"))
    return replace(options, declined=sorted(({*options.declined} | shown) - ticked), **said)


def preview_context(upload: Upload, actor: Actor, reading: Reading) -> dict[str, Any]:
    return _plan_context(services.preview(upload, actor, reading)) | {
        "table": all_tables()[upload.table],
        "upload": upload,
        "reading": reading,
        # A list, since a template would take a sheet named "items" for the dictionary's method.
        "layouts": list(reading.layouts.values()),
        "shapes": shapes_of(reading),
        "targets": targets_of(reading),
        "attributes": [column.own for column in reading.columns.values() if column.own],
        "encodings": ENCODINGS,
    }


def _plan_context(plan: Plan) -> dict[str, Any]:
    # What is reworded matters more than what has only moved.
    updated = sorted(plan.updated, key=_only_housekeeping)[:ROWS_SHOWN]
    refs = {str(draft.id): draft.ref for draft in (*plan.created, *plan.others)}
    for kind in {draft.kind for draft in updated}:
        sides = (side for d in updated if d.kind is kind for side in (d.before or {}, d.values))
        refs |= kind.refs_for(sides)
    refs |= {str(draft.id): draft.ref for draft in plan.updated}
    return {
        "plan": plan,
        "created_by_kind": Counter(draft.kind for draft in plan.created).items(),
        "created": [(d, d.kind.summarise(d.values)) for d in plan.created[:ROWS_SHOWN]],
        "updated": [(d, differences(d.kind, d.before or {}, d.values, refs)) for d in updated],
        "unsettled": plan.unsettled,
        "shown": ROWS_SHOWN,
    }


def _only_housekeeping(draft: Draft) -> bool:
    return all(draft.values[name] == (draft.before or {})[name] for name in draft.kind.signed)
