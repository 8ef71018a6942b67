"""Random runs on kinds of line that the examples lack. `pasaj verify --hours` is the long form of this."""

import pytest

from operation.shift import example
from pasaj.verify.campaign import Campaign
from support import lines
from support.run import plan_of

LINES = {
    "sat": lines.single("sat", lamps="filament", pre_signals=1),
    "double": lines.split(lines.double(lost_train_hold_s=60, opening_wait_s=90), a="A2 A4 B5", b="A3 B4"),
    "served": lines.served("bat4", lowering_delay_s=8, boom_travel_s=12),
    "triple": lines.triple(pre_signals=1),
    "cluster": lines.cluster(),
    "station": example("station"),
    "double-track-station": example("double-track-station"),
}


@pytest.mark.clause("BAT 1", "BAT 58", "C3", "C7", "C8", "R1", "OV 2", "OV 4")
@pytest.mark.parametrize("name", LINES)
def test_no_rule_is_broken_and_everything_recovers(name):
    campaign = Campaign(plan_of(LINES[name]))
    campaign.try_random(seed=len(name), hours=1 / 6)
    assert [each.finding.words for each in campaign.failures] == []
    assert campaign.trains_at_roads >= 2
