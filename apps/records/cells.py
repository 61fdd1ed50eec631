"""A grid's rows as HTML. Built here, as a template takes ten times as long for a page of cells."""

from collections.abc import Sequence
from html import escape
from typing import Any

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.core.fields import Choice, Field, Link, Ref, Refs, Term
from apps.core.kinds import KINDS, Kind
from apps.core.models import Project
from apps.records.tables import Column, Row, Table

NEW_ROW = "new"


def badge(label: object, tone: str) -> SafeString:
    return mark_safe(f'<span class="badge {escape(tone)}">{escape(str(label))}</span>')


def note(text: str) -> str:
    """A quiet line under a cell's value."""
    return f'<span class="note">{escape(text)}</span>' if text else ""


class Linker:
    """Links to a project's records, without reversing an address for each."""

    def __init__(self, project: Project) -> None:
        self.base = project.get_absolute_url()

    def __call__(self, kind: Kind, id: object, ref: str, style: str = "") -> SafeString:
        address = escape(f"{self.base}{kind.name}/{id}/")
        return mark_safe(f'<a class="ref {escape(style)}" href="{address}">{escape(ref)}</a>')


def value_markup(field: Field, value: Any, refs: Refs, link: Linker) -> SafeString:
    if isinstance(field, Link) and not isinstance(field, Term):
        ids = {refs[id]: id for id in field.ids(value)}
        links = (link(KINDS[field.to], ids[ref], ref) for ref in field.refs(value, refs))
        return mark_safe(" ".join(links))
    if isinstance(field, Choice) and value and field.tones:
        return badge(field.text(value, refs), field.tones.get(value, ""))
    return mark_safe(escape(field.show(value, refs)))


def handle_of(row: Row) -> str:
    """Which revision of which records the user sees in this row."""
    return ",".join(f"{k.name}:{p.record.id}:{p.record.revision}" for k, p in row.parts.items())


def rows_markup(
    table: Table, project: Project, columns: Sequence[Column], rows: Sequence[Row], adding: bool
) -> SafeString:
    link, lines, group = Linker(project), [], ""
    for row in rows:
        if row.group != group:
            heading = escape(row.group or _("No section"))
            span = len(columns) + 1
            lines.append(
                f'<tr class="group"><th colspan="{span}" scope="rowgroup">'
                f"<span>{heading}</span></th></tr>"
            )
        group = row.group
        name = escape(_("Select %s") % row.parts[table.kind].record.ref)
        cells = "".join(_cell(table, project, row, column, link) for column in columns)
        style = ' class="continues"' if row.continues else ""
        lines.append(
            f'<tr data-handle="{handle_of(row)}"{style}><td class="tick">'
            f'<input type="checkbox" tabindex="-1" aria-label="{name}"></td>{cells}</tr>'
        )
    if adding:
        cells = '<td data-value=""><div></div></td>' * len(columns)
        lines.append(
            f'<tr data-handle="{NEW_ROW}" class="new"><td class="tick" '
            f'title="{escape(_("Type or paste here to add rows"))}">+</td>{cells}</tr>'
        )
    return mark_safe("".join(lines))


def _cell(table: Table, project: Project, row: Row, column: Column, link: Linker) -> str:
    field, value = column.field, row.value(column)
    text = field.text(value, row.refs)
    shown = table.markup(project, row, column)
    if shown is None:
        if isinstance(field, Ref) and text:
            shown = link(column.kind, row.parts[column.kind].record.id, text)
        else:
            shown = value_markup(field, value, row.refs, link) if text else ""
    attributes = ' class="repeated"' if row.continues and column.kind is table.kind else ""
    if not text and (hint := escape(table.hint(row, column))):
        attributes += f' data-hint="{hint}"'
        shown = f'{shown}<span class="hint">{escape(_("Suggested:"))} {hint}</span>'
    return f'<td data-value="{escape(text)}"{attributes}><div>{shown}</div></td>'
