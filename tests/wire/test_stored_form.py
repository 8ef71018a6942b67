"""The latch file's bytes."""

import json
import zlib

import pytest

from pasaj.interlocking.stored import Stored
from pasaj.wire.latches import Latches

pytestmark = pytest.mark.clause("C7")


def test_the_checksum_is_of_sorted_keys():
    latches = Latches(Stored, None)
    latches.state.forced_releases = {"B": 1, "A": 2}
    crc32 = zlib.crc32(b'{"forced_releases": {"A": 2, "B": 1}}')
    assert json.loads(latches.to_store())["crc32"] == crc32


def test_a_damaged_file_is_replaced_even_if_there_is_nothing_to_keep():
    assert not Latches(Stored, Latches(Stored, "torn").to_store() or "torn").damaged
