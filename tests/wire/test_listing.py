"""Long lists, followed and written entry by entry, against the plain way of doing it."""

from hypothesis import given
from hypothesis import strategies as st

from pasaj.v1.track_pb2 import Sections
from pasaj.wire.difference import Cut, difference
from pasaj.wire.listing import Listing, Roll
from pasaj.wire.logic import News
from pasaj.wire.topics import SECTIONS

IDS, WANTED = "abcd", "abc"
NAMES = sorted(map(str, range(45)))
MANY = st.sampled_from(NAMES)
entries = st.lists(st.tuples(st.sampled_from(IDS), st.integers(0, 2)), max_size=4)
in_order = st.tuples(*(st.tuples(st.just(name), st.integers(0, 2)) for name in IDS))


def news_of(listed):
    message = Sections(sections=[{"id": name, "occupancy": occupancy} for name, occupancy in listed or ()])
    return None if listed is None else News(message, 0, 0, 0, 0, message.SerializeToString())


def known(listing):
    return {name: entry.occupancy for name in IDS if (entry := listing.get(name))}


@given(st.lists(st.one_of(st.none(), entries, in_order)))
def test_a_listing_has_what_was_last_listed_and_names_what_changed(states):
    """With entries that are missing, doubled and in another order, and silences."""
    listing, before = Listing(SECTIONS, "sections"), {}
    for listed in states:
        changed, after = listing.hear(news_of(listed), WANTED), dict(listed or ())
        assert known(listing) == after
        assert sorted(changed) == [name for name in WANTED if before.get(name) != after.get(name)]
        before = after


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 1), st.lists(st.tuples(MANY, st.integers(0, 2))))))
def test_a_long_listing_follows_entries_that_are_put_in_taken_out_and_replaced(edits):
    listing, listed = Listing(SECTIONS, "sections"), [(str(number), 1) for number in range(40)]
    listing.hear(news_of(listed), ())
    for at, taken, put in edits:
        before, listed[at : at + taken] = dict(listed), put
        changed, after = listing.hear(news_of(listed), NAMES), dict(listed)
        assert {name: entry.occupancy for name in NAMES if (entry := listing.get(name))} == after
        assert sorted(changed) == [name for name in NAMES if before.get(name) != after.get(name)]


@given(st.lists(st.tuples(st.one_of(st.none(), entries, in_order), st.booleans())))
def test_it_may_use_the_links_difference_unless_it_has_missed_a_state(states):
    listing, cut = Listing(SECTIONS, "sections"), Cut()
    for listed, heard in states:
        if news := news_of(listed):
            change = difference(cut, news.payload)
            news, cut = news._replace(parsed=Sections, change=change), change.cut
        if heard:
            listing.hear(news, WANTED)
            assert known(listing) == dict(listed or ())


def test_a_message_may_speak_of_only_some():
    listing = Listing(SECTIONS, "sections")
    listing.hear(news_of([("a", 1), ("b", 1), ("c", 1)]), IDS)
    assert listing.hear(news_of([("b", 2), ("d", 1)]), IDS, only="bcd") == ["b", "c", "d"]
    assert known(listing) == {"a": 1, "b": 2, "d": 1}
    assert listing.hear(news_of([("a", 1), ("b", 1), ("c", 1)]), IDS) == ["b", "c", "d"]


def test_a_roll_keeps_its_order_and_says_what_is_a_change():
    roll, [a, b, other_a] = Roll(Sections, "sections", "ab"), news_of([("a", 1), ("b", 1), ("a", 2)]).message.sections
    assert [roll.put("b", b), roll.put("a", a), roll.put("a", a), roll.put("a", other_a)] == [True, True, False, True]
    assert roll.payload() == Sections(sections=[other_a, b]).SerializeToString()
    assert (roll.put("a", None), roll.payload()) == (True, Sections(sections=[b]).SerializeToString())
