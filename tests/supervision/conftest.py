import pytest

from pasaj.design.plan import read_plan
from supervision.rig import EXAMPLES, Rig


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


@pytest.fixture
def station(start):
    """The service on examples/station.yaml."""
    rig = start(plan=read_plan(EXAMPLES / "station.yaml"))
    rig.say_all_is_well()
    return rig
