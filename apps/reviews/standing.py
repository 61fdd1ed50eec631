"""Where a record stands, from the last thing decided on it and what it rests on now."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from apps.core.batches import where_in
from apps.core.graph import Basis, basis_digest
from apps.core.models import Role
from apps.reviews.models import Act, Decision, State

SUBMITTABLE = (State.DRAFT, State.RETURNED, State.STALE)


@dataclass(frozen=True)
class Ground:
    """A reason why approval is refused."""

    code: str
    text: str


@dataclass
class Standing:
    record: Any
    basis: Basis
    grounds: list[Ground]
    last: Decision | None

    @property
    def decider(self) -> str:
        """The role that may decide on it."""
        return Role.ASSESSOR

    @property
    def stored_state(self) -> str:
        return str(self.record.state)

    @property
    def submittable(self) -> bool:
        return self.state in SUBMITTABLE

    @cached_property
    def digest(self) -> str:
        return basis_digest(self.basis)

    @property
    def state(self) -> State:
        """An approval stands only while it could be given again, on the same content."""
        if self.last is None:
            return State.DRAFT
        if self.last.act == Act.APPROVE:
            holds = self.last.basis_digest == self.digest and not self.grounds
            return State.APPROVED if holds else State.STALE
        return State.SUBMITTED if self.last.act == Act.SUBMIT else State.RETURNED


def latest_decisions(ids: Iterable[UUID], acts: Iterable[str] = Act.values) -> dict[UUID, Decision]:
    rows = Decision.objects.filter(act__in=list(acts)).order_by("position")
    return {
        UUID(decision.subject): decision for decision in where_in(rows, "subject", map(str, ids))
    }
