"""A payload's pieces, followed from one payload to the next, against protobuf's reading of the whole."""

from collections import Counter

import pytest
from google.protobuf.message import DecodeError
from hypothesis import given
from hypothesis import strategies as st

from pasaj.v1.track_pb2 import Sections
from pasaj.wire.difference import Cut, difference

# Fields that a later version might add: a varint, a long one, 32 and 64 bits, a number over 15, and a group.
UNKNOWN = [b"\x10\x01", b"\x10\xff\xff\x03", b"\x1d1234", b"\x2112345678", b"\x82\x01\x01x", b"\x2b\x08\x01\x2c"]


def entry(name, occupancy=1):
    return Sections(sections=[{"id": name, "occupancy": occupancy}]).SerializeToString()


sound = st.one_of(st.builds(entry, st.sampled_from(["a", "b", "c" * 200]), st.integers(0, 2)), st.sampled_from(UNKNOWN))
torn = st.one_of(st.binary(max_size=12), st.builds(lambda piece, size: piece[:size], sound, st.integers(1, 3)))


def edited(pieces):
    return st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40), st.lists(pieces, max_size=3)), max_size=8)


def parses(content):
    try:
        Sections.FromString(content)
    except DecodeError:
        return False
    return True


def entries(*pieces):
    return Counter(each.SerializeToString() for piece in pieces for each in Sections.FromString(piece).sections)


@pytest.mark.parametrize("size", [0, 100, 200, 20_000])
def test_it_cuts_between_fields_whose_lengths_take_one_byte_or_several(size):
    fields = [entry("c" * size), UNKNOWN[1], entry("d" * size), UNKNOWN[0], UNKNOWN[0]]
    first = difference(Cut(), b"".join(fields))
    assert first.come == fields
    assert difference(first.cut, b"").since is first.cut.runs


@pytest.mark.parametrize("rest", [b"\x0a\x80", b"\x10" + b"\x80" * 10 + entry("b")])
def test_from_a_number_that_is_torn_or_too_long_the_rest_is_one_piece(rest):
    assert difference(Cut(), entry("a") + rest).come == [entry("a"), rest]


@given(edited(st.one_of(sound, sound, torn)))
def test_a_payload_parses_just_when_its_new_pieces_do_and_its_entries_are_the_old_less_the_gone_and_the_come(edits):
    fields = [entry(str(number)) for number in range(40)]
    before = difference(Cut(), b"".join(fields)).cut
    for at, taken, put in edits:
        tried = [*fields[:at], *put, *fields[at + taken % 3 * taken :]]
        gone, come, cut, _ = difference(before, payload := b"".join(tried))
        assert all(map(parses, come)) == parses(payload)
        if parses(payload):
            assert entries(before.payload, *come) == entries(payload, *gone)
            fields, before = tried, cut


def test_one_changed_entry_of_many_is_all_that_it_gives():
    fields, cut = [entry(f"S{number}" * 30) for number in range(100)], Cut()
    for number in 99, 0, 16, 15:
        cut = difference(cut, b"".join(fields)).cut
        old, fields[number] = fields[number], entry("shorter", 2)
        assert difference(cut, b"".join(fields))[:2] == ([old], [fields[number]])


def test_a_flood_of_tiny_fields_is_not_gone_through_one_by_one():
    first = difference(Cut(), UNKNOWN[0] * 100_000)
    gone, come, _, _ = difference(first.cut, UNKNOWN[0] * 100_000 + entry("a"))
    assert (len(first.come) < 10_000, b"".join(first.come)) == (True, first.cut.payload)
    assert (gone, come) == (first.come[-1:], [first.come[-1] + entry("a")])
