import pytest

from pasaj.supervision.store.database import open_database
from support.postgres import Postgres


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The address of an empty one."""
    if request.param == "sqlite":
        return str(tmp_path / "supervision.db")
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def engine(database):
    engine = open_database(database)
    yield engine
    engine.dispose()
