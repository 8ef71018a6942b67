"""The interlocking works out only what may have changed."""

import math

import pytest

from operation.shift import example
from pasaj.interlocking.aspects import Aspects
from pasaj.interlocking.logic import Interlocking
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


@pytest.mark.clause("BAT 20", "R1")
@pytest.mark.parametrize("line", [lines.cluster(), example("double-track-station")], ids=["open line", "station"])
def test_where_a_status_does_not_have_the_railway_worked_that_would_have_changed_nothing(line, monkeypatch):
    act, published, spared = Interlocking.act, {}, []

    def compared(self, now_s):
        aspects, actions = self._aspects, act(self, now_s)
        published.update(actions.publish)
        if not actions.urgent and self._aspects is aspects:
            self._work_s = -math.inf
            again = act(self, now_s)
            assert (again.publish.items() <= published.items(), again.store) == (True, None)
            spared.append(now_s)
        return actions

    monkeypatch.setattr(Interlocking, "act", compared)
    campaign = Campaign(plan_of(line))
    campaign.try_random(seed=3, hours=1 / 6)
    assert (campaign.failures, len(spared) > 10) == ([], True)
