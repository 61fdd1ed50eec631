"""Rich text: a record's `markup` holds safe HTML for its text or for one of its own columns."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.core import files
from apps.core.canonical import Values, digest_of
from apps.core.kinds import kind_of
from apps.core.models import Project

_PICTURE_TYPES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}


def rich_text(project: Project, record: Any, name: str, page: str = "") -> SafeString | None:
    """`page` is where its pictures are served, below the project; by default the record's own."""
    if not (html := getattr(record, "markup", {}).get(name)):
        return None
    from ramscase.formats.markup import with_picture_addresses

    base = project.get_absolute_url() + (page or f"{kind_of(record).name}/{record.id}/")
    safe = with_picture_addresses(html, lambda sha256: f"{base}picture/{sha256}/")
    return mark_safe(f'<div class="rich">{safe}</div>')


def picture_response(record: Any, sha256: str) -> HttpResponse:
    from ramscase.formats.markup import pictures_in

    if not any(sha256 in pictures_in(html) for html in getattr(record, "markup", {}).values()):
        raise Http404
    data = files.read_stored({"sha256": sha256, "name": _("a picture")})
    return HttpResponse(data, content_type=picture_type(data))


def picture_type(data: bytes) -> str:
    types = (type for start, type in _PICTURE_TYPES.items() if data.startswith(start))
    return next(types, "application/octet-stream")


def drop_outdated_markup(drafts: Any, before: Values, values: Values) -> dict[str, Any]:
    """A text that is edited without its markup must not go on showing the old one."""
    if before and values["markup"] and values["markup"] == before["markup"]:
        old, new = (side["extra"] | {"text": side["text"]} for side in (before, values))
        values["markup"] = {
            n: html for n, html in values["markup"].items() if old.get(n) == new.get(n)
        }
    return {}


def describe_markup(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Enough for a diff to show that a picture or the formatting has changed."""
    return [(_("Formatting and pictures"), _("version %s") % digest_of(values["markup"])[:8])]
