"""What a node remembers of another's boots and clock: steps 3 and 6 of link.proto, at their limits."""

import pytest

from pasaj.wire.peer import Peer

pytestmark = pytest.mark.clause("EN 50159")


def echoed(peer):
    return {echo.boot_id: (echo.clock_ms, echo.heard_ms) for echo in peer.echoes()}


@pytest.mark.parametrize(
    ("clock_ms", "now_ms", "renewed"),
    [(610, 1100, False), (611, 1100, True), (3499, 3999, False), (2000, 4000, True), (500, 9000, False)],
    ids=["10 ms quicker", "11 ms quicker", "not yet due", "slower but due", "a late copy"],
)
def test_an_echo_is_renewed_by_a_quicker_frame_or_after_3_s_and_never_by_a_copy(clock_ms, now_ms, renewed):
    peer = Peer("field")
    assert peer.sight(7, 500, 1000)
    assert peer.sight(7, clock_ms, now_ms) == renewed
    assert echoed(peer) == {7: (clock_ms, now_ms) if renewed else (500, 1000)}


def test_the_boot_in_use_and_the_three_heard_last_are_echoed():
    peer = Peer("field")
    peer.switch_to(9, 0, 1.8)
    for now_ms, boot_id in enumerate([9, 5, 3, 4, 2]):
        peer.sight(boot_id, 0, now_ms)
    assert sorted(echoed(peer)) == [2, 3, 4, 9]


@pytest.mark.parametrize(("now_ms", "boots"), [(11_000, [1, 2]), (11_001, [2])])
def test_a_boot_that_is_not_in_use_is_forgotten_after_10_s(now_ms, boots):
    peer = Peer("field")
    peer.sight(1, 0, 1000)
    peer.sight(2, 0, now_ms)
    assert sorted(echoed(peer)) == boots


def test_the_last_16_boots_are_refused_only_while_their_successor_is_heard():
    peer = Peer("field")
    assert all(peer.switch_to(boot_id, 10, 2) for boot_id in range(1, 19))
    peer.heard_s = 10
    assert [peer.switch_to(2, 11.9, 2), peer.switch_to(1, 11.9, 2), peer.switch_to(17, 12, 2)] == [False, True, True]
