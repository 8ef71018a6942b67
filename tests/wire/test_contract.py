"""What link.proto tells a vendor is what the topic table does."""

import re
from pathlib import Path

from pasaj.wire import topics
from wire.vendor import NETWORK

TEXT = (Path(__file__).parents[2] / "proto/pasaj/v1/link.proto").read_text()


def test_the_table_in_the_contract_is_the_topic_table():
    rows = re.findall(r"^//   (\w+)(\*?) +(\w+) +(\w+) +([\w, ]+?) +([\d.]+) s$", TEXT, re.MULTILINE)
    assert rows == [
        (t.kind, "*" * t.addressed, t.message.DESCRIPTOR.name, t.sender, ", ".join(t.receivers), str(t.oldest_input_s))
        for t in topics.TABLE
    ]


def test_the_contract_gives_the_rates_and_lifetimes():
    prose = " ".join(TEXT.replace("//", "").split())
    assert (
        f"every {topics.HEARTBEAT_S:g} s (Health: every {topics.HEARTBEAT_S * topics.HEALTH.every_beats:g} s)" in prose
    )
    assert f"holds for {topics.STALE_S:g} s (Health: {topics.HEALTH.stale_s:g} s)" in prose


def test_topics_are_named_as_the_contract_says():
    assert [channel.name for channel in NETWORK.sent_by("interlocking")] == [
        "pasaj/v1/test/orders/interlocking/controller",
        "pasaj/v1/test/aspects/interlocking",
        "pasaj/v1/test/overview/interlocking",
        "pasaj/v1/test/health/interlocking",
        "pasaj/v1/test/notes/interlocking",
    ]


def test_each_hop_allows_an_older_input_than_those_before_it_and_none_reaches_3_s():
    oldest_s = {topic.kind: topic.oldest_input_s for topic in topics.TABLE}
    assert [(t.kind, kind) for t in topics.TABLE for kind in t.rests_on if oldest_s[kind] >= t.oldest_input_s] == []
    assert max(oldest_s.values()) < 3
