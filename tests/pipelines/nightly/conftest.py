import pytest

from tests.databases import Nights


@pytest.fixture
def nights(tmp_path):
    return Nights(tmp_path)
