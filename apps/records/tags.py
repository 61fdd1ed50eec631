"""Template tags and filters that every page may use."""

from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from apps.core.fields import Choice
from apps.core.kinds import kind_of
from apps.core.models import Record
from apps.core.text import shorten
from apps.records import cells

register = template.Library()


@register.simple_tag(takes_context=True)
def link(context: Any, record: Record) -> SafeString:
    return cells.Linker(context["project"])(kind_of(record), record.id, record.ref)


@register.simple_tag(takes_context=True)
def nav(context: Any, *names: str) -> SafeString:
    """The attributes of a link to the first of a project's pages, marked on any of them."""
    base = context["project"].get_absolute_url()
    here = context["request"].path.removeprefix(base).partition("/")[0] in names
    address = f"{base}{names[0]}/" if names[0] else base
    return format_html('href="{}" aria-current="{}"', address, "page" if here else "false")


@register.filter
def noun(record: Record) -> str:
    return kind_of(record).noun


@register.filter
def summary(record: Record, length: int = 140) -> str:
    return shorten(kind_of(record).summarise(record), length)


@register.filter
def badge(record: Record, name: str = "state") -> SafeString | str:
    """A choice of the record as a word and a colour."""
    field, value = kind_of(record).by_name.get(name), getattr(record, name, "")
    if not value or not isinstance(field, Choice):
        return ""
    return cells.badge(field.text(value, {}), field.tones.get(value, ""))


@register.filter
def moment(at: datetime) -> str:
    return timezone.localtime(at).strftime("%Y-%m-%d %H:%M %Z")
