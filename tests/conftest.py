import pytest

from tests.support.case import Case


@pytest.fixture
def case(db):
    """An empty project with a member in each role."""
    return Case("DOOR")
