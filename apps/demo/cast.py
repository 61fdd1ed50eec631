"""The demonstration's people at work, through the services that real users call."""

from dataclasses import dataclass
from typing import Any

from django.core.files.base import ContentFile

from apps.analyses.derived import COMPUTE
from apps.core import files
from apps.core.access import OPERATOR, Actor
from apps.core.changes import changing
from apps.core.kinds import Kind
from apps.core.models import Project
from apps.core.services import create_project, set_role
from apps.evidence import services as evidence
from apps.evidence.kinds import CLAIMS
from apps.jobs.running import complete_all


def document(name: str, text: str) -> files.StoredFile:
    body = f"INVENTED FOR DEMONSTRATION. It describes no real product or test.\n\n{text}\n"
    return files.store(ContentFile(body.encode(), name))


def rows_of(text: str, *names: str) -> list[dict[str, Any]]:
    cells = (map(str.strip, line.split("|")) for line in text.strip().splitlines())
    return [dict(zip(names, row, strict=True)) for row in cells]


@dataclass
class Cast:
    actors: dict[str, Actor]
    passwords: dict[str, str]

    def start(self, key: str, name: str, description: str) -> Project:
        self.project = create_project(OPERATOR, key, name, description)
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

    def claims(self, *refs: str) -> list[Any]:
        return list(CLAIMS.of(self.project).filter(ref__in=refs))

    def submit(self, *refs: str) -> None:
        evidence.submit(self.project, self.actors["engineer"], [c.id for c in self.claims(*refs)])

    def decide(self, act: str, comment: str, *refs: str) -> None:
        seen = {claim.id: claim.basis for claim in self.claims(*refs)}
        assessor = self.actors["assessor"]
        evidence.decide(self.project, assessor, seen, act, comment, self.passwords["assessor"])
