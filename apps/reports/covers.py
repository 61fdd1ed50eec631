from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.models import Project
from apps.records.tags import moment
from apps.reports.snapshot_format import FORMAT, Cover
from ramscase import __version__


def cover(project: Project, actor: Actor, title: str, draft: bool) -> Cover:
    """What every document's snapshot starts with."""
    return {
        "format": FORMAT,
        "title": title,
        "draft": draft,
        "made_at": moment(timezone.now()),
        "made_by": actor.name,
        "software": f"ramscase {__version__}",
        "project": {"key": project.key, "name": project.name, "description": project.description},
        "history": {"position": project.head_position, "hash": project.head_hash},
    }


def identity(snapshot: Cover) -> list[tuple[str, str]]:
    """What ties a document to one moment of one project."""
    return [
        (_("Project key"), snapshot["project"]["key"]),
        (_("History position"), str(snapshot["history"]["position"])),
        (_("History hash"), snapshot["history"]["hash"]),
    ]
