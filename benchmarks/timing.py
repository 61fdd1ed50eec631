"""Times in CPU seconds, so that other work on the machine counts as little as possible."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass


def cpu_seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


@dataclass(frozen=True)
class Ratio:
    name: str
    measured: float
    baseline: float
    target: float | None = None
    unit: str = "ms"

    @property
    def holds(self) -> bool:
        return self.target is None or self.measured <= self.target * self.baseline

    def __str__(self) -> str:
        scale, digits = (1000, 1) if self.unit == "ms" else (1, 0)
        both = f"{self.measured * scale:.{digits}f} / {self.baseline * scale:.{digits}f}"
        verdict = "met" if self.holds else "MISSED"
        target = f"  at most {self.target:g}x: {verdict}" if self.target else ""
        ratio = self.measured / self.baseline
        return f"{self.name:<58}{both:>18} {self.unit:<8}{ratio:6.2f}x{target}"
