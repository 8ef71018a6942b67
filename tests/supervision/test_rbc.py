"""What the desk shows of the RBC, from the overviews of a real interlocking."""

import pytest

from etcs.lines import etcs
from pasaj.field.rbc import SimulatedRbc
from pasaj.wire import topics
from support.lines import event, fault
from support.live import until
from support.run import Run

pytestmark = pytest.mark.clause("WD 6")


def shown(rig, played):
    for channel, news in played.host.nodes["supervision"].logic.latest.items():
        if channel.topic in topics.TABLE:
            rig.say(channel.topic, news.message, channel.sender)
    status = rig.api.get("/status").json()
    order, alarms = status["crossings"][0]["rbc"], status["alarms"]
    return (
        order["kind"],
        order["loading"],
        {(a["subject"], a["kind"]) for a in alarms if a["active"] and "rbc" in a["kind"]},
    )


def test_an_order_that_is_not_acknowledged_is_an_alarm_and_so_is_a_silent_rbc(start, monkeypatch):
    played = Run(etcs(), fault("boom_trailed", 2), event(8, stop="rbc"), event(12, start="rbc")).until(1)
    rig = start(plan=played.network.plan)
    assert shown(rig, played) == ("revoke", "loaded", set())
    assert "only while the RBC confirms" in rig.api.post("/crossings/TN/commands", json={"name": "BAF"}).text
    with monkeypatch.context() as patch:
        patch.setattr(SimulatedRbc, "hear", lambda self, channel, news: None)
        assert shown(rig, played.until(4)) == ("speed_restriction", "awaited", set())
        assert shown(rig, played.until(6)) == ("speed_restriction", "not_loaded", {("TN", "rbc_order_not_loaded")})
    assert shown(rig, played.until(11))[:2] == ("speed_restriction", "silent")
    until(lambda: ("rbc", "rbc_silent") in shown(rig, played)[2])
    assert shown(rig, played.until(15)) == ("speed_restriction", "loaded", set())
    raised = {each["name"] for each in rig.events(2, kind="alarm", subject="TN") if each["value"] == "raised"}
    assert "rbc_order_not_loaded" in raised
