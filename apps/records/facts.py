"""A record's filled fields, ready to be shown."""

from collections.abc import Collection

from django.utils.html import escape

from apps.core.canonical import Values
from apps.core.diffs import labelled
from apps.core.fields import Structure
from apps.core.kinds import kind_of
from apps.core.models import Project, Record
from apps.records.cells import Linker, value_markup
from apps.records.rich import rich_text


def facts_of(
    project: Project, record: Record, leave_out: Collection[str] = (), values: Values | None = None
) -> list[tuple[str, str]]:
    """(label, safe HTML) for each."""
    kind = kind_of(record)
    values = values or kind.values_of([record], derived=True)[record.id]
    names = [name for name in values if name not in ("ref", "archived", "markup", *leave_out)]
    refs, link = kind.refs_for([values]), Linker(project)
    return [
        (
            label,
            rich_text(project, record, label if name == "extra" else name)
            or (
                escape(text)
                if isinstance(kind.field(name), Structure)
                else value_markup(kind.field(name), values[name], refs, link)
            ),
        )
        for (name, label), text in labelled(kind, values, refs, names).items()
    ]
