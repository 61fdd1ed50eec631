"""`ramscase import` of a ReqIF file against `strictdoc convert`, each as a whole process."""

import os
import resource
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.imports import LINEAR, ROUNDS, SIZE
from benchmarks.projects import empty_project
from benchmarks.reqif_sample import sample
from benchmarks.timing import Ratio


def _cpu_seconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True, cwd=os.environ["RAMSCASE_HOME"])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _import(file: Path) -> float:
    command = Path(sys.executable).with_name("ramscase")
    return _cpu_seconds(command, "import", "requirements", file, "--project", empty_project().key)


def measure() -> Iterator[Ratio]:
    small, large = (Path(os.environ["RAMSCASE_HOME"], f"{n}.reqif") for n in ("small", "large"))
    small.write_bytes(sample(SIZE // 10))
    large.write_bytes(sample(SIZE))
    strictdoc = shutil.which("strictdoc")
    ours, theirs = [], []
    for round in range(ROUNDS):
        ours.append(_import(large))
        if strictdoc:
            theirs.append(_cpu_seconds(strictdoc, "convert", large, f"out-{round}"))
    yield Ratio("ReqIF import, 10,000 / 1,000", median(ours), _import(small), LINEAR)
    if strictdoc:
        yield Ratio("ReqIF import of 10,000 / strictdoc convert", median(ours), median(theirs), 1.5)
    else:
        print("strictdoc is not on PATH, so the comparison with it is left out.")
