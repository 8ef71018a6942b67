import pytest

from pasaj.v1 import command_pb2 as pb
from pasaj.wire import topics
from supervision.rig import ODD_ID


@pytest.mark.clause("BAT 9")
@pytest.mark.parametrize(("name", "release"), [("BIB", False), ("BDB", False), ("BAF", True), ("BIS", False)])
def test_a_command_is_sent_once_and_recorded_with_its_sender(rig, name, release):
    answer = rig.seal(name, ODD_ID, release=release)
    (sent,) = rig.commands
    assert (sent.crossing, pb.Button.Name(sent.button), sent.release) == (ODD_ID, f"BUTTON_{name}", release)
    assert answer == {"id": sent.id, "result": "accepted", "reason": None, "reason_ro": None}
    recorded = [(each["value"], each["user"], each["command_id"]) for each in rig.events(2, kind="command")[:2]]
    assert recorded == [("sent", "link", sent.id), ("accepted", "link", sent.id)]


def test_a_refusal_has_its_reason_and_no_answer_is_unconfirmed(rig):
    rig.answer = {"verdict": pb.VERDICT_REFUSED, "reason": pb.REASON_BIB_LATCHED}
    answer = rig.seal("BDB")
    assert (answer["result"], answer["reason"]) == ("refused", "BIB is latched")
    assert answer["reason_ro"].startswith("BIB este")
    rig.answer = None
    assert rig.seal("BDB")["result"] == "unconfirmed"


@pytest.mark.clause("C8")
@pytest.mark.parametrize("topic", [topics.OVERVIEW, topics.STATUS], ids=["interlocking", "controller"])
def test_a_command_is_not_kept_for_a_silent_node(rig, topic):
    proposal = rig.propose("BAF")
    rig.say(topic, None)
    assert "will be refused" in rig.propose("BAF").json()["effects"][0]["text"]
    assert rig.confirm(proposal).json()["result"] == "refused"
    rig.say_all_is_well()
    rig.poke()
    assert (rig.confirm(proposal).json()["result"], rig.commands) == ("refused", [])


def test_every_error_has_one_form_and_names_its_cause(rig):
    path, json = "/crossings/TN17/commands", {"Content-Type": "application/json"}
    for answer, status, cause in [
        (rig.api.post("/crossings/TN71/commands", json={"name": "BIB"}), 404, "the nearest is 'TN17'"),
        (rig.api.post(path, json={"name": "OPEN"}), 422, "body.name"),
        (rig.api.post(path, json={"name": "BIB", "relase": True}), 422, "relase"),
        (rig.api.post(path, json={"name": "BIB", "release": "no"}), 422, "body.release"),
        (rig.api.post(path, json={"name": "BDB", "release": True}), 422, "only BIB and BAF"),
        (rig.api.post(path, content="{", headers=json), 422, "JSON"),
        (rig.api.post(path, content='{"\\ud800": 1}', headers=json), 422, "body"),
        (rig.api.post(path, json={"name": "B" * 20_000}), 413, "at most"),
        (rig.api.post(path, content=iter([b" " * 20_000]), headers=json), 413, "Too Large"),
        (rig.api.get(path), 405, "GET"),
        (rig.api.get("/events", params={"before": 2**70}), 422, "query.before"),
        (rig.api.get("/events", params={"kind": "weather"}), 422, "query.kind"),
        (rig.api.get(f"{rig.url}/demo/scene"), 404, "/demo/scene"),
    ]:
        assert (answer.status_code, list(answer.json())) == (status, ["error", "message"])
        assert cause in answer.json()["message"]
    assert rig.commands == []
