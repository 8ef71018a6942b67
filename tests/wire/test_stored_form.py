"""The latch file's bytes."""

import zlib

import pytest

from pasaj.interlocking.stored import Stored
from pasaj.wire.latches import Latches

pytestmark = pytest.mark.clause("C7")


def test_the_checksum_is_of_sorted_keys_and_the_file_can_be_read_by_eye():
    latches = Latches(Stored, None)
    latches.state.forced_releases = {"B": 1, "A": 2}
    crc32 = zlib.crc32(b'{"forced_releases": {"A": 2, "B": 1}}')
    assert latches.to_store().splitlines(keepends=True)[:3] == ["{\n", ' "format": 1,\n', f' "crc32": {crc32},\n']


def test_a_damaged_file_is_replaced_even_if_there_is_nothing_to_keep():
    assert not Latches(Stored, Latches(Stored, "torn").to_store() or "torn").damaged
