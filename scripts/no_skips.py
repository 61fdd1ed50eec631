"""A pytest plugin: with CI=true a skipped test fails, so that a missing tool cannot hide one."""

import os
from collections.abc import Generator
from typing import TypeVar

import pytest

# Other people's files cannot be in the repository, so CI may be without them.
OUTSIDE = "../shared/outside"

Report = TypeVar("Report", pytest.TestReport, pytest.CollectReport)


def _judged(report: Report, config: pytest.Config) -> Report:
    if os.environ.get("CI") != "true" or not report.skipped or hasattr(report, "wasxfail"):
        return report
    reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else str(report.longrepr)
    if "shared/outside" not in reason or (config.rootpath / OUTSIDE).is_dir():
        report.outcome = "failed"
        report.longrepr = f"CI skips nothing. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(
    item: pytest.Item,
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    return _judged((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(
    collector: pytest.Collector,
) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    return _judged((yield), collector.config)
