"""The types of job. An app declares its own in `tasks.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from apps.jobs.models import Job

JOB_TYPES: dict[str, "JobType"] = {}


@dataclass(frozen=True, kw_only=True)
class JobType:
    name: str
    title: Any
    # Calls `services.finish` in the transaction that stores its outcome, so that happens once.
    run: Callable[[Job], None]
    # In a process of its own, under the caps on time and memory.
    heavy: bool = False
    on_failure: Callable[[Job, str], None] | None = None

    def __post_init__(self) -> None:
        JOB_TYPES[self.name] = self
