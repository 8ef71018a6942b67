"""One channel's two ends: what a frame carries, the limits of its age, and why it is dropped."""

import pytest

from pasaj.v1 import link_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.link import Identity, Inbox, KeyRing, Outbox, RejectedError
from pasaj.wire.peer import Peer
from pasaj.wire.prefix import prefix, tag
from wire.test_frames import BAD
from wire.vendor import FREE, KEYS, NETWORK, SECTIONS, Vendor, envelope_of, mac

pytestmark = pytest.mark.clause("EN 50159")

CHANNEL = NETWORK.channel(topics.SECTIONS, "concentrator")
PAIR = ("concentrator", "controller")


def ends(keys=KEYS):
    """The vendor has heard the controller's boot 1 at 100 s."""
    vendor = Vendor()
    vendor.echoes = [pb.Echo(receiver="controller", boot_id=1, clock_ms=100_000, heard_ms=vendor.clock_ms(100))]
    return vendor, Inbox(CHANNEL, Identity("controller", 1, NETWORK.digest, keys), Peer("concentrator"))


def take(inbox, content, now_s):
    try:
        return inbox.accept(inbox.unseal(content, now_s), now_s)
    except RejectedError as rejected:
        return rejected.why


def test_a_sealed_frame_has_every_field_and_rounds_its_inputs_age_up():
    peers = {name: Peer(name) for name in CHANNEL.receivers}
    peers["controller"].sight(1, 20, 30)
    outbox = Outbox(CHANNEL, Identity("concentrator", 77, NETWORK.digest, KEYS), peers)
    first = envelope_of(outbox.seal(1, 1, 1))
    assert (first.sequence, first.payload) == (1, b"")
    outbox.payload = FREE
    frame = pb.Frame.FromString(outbox.seal(100.5, 5000.25, 99.2496))
    assert pb.Envelope.FromString(frame.envelope) == pb.Envelope(
        source="concentrator",
        boot_id=77,
        sequence=2,
        clock_ms=100_500,
        unix_ms=5_000_250,
        digest=NETWORK.digest,
        input_age_ms=1251,
        echoes=[{"receiver": "controller", "boot_id": 1, "clock_ms": 20, "heard_ms": 30}],
        payload=FREE,
    )
    assert frame.macs == {name: mac(KEYS["concentrator", name], SECTIONS, frame.envelope) for name in peers}


def test_news_tells_both_clocks_and_a_repeated_state_is_no_news_unless_its_sender_restarted():
    vendor, inbox = ends()
    news = take(inbox, vendor.frame(101, unix_ms=5, input_age_ms=1000), 101.25)
    assert (news.message.SerializeToString(), *news[1:6]) == (FREE, vendor.clock_ms(101), 5, 101, 101.25, FREE)
    assert (inbox.measured_s, inbox.expires_s) == (100, 102.1)
    assert take(inbox, vendor.frame(101.5), 101.5) is None
    assert take(inbox, vendor.frame(102, boot_id=1, sequence=1), 102).born_s == 102


@pytest.mark.parametrize(
    ("made_s", "now_s", "born_s"),
    [(100, 100, 100), (110, 110, 110), (101.05, 101, 101), (101, 102.799, 101), (101, 102.8, None)],
    ids=["a new echo", "an echo of 10 s", "50 ms in the future", "about to lapse", "lapsed"],
)
def test_the_limits_of_a_frames_age(made_s, now_s, born_s):
    vendor, inbox = ends()
    assert getattr(take(inbox, vendor.frame(made_s), now_s), "born_s", None) == born_s


@pytest.mark.parametrize(
    ("name", "why"),
    {
        "oversize": "it is larger than 4 MiB",
        "not protobuf": "its frame or envelope does not parse",
        "empty": "it has no MAC",
        "another key": "its MAC is wrong for this key, topic and envelope",
        "another source": "its source is not the topic's sender",
        "another digest": "its digest is that of another line file",
        "a sequence number used before": "its sequence is not higher than the last",
        "no echo": "it has no echo of the receiver's boot from the last 10 s",
        "from the future": "its echo dates it in the future",
        "resting on too old an input": "it, or the input behind it, is too old",
        "a payload that does not parse": "its payload does not parse",
    }.items(),
)
def test_a_vendor_is_told_which_step_its_frame_failed(name, why):
    vendor, inbox = ends()
    take(inbox, vendor.frame(100), 100)
    assert take(inbox, BAD[name][1](vendor), 101) == why


def test_a_vendor_is_told_that_its_boot_is_superseded():
    vendor, inbox = ends()
    *_, why = (take(inbox, vendor.frame(101, boot_id=boot_id), 101) for boot_id in (1, 2, 1))
    assert why == "a later boot of its sender is being heard"


def test_any_key_that_is_held_now_opens_a_frame():
    old, new = bytes(32), bytes(range(32))
    ring = KeyRing({PAIR: (old,)})
    vendor, inbox = ends(ring)
    for held in [(old,), (old, new), (new, old), (new,)]:
        ring.held = {PAIR: held}
        assert (dict(ring), len(ring)) == ({PAIR: held[0]}, 1)
        for key in (new, old):
            assert isinstance(take(inbox, vendor.frame(101, key=key), 101), str) == (key not in held)


def test_a_ring_that_is_replaced_in_the_middle_of_a_check_does_not_upset_it():
    """The host replaces keys whenever it likes."""

    class Shrinking(KeyRing):
        held = property(lambda self: next(readings), lambda self, held: None)

    readings = iter([{PAIR: (bytes(32), KEYS[PAIR])}, {PAIR: (KEYS[PAIR],)}])
    vendor, inbox = ends(Shrinking({}))
    assert take(inbox, vendor.frame(101), 101).born_s == 101


def test_each_new_entry_of_a_long_list_must_parse():
    vendor, inbox = ends()
    occupied, torn = FREE.replace(b"\x10\x01", b"\x10\x02"), FREE.replace(b"\x10\x01", b"\x10\x80")
    payloads = [FREE * 2, FREE + torn, FREE + torn, FREE + occupied, FREE + occupied + torn, occupied]
    heard = [take(inbox, vendor.frame(101, payload=each), 101) for each in payloads]
    states = [each if isinstance(each, str) else [s.occupancy for s in each.message.sections] for each in heard]
    bad = "its payload does not parse"
    assert states == [[1, 1], bad, bad, [1, 2], bad, [2]]
    assert heard[3].payload == FREE + occupied


def test_an_entry_that_is_nested_too_deeply_for_its_list_is_refused():
    for depth in range(90, 110):
        (vendor, inbox), entry = ends(), b"\x7b" * depth + b"\x7c" * depth
        take(inbox, vendor.frame(101), 101)
        heard = take(inbox, vendor.frame(101, payload=prefix(tag(1), len(entry)) + entry), 101)
        assert heard == "its payload does not parse" or len(heard.message.sections) == 1
