"""The documents that can be made. The job, the Reports page, the API and the command ask here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.cbc.queries import has_begun
from apps.core.access import Actor
from apps.core.changes import locked
from apps.core.errors import Refused
from apps.core.models import Project
from apps.reports import matrix_snapshots, snapshots
from apps.reports.pdf import Progress, render_case, render_matrix
from apps.reports.snapshot_format import Cover

CASE = "dependability-case"
_NOTHING_OPEN, _HAS_GAPS = _("Nothing was open"), _("the case has gaps")


@dataclass(frozen=True)
class Document:
    name: str
    title: Any
    # Gives plain values that extend Cover. It runs under the project's lock, and is told the round.
    snapshot: Callable[[Project, Actor, str], Cover]
    # Makes the PDF from those values alone.
    render: Callable[[Any, Progress], bytes]
    # Whether the Reports page offers it.
    applies: Callable[[Project], bool] = lambda project: True
    # The rounds that it can show in place of the present, newest first.
    rounds: Callable[[Project], list[str]] = lambda project: []
    # What it means that a copy is not marked DRAFT, and that it is.
    final: Any = _NOTHING_OPEN
    draft_because: Any = _HAS_GAPS

    def take(self, project: Project, actor: Actor, round: str = "") -> Cover:
        with locked(project):
            return self.snapshot(project, actor, round)


DOCUMENTS = {
    document.name: document
    for document in (
        Document(
            CASE,
            _("Dependability case"),
            lambda project, actor, round: snapshots.take_snapshot(project, actor),
            render_case,
        ),
        Document(
            "compliance-matrix",
            _("Compliance matrix"),
            matrix_snapshots.take_snapshot,
            render_matrix,
            applies=has_begun,
            rounds=matrix_snapshots.round_numbers,
            final=_("As sent"),
            draft_because=_("it is a working copy and not a round"),
        ),
    )
}


def document_named(name: str) -> Document:
    if name not in DOCUMENTS:
        message = gettext("There is no document “%(name)s”. Choose from: %(names)s.")
        raise Refused(message % {"name": name, "names": ", ".join(DOCUMENTS)})
    return DOCUMENTS[name]


@dataclass(frozen=True)
class Offer:
    document: Document
    round: str
    label: str


def offers(project: Project) -> list[Offer]:
    """What can be made of this project now."""
    found = []
    for document in DOCUMENTS.values():
        if not document.applies(project):
            continue
        rounds, title = document.rounds(project), str(document.title)
        found.append(Offer(document, "", gettext("%s, working copy") % title if rounds else title))
        for round in rounds:
            label = gettext("%(title)s, round %(round)s") % {"title": title, "round": round}
            found.append(Offer(document, round, label))
    return found
