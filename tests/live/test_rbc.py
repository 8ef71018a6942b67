"""The simulated RBC of `pasaj up`, over the real broker."""

import pytest

from etcs.lines import etcs
from pasaj.etcs.codec import decode_message
from support.command import write
from support.lines import fault, repair, scenario, train
from support.live import Lab, until


@pytest.mark.clause("WD 6")
def test_a_train_gets_the_restriction_and_then_its_revocation(tmp_path):
    """Left to itself the RBC restricts, so only an order can have brought packet 66."""
    played = scenario(600, train(at=1, speed_kmh=5), fault("boom_trailed", 0), repair("boom_trailed", 8))
    with Lab(tmp_path) as lab:
        write(lab.line, etcs((0, 6000), simulated=True))
        lab.up("--scenario", write(tmp_path / "scenario.yaml", played))
        sent = until(lambda: len(changes := lab.trace().changes("R1", "etcs")) >= 2 and changes)
    numbers = [[each["NID_PACKET"] for each in decode_message(bytes.fromhex(both[1])).packets] for _, both in sent]
    assert numbers[:2] == [[65, 88], [66, 88]]
