"""The booms' sequence by itself, against contacts that the test sets."""

import pytest

from pasaj.controller.sequence import Sequence
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2, equipment_pb2, fault_pb2
from pasaj.wire.logic import Moment, News

CONTACTS = {"up": {"up_contact": True}, "down": {"down_contact": True}, "between": {}}
CONTACTS["both"] = CONTACTS["up"] | CONTACTS["down"]


class Booms(Sequence):
    """Taken over at 0 s, open."""

    def __init__(self, kind="bat4", **keys):
        super().__init__(Crossing(id="TN", kind=kind, at=3000, width_m=10, **keys))
        self.prove(0, "up", "up")

    def prove(self, now_s, entry, exit="up", boom=(), **keys):
        """The equipment's clock is 1000 s ahead of ours."""
        pairs = {"entry_booms": entry, "exit_booms": exit}
        booms = {name: {"held_up": at == "up", **CONTACTS[at], **dict(boom)} for name, at in pairs.items()}
        self.sense(equipment_pb2.CrossingProofs(**booms, **keys), News(None, (now_s + 1000) * 1000, 0, -1, now_s))
        return self

    def at(self, now_s, warning=True):
        """The pairs' states, and any faults."""
        moment = Moment(now_s)
        self.drive(warning, moment)
        words = [crossing_pb2.BoomState.Name(pair.state).removeprefix("BOOM_STATE_") for pair in self.pairs]
        for fault in self.faults(moment):
            words += [fault.part, fault_pb2.FaultKind.Name(fault.kind).removeprefix("FAULT_KIND_BOOMS_")]
        return " ".join(words).lower()


@pytest.mark.clause("BAT 57", "BAT 58", "BAT 61")
def test_each_pair_waits_for_the_proof_of_the_other():
    booms = Booms()
    assert (booms.at(50, False), booms.closing, booms.up) == ("up up", False, True)
    assert [booms.at(now_s) for now_s in (100, 109.9, 110, 125)] == ["up up", "up up", "lowering up", "lowering up"]
    booms.prove(125, "down").prove(130, "down")
    assert [booms.at(now_s) for now_s in (134.9, 135)] == ["down up", "down lowering"]
    assert (booms.closing, booms.down, booms.up) == (True, False, False)
    assert (booms.prove(140, "down", "down").at(140), booms.closing, booms.down) == ("down down", False, True)
    assert [booms.at(now_s, False) for now_s in (200, 211.9)] == ["down raising"] * 2
    assert booms.at(212, False) == "down raising exit not_up"
    assert booms.prove(215, "down", "up").at(215, False) == "raising up"
    assert booms.prove(220, "both").at(227, False) == "raising up entry not_up"
    assert booms.prove(228, "up").at(228, False) == booms.at(300) == "up up"


@pytest.mark.clause("BAT 26", "C2")
@pytest.mark.parametrize(
    ("kind", "taas_s", "entry", "by_s", "pair"),
    [
        ("bat2", None, "between", 24, "entry"),
        ("bat2", 60, "both", 24, "entry"),
        ("bat2", 23, "between", 22, "entry"),
        ("bat4", None, "between", 33, "entry"),
        ("bat4", 30, "between", 29, "entry"),
        ("bat4", None, "down", 48, "exit"),
    ],
)
def test_the_first_pair_that_is_not_down_in_time_is_the_fault(kind, taas_s, entry, by_s, pair):
    booms = Booms(kind, taas_s=taas_s)
    booms.at(100)
    assert "not" not in booms.prove(115, entry).at(99.9 + by_s)
    assert booms.at(100 + by_s).endswith(f" {pair} not_down")
    assert booms.at(200).count("not") == 1


@pytest.mark.clause("BAT 26")
def test_booms_that_have_been_down_get_no_time_to_come_down_again():
    booms = Booms("bat2")
    booms.at(100)
    assert (booms.at(110), booms.prove(110, "down").at(110)) == ("lowering", "down")
    assert (booms.prove(111, "between").at(111), booms.closing) == ("lowering entry not_down", False)


@pytest.mark.clause("BAT 52")
def test_rising_booms_turn_back_only_at_the_end_of_the_longest_delay():
    booms = Booms("bat2").prove(1, "between")
    assert [booms.at(now_s) for now_s in (100, 111.89, 111.91)] == ["raising", "raising", "lowering"]


@pytest.mark.clause("BAT 49")
def test_the_slowest_booms_get_time_for_their_proof():
    booms = Booms("bat2", boom_travel_s=12).prove(1, "between")
    assert [booms.at(now_s, False) for now_s in (12.4, 12.5)] == ["raising", "raising entry not_up"]


@pytest.mark.clause("C8")
@pytest.mark.parametrize("how", ["silent", "on its own"])
def test_equipment_is_taken_over_where_it_stands(how):
    booms = Booms()
    if how == "silent":
        booms.lose()
        assert (booms.up, booms.at(1, False)) == (False, "raising raising")
    else:
        booms.prove(50, "up", on_its_own=True, warning_since_ms=1_049_000)
        assert booms.warning_since_s == 49
    booms.prove(100, "down", boom={"down_since_ms": 1_095_000}, warning_since_ms=1_080_000)
    assert (booms.warning_since_s, booms.closing) == (80, True)
    assert [booms.at(now_s) for now_s in (104.9, 105)] == ["down up", "down lowering"]
    booms.lose()
    assert (booms.at(106), booms.down) == ("lowering lowering entry not_down", False)
    assert (booms.prove(107, "between").warning_since_s, booms.at(107)) == (None, "lowering up")


@pytest.mark.clause("BAT 58")
def test_in_control_it_times_the_booms_by_its_own_clock():
    booms = Booms()
    booms.at(100)
    booms.prove(120, "down", boom={"down_since_ms": 1_111_000}, warning_since_ms=1)
    assert [booms.at(now_s) for now_s in (129.9, 130)] == ["down up", "down lowering"]
