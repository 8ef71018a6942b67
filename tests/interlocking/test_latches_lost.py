"""A damaged latch file of the interlocking is reported."""

from datetime import UTC, datetime

from pasaj.supervision.view.picture import Picture
from support.lines import single
from support.run import Run


def shown(played):
    picture = Picture(played.network)
    for channel, news in played.host.nodes["supervision"].logic.latest.items():
        picture.hear(channel, news, datetime.now(UTC))
    return picture.nodes["interlocking"].latches_lost


def test_it_shows_in_the_status_for_a_while_even_where_nothing_is_left_unknown():
    played = Run(single()).until(1)
    played.restart("interlocking")
    assert not shown(played.until(5))
    played.host.disks["interlocking"] = "torn"
    played.restart("interlocking")
    assert [shown(played.until(at_s)) for at_s in (604, 606)] == [True, False]
