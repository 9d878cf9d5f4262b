import shutil

import pytest

from tests.databases import Nights
from tests.plants import requal


@pytest.fixture(scope="session")
def first_night(tmp_path_factory):
    nights = Nights(tmp_path_factory.mktemp("first_night"))
    nights.write(A=1.5, B=0.5).run()
    assert requal("accept", "S1", "A", "--by", "QA", "--reason", "Calc 12", "--db", nights.db).exit_code == 0
    return nights


@pytest.fixture
def stored(first_night, tmp_path):
    """A database with one run and one disposition, and a plant in which joint B has since come to fail."""
    shutil.copytree(first_night.db.parent, tmp_path, dirs_exist_ok=True)
    return Nights(tmp_path).write(A=1.5, B=1.25)
