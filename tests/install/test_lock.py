import re
import tomllib
from collections import defaultdict

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.installation import CHECKOUT


def test_the_lock_holds_only_exact_versions_and_satisfies_pyproject():
    locked = defaultdict(list)
    for line in (CHECKOUT / "requirements.lock").read_text().splitlines():
        if not line.startswith("#"):
            name, version = re.fullmatch(r"([\w.-]+)==([\w.]+)(?: ; [^/]+)?", line).groups()
            locked[name].append(version)
    pyproject = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())
    for text in (
        *pyproject["build-system"]["requires"],
        *pyproject["project"]["dependencies"],
        *pyproject["project"]["optional-dependencies"]["test"],
    ):
        wanted = Requirement(text)
        versions = locked[canonicalize_name(wanted.name)]
        assert any(wanted.specifier.filter(versions)), f"{text} is not locked: run scripts/lock.sh"
