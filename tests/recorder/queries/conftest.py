import pytest

from pasaj.supervision.store.database import open_database
from recorder.queries.past import fill
from supervision.rig import Rig
from support.live import until


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def rig(request, tmp_path_factory):
    """The service on that past."""
    folder = tmp_path_factory.mktemp("queries")
    database = folder / "past.db" if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()
    engine = open_database(database)
    fill(engine)
    rig = Rig(database, folder=folder, retention_days=36_500)
    rig.engine = engine
    until(lambda: rig.api.get("/alarms?kind=level_sinking").json()["alarms"])  # the service raises it
    yield rig
    rig.close()
    engine.dispose()
