"""The steps of link.proto, one frame at a time."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pasaj.v1 import link_pb2
from wire.vendor import FREE, HEALTH, KEYS, OCCUPIED, SECTIONS, Listener, Vendor, counts, envelope_of

pytestmark = pytest.mark.clause("EN 50159")


@pytest.fixture
def ours():
    return Listener()


@pytest.fixture
def vendor(ours):
    return ours.meet(Vendor(), 100)


@pytest.mark.clause("C8")
def test_a_frame_made_from_the_contract_alone_is_accepted_and_holds_for_1800_ms(ours, vendor):
    ours.take(vendor.frame(101), 101.2)
    assert (ours.state(102.79), ours.state(102.81), counts(ours.node)) == (FREE, None, {})
    assert "concentrator" in ours.node.health(102.81).silent


def test_the_age_of_its_input_shortens_a_frames_life(ours, vendor):
    ours.take(vendor.frame(101, input_age_ms=1500), 101)
    assert (ours.state(101.59), ours.state(101.61)) == (FREE, None)


def test_unknown_fields_and_the_wall_clock_do_not_matter(ours, vendor):
    ours.take(vendor.frame(101, unix_ms=2**63) + b"\xf8\x07\x01", 101)
    assert ours.state(101) == FREE


def _padded(content, size):
    """With an unknown field, so that nothing but its size is wrong."""
    length = size - len(content) - 5
    return (
        content
        + b"\x7a"
        + bytes([length & 127 | 128, length >> 7 & 127 | 128, length >> 14 & 127 | 128, length >> 21])
        + bytes(length)
    )


def test_a_frame_of_exactly_4_mib_is_accepted(ours, vendor):
    ours.take(_padded(vendor.frame(101), 4 * 2**20), 101)
    assert ours.state(101) == FREE


def _echo(vendor, **changes):
    echo = link_pb2.Echo()
    echo.CopyFrom(vendor.echoes[0])
    echo.MergeFrom(link_pb2.Echo(**changes))
    return vendor.frame(101, echoes=[echo])


BAD = {
    "not protobuf": ("malformed", lambda v: b"\xff\xff\xff"),
    "cut short": ("malformed", lambda v: v.frame(101)[:-3]),
    "oversize": ("malformed", lambda v: _padded(v.frame(101), 4 * 2**20 + 1)),
    "a payload that does not parse": ("malformed", lambda v: v.frame(101, b"\xff")),
    "empty": ("forged", lambda v: b""),
    "another key": ("forged", lambda v: v.frame(101, key=bytes(32))),
    "supervision's key for this topic": ("forged", lambda v: v.frame(101, key=KEYS["concentrator", "supervision"])),
    "the key of the other direction": ("forged", lambda v: v.frame(101, key=KEYS["controller", "concentrator"])),
    "occupied turned into free": ("forged", lambda v: v.frame(101, OCCUPIED).replace(OCCUPIED, FREE)),
    "made for another topic": ("forged", lambda v: v.frame(101, topic=HEALTH)),
    "another source": ("forged", lambda v: v.frame(101, source="field")),
    "another digest": ("mismatched", lambda v: v.frame(101, digest=b"12345678")),
    "no echo": ("no_echo", lambda v: v.frame(101, echoes=[])),
    "an echo of another node": ("no_echo", lambda v: _echo(v, receiver="interlocking")),
    "an echo of another boot": ("no_echo", lambda v: _echo(v, boot_id=2)),
    "an echo heard after the frame was made": ("no_echo", lambda v: _echo(v, heard_ms=v.clock_ms(101.001))),
    "an echo held too long": ("no_echo", lambda v: _echo(v, clock_ms=90_999, heard_ms=v.clock_ms(90.999))),
    "from the future": ("stale", lambda v: v.frame(101.06)),
    "resting on too old an input": ("stale", lambda v: v.frame(101, input_age_ms=2100)),
    "a sequence number used before": ("repeated", lambda v: v.frame(101, sequence=1)),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_frame_is_dropped_and_counted_and_stops_nothing(ours, vendor, name):
    cause, make = BAD[name]
    ours.take(vendor.frame(100.5, OCCUPIED), 100.5)
    ours.take(make(vendor), 101)
    assert (ours.state(101), counts(ours.node)) == (OCCUPIED, {cause: 1})
    ours.take(vendor.frame(101.5), 101.5)
    assert ours.state(101.5) == FREE
    (reported,) = ours.node.health(101.5).rejections
    assert (link_pb2.Rejection.Name(reported.cause), reported.count) == (f"REJECTION_{cause.upper()}", 1)


def test_a_topic_that_the_node_does_not_take_is_malformed(ours, vendor):
    topic = "pasaj/v1/other/sections/concentrator"
    ours.take(vendor.frame(101, topic=topic), 101, topic)
    assert (ours.states, counts(ours.node)) == ({}, {"malformed": 1})


@given(st.data())
def test_no_flipped_bit_gets_through(data):
    ours = Listener()
    content = bytearray(ours.meet(Vendor(), 100).frame(101))
    content[data.draw(st.integers(0, len(content) - 1))] ^= 1 << data.draw(st.integers(0, 7))
    ours.take(bytes(content), 101)
    assert (ours.state(101), ours.node.rejections.total()) == (None, 1)


def test_another_digest_is_silence_and_an_alarm_for_6_s(ours, vendor):
    ours.take(vendor.frame(101, digest=b"12345678"), 101)
    assert ours.state(101) is None
    assert [list(ours.node.health(now_s).mismatched) for now_s in (106.9, 107.1)] == [["concentrator"], []]


def test_a_repeat_does_not_lengthen_a_states_life(ours, vendor):
    content = vendor.frame(101)
    for now_s in (101, 101.5, 102.7):
        ours.take(content, now_s)
    assert (ours.state(102.81), counts(ours.node)) == (None, {"repeated": 2})


def test_an_overtaken_frame_is_dropped(ours, vendor):
    first, second = vendor.frame(101, FREE), vendor.frame(101.1, OCCUPIED)
    ours.take(second, 101.1)
    ours.take(first, 101.2)
    assert (ours.state(101.2), counts(ours.node)) == (OCCUPIED, {"repeated": 1})


def test_a_frame_held_back_is_stale(ours, vendor):
    ours.take(vendor.frame(101), 102.81)
    assert (ours.state(102.81), counts(ours.node)) == (None, {"stale": 1})


def test_a_recording_is_worthless_to_a_restarted_receiver_even_at_the_same_clock(vendor):
    restarted = Listener(boot_id=2)
    restarted.take(vendor.frame(101), 101)
    assert (restarted.state(101), counts(restarted.node)) == (None, {"no_echo": 1})


def test_a_restarted_sender_is_heard_at_once_and_its_old_boot_no_more(ours, vendor):
    ours.take(vendor.frame(101), 101)
    in_flight = vendor.frame(101.1)
    restarted = ours.meet(Vendor(boot_id=78, origin_ms=0), 101.2)
    ours.take(restarted.frame(101.3, OCCUPIED), 101.3)
    ours.take(in_flight, 101.4)
    assert (ours.state(101.4), counts(ours.node)) == (OCCUPIED, {"superseded": 1})


def test_an_old_boots_health_does_not_displace_the_new_boot_between_two_of_its_own(ours, vendor):
    old = vendor.frame(101, b"", HEALTH)
    ours.take(old, 101, HEALTH)
    restarted = ours.meet(Vendor(boot_id=78), 101.2)
    ours.take(restarted.frame(101.3, b"", HEALTH), 101.3, HEALTH)
    ours.take(old, 103.2, HEALTH)
    assert counts(ours.node) == {"superseded": 1}
    ours.take(restarted.frame(103.3), 103.3)
    assert ours.state(103.3) == FREE


def test_a_flood_of_boots_bounds_the_echoes_and_greetings_and_keeps_the_boot_in_use(ours, vendor):
    ours.take(vendor.frame(101), 101)
    for number in range(1000):
        now_s = 101 + number / 1000
        ours.take(Vendor(boot_id=1000 + number).frame(now_s), now_s)
    assert 1 < len(ours.sent) <= 22
    boots = [echo.boot_id for echo in envelope_of(ours.sent[-1][1]).echoes]
    assert len(boots) <= 4
    assert vendor.boot_id in boots
    assert ours.states[SECTIONS] == FREE
