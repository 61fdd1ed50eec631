import os
import subprocess
import sys

import pytest

from tests.support.installation import CHECKOUT

SAMPLE = """
import pytest
@pytest.mark.skip(reason="no browser")
def test_marked(): pass
def test_called(): pytest.skip("no tool")
def test_outside(): pytest.skip("kept in ../shared/outside")
"""


@pytest.mark.parametrize(
    ("ci", "outside", "outcome"),
    [
        ("", False, "4 skipped in"),
        ("true", False, "1 failed, 1 skipped, 2 errors in"),
        ("true", True, "2 failed, 2 errors in"),
    ],
)
def test_ci_excuses_only_the_absence_of_outside_files(tmp_path, ci, outside, outcome):
    root = tmp_path / "checkout"
    root.mkdir()
    (root / "test_sample.py").write_text(SAMPLE)
    (root / "test_module.py").write_text("import pytest; pytest.importorskip('absent_module')")
    if outside:
        (tmp_path / "shared/outside").mkdir(parents=True)
    options = ["-q", "-p", "scripts.no_skips", "--continue-on-collection-errors"]
    ours = {"CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(CHECKOUT)}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options],
        cwd=root,
        env=os.environ | ours,
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines()[-1].startswith(outcome)
    assert bool(done.returncode) == bool(ci)
