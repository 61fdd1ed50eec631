"""The ways a request can be refused. Pages, the API and commands each show them in their form."""

from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID


class Refused(Exception):
    """Something the user can put right. The message names the cause and the cure."""

    status = 400


class Forbidden(Refused):
    status = 403


class Conflict(Refused):
    """What the user was looking at has changed since."""

    status = 409


@dataclass(frozen=True)
class Problem:
    field: str
    message: str
    kind: str = ""
    record: UUID | None = None

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Invalid(Refused):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("; ".join(map(str, self.problems)))

    def by_field(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for problem in self.problems:
            found.setdefault(problem.field, []).append(problem.message)
        return found
