"""Our MQTT client against bytes that no sound broker sends. tests/live runs it against NATS and Mosquitto."""

import asyncio
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pasaj.hosts.mqtt_session import LARGEST_PACKET_BYTES, Session

WELCOME = b"\x20\x02\0\0" + b"\x90\x04\0\1\0\x80"  # CONNACK, and a SUBACK that refuses the second topic
PING = b"\xc0\0"


def publish(content):
    size, length = len(content) + 3, b""
    while size > 127:
        length, size = length + bytes([size % 128 + 128]), size // 128
    return b"\x30" + length + bytes([size]) + b"\0\1a" + content


def play(*chunks, looks=0):
    """Returns the session, what it heard (None for a frame that it dropped), and its transport."""

    async def run():
        heard, transport = [], Mock(is_closing=lambda: False)
        session = Session(["a", "b"], lambda topic, content: heard.append(content), lambda: heard.append(None))
        session.connection_made(transport)
        for chunk in chunks:
            session.data_received(chunk)
        for _ in b"".join(chunks):  # each turn of the loop takes at least a byte
            if transport.pause_reading.call_count == transport.resume_reading.call_count or session.ended.done():
                break
            await asyncio.sleep(0)
        for _ in range(looks):
            session.look()
        return session, heard, transport

    return asyncio.run(run())


@given(st.lists(st.binary(max_size=200), max_size=5), st.integers(1, 300))
def test_frames_arrive_however_the_bytes_are_cut(contents, step):
    stream = WELCOME + b"".join(map(publish, contents))
    session, heard, _ = play(*(stream[at : at + step] for at in range(0, len(stream), step)))
    assert (session.ready.result(), heard, session.ended.done()) == (["b"], contents, False)


@given(st.binary(max_size=40))
def test_no_bytes_make_it_raise_or_hear_more_than_came(noise):
    assert sum(len(each or b"") for each in play(WELCOME + noise)[1]) <= len(noise)


def test_a_packet_over_the_limit_is_dropped_and_a_flood_is_taken_in_turns():
    large = publish(bytes(LARGEST_PACKET_BYTES))
    _, heard, transport = play(WELCOME + large[:9], large[9:] + publish(b"x") * 200)
    assert (heard, transport.pause_reading.call_count) == ([None, *[b"x"] * 200], 1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (b"\x20\x02\0\5", "not authorised"),
        (b"HTTP/1.1 400 Bad Request", "it does not speak MQTT"),
        (WELCOME + b"\x30\xff\xff\xff\xff", "it does not speak MQTT"),
    ],
)
def test_a_refusal_or_another_protocol_ends_it_with_the_cause(answer, cause):
    assert play(answer)[0].ended.result() == cause


def test_a_quiet_broker_is_pinged_and_then_given_up():
    session, _, transport = play(WELCOME, looks=3)
    assert (transport.write.call_args.args, session.ended.done()) == ((PING,), False)
    assert play(WELCOME, looks=4)[0].ended.result() == "it does not answer"
