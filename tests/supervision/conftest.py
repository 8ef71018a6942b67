import pytest

from supervision.rig import Rig


@pytest.fixture
def start(tmp_path):
    """Starts the service, each time on the same database."""
    rigs = []

    def start(**options):
        rigs.append(Rig(tmp_path / "supervision.db", **options))
        return rigs[-1]

    yield start
    for rig in rigs:
        rig.close()


@pytest.fixture
def rig(start):
    rig = start()
    rig.say_all_is_well()
    return rig
