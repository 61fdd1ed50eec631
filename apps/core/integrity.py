"""Checks that history is unbroken and that the stored rows and files are what it says."""

import re
from collections.abc import Iterator
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core import files
from apps.core.batches import batches
from apps.core.canonical import Values, without_blanks
from apps.core.changes import locked
from apps.core.dependencies import wrongly_stored
from apps.core.history import content_of, entry_hash
from apps.core.kinds import KINDS, Kind
from apps.core.models import Entry, Project

_PICTURE = re.compile('<img src="sha256:([0-9a-f]{64})"')


def check_history(project: Project) -> list[str]:
    """Everything that is wrong, in words. Empty when all is well."""
    newest: dict[UUID, Entry] = {}
    stored_files: dict[str, str] = {}
    with locked(project):
        faults = list(_chain_faults(project, newest, stored_files))
        faults += _member_faults(project)
        for kind in KINDS.values():
            faults += _row_faults(project, kind, newest)
        faults += [
            _("The %(kind)s record of entry %(position)d is missing.") % vars(entry)
            for entry in newest.values()
        ]
        if not faults:
            message = _("The stored state of %(noun)s %(ref)s does not follow from its records.")
            faults += [
                message % {"noun": kind.noun, "ref": kind.of(project).get(id=id).ref}
                for kind, id in wrongly_stored(project)
            ]
    return faults + [
        _("The file %(name)s (%(sha256)s) is missing or altered.") % {"name": name, "sha256": sha}
        for sha, name in stored_files.items()
        if not files.is_intact(sha)
    ]


def _chain_faults(
    project: Project, newest: dict[UUID, Entry], stored_files: dict[str, str]
) -> Iterator[str]:
    position, previous = 0, ""
    for entry in project.history.order_by("position").iterator():
        if entry.position != position + 1:
            yield _removed(position + 1, entry.position - 1)
        elif entry_hash(entry, previous) != entry.hash:
            yield _("Entry %d was altered.") % entry.position
        position, previous = entry.position, entry.hash
        if entry.kind in KINDS:
            newest[entry.record_id] = entry
            values = _readable(entry)
            for sha256 in _PICTURE.findall(str(values.get("markup", ""))):
                stored_files.setdefault(sha256, _("of a picture in %s") % values.get("ref"))
            match values:
                case {"file": {"sha256": str(sha256), "name": str(name)}}:
                    stored_files[sha256] = name
    if position < project.head_position:
        yield _removed(position + 1, project.head_position)
    elif (position, previous) != (project.head_position, project.head_hash):
        yield _("History does not end in the entry that the project recorded as its last.")


def _removed(first: int, last: int) -> str:
    if first == last:
        return _("Entry %d was removed.") % first
    return _("Entries %(first)d to %(last)d were removed.") % {"first": first, "last": last}


def _readable(entry: Entry) -> Values:
    try:
        return dict(content_of(entry))
    except (TypeError, ValueError):
        return {}


def _member_faults(project: Project) -> Iterator[str]:
    """A role given behind history's back would let anyone sign."""
    entries = project.history.filter(kind="member").order_by("position")
    logged = {str(one.get("ref")): one.get("role") for one in map(_readable, entries)}
    stored = dict(project.members.values_list("user__username", "role"))
    for name in sorted(logged.keys() | stored.keys()):
        if logged.get(name, "") != stored.get(name, ""):
            yield _("The role of %s is not the one that history gave them.") % name


def _row_faults(project: Project, kind: Kind, newest: dict[UUID, Entry]) -> Iterator[str]:
    for records in batches(kind.of(project)):
        values = kind.values_of(records)
        for record in records:
            entry = newest.pop(record.id, None)
            names = {"noun": kind.noun, "ref": record.ref}
            if entry is None:
                yield _("The %(noun)s %(ref)s has no history.") % names
            elif (
                without_blanks(values[record.id]) != _readable(entry)
                or (record.revision, record.position) != (entry.revision, entry.position)
                or not record.digest == entry.digest == kind.digest(values[record.id])
            ):
                yield _("The %(noun)s %(ref)s differs from its last history entry.") % names
