"""The demonstration's people at work, through the services that real users call."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any
from uuid import UUID

from django.core.files.base import ContentFile
from django.utils import timezone

from apps.analyses.derived import COMPUTE
from apps.core import files
from apps.core.access import OPERATOR, Actor
from apps.core.changes import changing
from apps.core.kinds import Kind
from apps.core.models import Project
from apps.core.services import create_project, set_role
from apps.evidence import services as evidence
from apps.evidence.kinds import CLAIMS
from apps.gates import services as gates
from apps.gates.queries import gate_of
from apps.hazards.kinds import HAZARDS
from apps.hazards.services import closing
from apps.jobs.running import complete_all
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.services import validating
from apps.phases.kinds import PHASES
from apps.phases.models import Outcome
from apps.reviews.models import Act

MODE_COLUMNS = (
    *("ref", "item", "function", "mode", "cause", "system_effect", "hazard", "measures"),
    *("severity", "occurrence", "detection"),
    *("severity_after", "occurrence_after", "detection_after"),
)
_REVIEWS = {CLAIMS: evidence, HAZARDS: closing, ACTIVITIES: validating}


def document(name: str, text: str) -> files.StoredFile:
    body = f"INVENTED FOR DEMONSTRATION. It describes no real product or test.\n\n{text}\n"
    return files.store(ContentFile(body.encode(), name))


def rows_of(text: str, *names: str) -> list[dict[str, Any]]:
    cells = (map(str.strip, line.split("|")) for line in text.strip().splitlines())
    return [dict(zip(names, row, strict=True)) for row in cells]


def in_days(days: int) -> date:
    """Dates follow the day of loading, so that what is overdue does not depend on the year."""
    return timezone.localdate() + timedelta(days=days)


@dataclass
class Cast:
    actors: dict[str, Actor]
    passwords: dict[str, str]

    def start(self, key: str, name: str, description: str, template: str) -> Project:
        self.project = create_project(OPERATOR, key, name, description, template)
        for role, actor in self.actors.items():
            if actor.user:
                set_role(self.project, OPERATOR, actor.user, role)
        return self.project

    def write(self, kind: Kind, rows: list[dict[str, Any]]) -> None:
        """Create or update records as the engineer, with links given as refs."""
        with changing(self.project, self.actors["engineer"]) as change:
            for row in rows:
                if found := change.find(kind, row["ref"]):
                    change.update(found, row, typed=True)
                else:
                    change.create(kind, row, typed=True)
        complete_all(self.project, COMPUTE)

    def name_of(self, role: str) -> str:
        user = self.actors[role].user
        return user.username if user else ""

    def find(self, kind: Kind, *refs: str) -> list[Any]:
        return list(kind.of(self.project).filter(ref__in=refs))

    def ids(self, kind: Kind, *refs: str) -> list[UUID]:
        return [record.id for record in self.find(kind, *refs)]

    def submit(self, kind: Kind, *refs: str) -> None:
        _REVIEWS[kind].submit(self.project, self.actors["engineer"], self.ids(kind, *refs))

    def decide(
        self, kind: Kind, comment: str, *refs: str, act: str = Act.APPROVE, by: str = "assessor"
    ) -> None:
        """Each call checks a password, which is slow, so give it all the refs at once."""
        seen = {record.id: record.basis for record in self.find(kind, *refs)}
        _REVIEWS[kind].decide(self.project, self.actors[by], seen, act, comment, self.passwords[by])

    def pass_gate(self, ref: str, comment: str) -> None:
        (phase,) = self.find(PHASES, ref)
        gates.decide(
            self.project,
            self.actors["assessor"],
            phase,
            decision=Outcome.PASS,
            basis=gate_of(self.project, phase).basis,
            password=self.passwords["assessor"],
            comment=comment,
        )
