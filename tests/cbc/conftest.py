import pytest

from tests.cbc.exchange import Exchange


@pytest.fixture
def cbc(case):
    """Three clauses, each answered "comply" and not yet sent."""
    return Exchange(case).answered("1", "2", "3")
