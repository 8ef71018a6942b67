"""The interlocking works out only the signals that may have changed."""

import pytest

from operation.shift import example
from pasaj.interlocking.aspects import Aspects
from pasaj.verify.campaign import Campaign
from support import lines
from support.run import plan_of


@pytest.mark.clause("BAT 20", "R1")
@pytest.mark.parametrize("line", [lines.cluster(), example("double-track-station")], ids=["open line", "station"])
def test_they_are_always_as_if_all_had_been_worked_out(line, monkeypatch):
    plan, in_part, seen = plan_of(line), Aspects.payload, set()

    def compared(self, **fields):
        payload = in_part(self, **fields)
        assert payload == in_part(Aspects(plan, self._conditions, []), **fields)
        seen.add(payload)
        return payload

    monkeypatch.setattr(Aspects, "payload", compared)
    campaign = Campaign(plan)
    campaign.try_random(seed=3, hours=1 / 6)
    assert (campaign.failures, len(seen) > 10) == ([], True)
