from typing import Any

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from apps.core.models import Project
from apps.records.rich import rich_text


def wording_markup(project: Project, clause: Any, page: str = "") -> SafeString:
    """The title and text of a requirement, or of a copy of one, as HTML."""
    text = rich_text(project, clause, "text", page) or escape(clause.text)
    if clause.title == clause.text:
        return format_html('<b class="title">{}</b>', clause.title)
    return format_html('<b class="title">{}</b>{}', clause.title, text) if clause.title else text
