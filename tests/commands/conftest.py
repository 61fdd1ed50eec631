import pytest

from tests.support.installation import Installation


@pytest.fixture
def empty(tmp_path):
    return Installation(tmp_path)


@pytest.fixture
def demo(empty, tmp_path_factory):
    return empty.copy_demonstration(tmp_path_factory)
