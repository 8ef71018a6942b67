"""The codec against another implementation's bytes, against bits written out by hand, and against itself."""

import json
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pasaj.etcs import layouts
from pasaj.etcs.codec import EtcsError, decode_message, decode_packet, encode_message, encode_packet
from pasaj.etcs.meanings import explain
from support.command import pasaj

VECTORS = Path(__file__).parents[3] / "shared/data/etcs-vectors.json"

HEADER = {"NID_MESSAGE": 24, "L_MESSAGE": 19, "T_TRAIN": 258, "M_ACK": 1, "NID_LRBG": 16387}
TSR = {"NID_PACKET": 65, "Q_DIR": 0, "L_PACKET": 71, "Q_SCALE": 1, "NID_TSR": 200, "D_TSR": 1025, "L_TSR": 9}
TSR |= {"Q_FRONT": 0, "V_TSR": 6}
HEADER_BITS = "00011000 0000010011 00000000000000000000000100000010 1 0000000001 00000000000011"
TSR_BITS = "01000001 00 0000001000111 01 11001000 000010000000001 000000000001001 0 0000110"
PROFILE = {"NID_PACKET": 80, "Q_DIR": 1, "Q_SCALE": 1, "D_MAMODE": 1, "M_MAMODE": 0, "V_MAMODE": 127, "L_MAMODE": 2}
PROFILE |= {"L_ACKMAMODE": 3, "Q_MAMODE": 0, "N_ITER": 0}


def as_bytes(*parts):
    bits = "".join(parts).replace(" ", "")
    return bytes(int(bits[n : n + 8].ljust(8, "0"), 2) for n in range(0, len(bits), 8))


MESSAGE = as_bytes(HEADER_BITS, TSR_BITS)


@pytest.mark.skipif(not VECTORS.exists(), reason="the vectors are not in ../shared/data")
def test_every_vector_both_ways():
    vectors = json.loads(VECTORS.read_text())
    assert {each["kind"] for each in vectors} == {"packet", "message"}
    for each in vectors:
        content, fields = bytes.fromhex(each["hex"]), each["fields"]
        if each["kind"] == "packet":
            assert list(decode_packet(content).items()) == list(fields.items()), each["name"]
            assert encode_packet(fields) == content, each["name"]
        else:
            assert json.dumps(decode_message(content)) == json.dumps([fields, each["packets"]]), each["name"]
            assert encode_message(fields, each["packets"]) == content, each["name"]


def test_a_message_written_out_bit_by_bit():
    assert decode_message(MESSAGE) == (HEADER, [TSR])
    assert encode_message(HEADER, [TSR]) == MESSAGE


def test_a_repeated_name_is_numbered_by_its_own_occurrences():
    sections = "00010 000000000000101 0 000000000000110 1 0000000111 000000000001000"
    content = as_bytes("00001111 01 0000001111011 01 0000000 1111111111", sections, "000000000001001 0 0 0 0")
    assert list(decode_packet(content).items())[6:15] == [
        *[("N_ITER", 2), ("L_SECTION", 5), ("Q_SECTIONTIMER", 0), ("L_SECTION(1)", 6), ("Q_SECTIONTIMER(1)", 1)],
        *[("T_SECTIONTIMER", 7), ("D_SECTIONTIMERSTOPLOC", 8), ("L_ENDSECTION", 9), ("Q_SECTIONTIMER(2)", 0)],
    ]


@st.composite
def packets(draw, numbers):
    number, fields, seen = draw(st.sampled_from(numbers)), {}, Counter()

    def fill(layout):
        for each in layout:
            value = draw(st.integers(0, 2**each.bits - 1).filter(lambda value, each=each: value not in each.spare))
            fields[layouts.repeated(each.name, seen[each.name])] = value
            seen[each.name] += 1
            for _ in range(value if each.then else 0):
                fill(each.then)

    fill(layouts.PACKETS[number])
    return {"NID_PACKET": number, "Q_DIR": draw(st.integers(0, 2)), **fields}


@st.composite
def messages(draw):
    number = draw(st.sampled_from(list(layouts.MESSAGES)))
    first, optional = layouts.MESSAGES[number]
    header = {"NID_MESSAGE": number, "T_TRAIN": draw(st.integers(0, 2**32 - 1)), "M_ACK": draw(st.integers(0, 1))}
    header["NID_LRBG"] = draw(st.integers(0, 2**24 - 1))
    return header, [*(draw(packets([each])) for each in first), *draw(st.lists(packets(optional), max_size=3))]


@settings(max_examples=100)
@given(messages())
def test_what_is_encoded_is_decoded(message):
    content = encode_message(*message)
    fields, found = decode_message(content)
    assert encode_message(fields, found) == content
    assert [len(list(explain(each))) for each in found] == [len(each) for each in found]
    assert fields.pop("L_MESSAGE") == len(content) == (75 + sum(each.pop("L_PACKET") for each in found) + 7) // 8
    assert (fields, found) == message


def test_a_flipped_bit_is_refused_or_read_as_it_stands():
    outcomes = Counter()
    for bit in range(8 * len(MESSAGE)):
        content = (int.from_bytes(MESSAGE) ^ 1 << bit).to_bytes(len(MESSAGE))
        try:
            assert encode_message(*decode_message(content)) == content
        except EtcsError as error:
            outcomes[error.field] += 1
    assert (outcomes["padding"], outcomes["L_MESSAGE"], outcomes["L_PACKET"], outcomes["NID_MESSAGE"]) == (6, 10, 13, 8)


def test_a_message_of_any_other_length_is_refused_by_a_fields_name():
    names = []
    for content in [*(MESSAGE[:n] for n in range(len(MESSAGE))), MESSAGE + b"\0"]:
        with pytest.raises(EtcsError) as raised:
            decode_message(content)
        names.append(raised.value.field)
    assert names == ["NID_MESSAGE", *["L_MESSAGE"] * 2, *["T_TRAIN"] * 4, *["NID_LRBG"] * 3, *["L_MESSAGE"] * 10]


def test_a_packet_cut_short_within_a_message_of_the_stated_length():
    with pytest.raises(EtcsError, match=r"^L_TSR: truncated.*packet 1"):
        decode_message(as_bytes(HEADER_BITS.replace("0000010011", "0000010001", 1), TSR_BITS)[:17])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("D_TSR", 32768), ("D_TSR", -1), ("D_TSR", 1.5), ("NID_TSR", 256), ("V_TSR", 121), ("V_TSR", 127)],
        *[("Q_SCALE", 3), ("Q_DIR", 3), ("L_PACKET", 72), ("NID_PACKET", 27), ("V_LX", 1), ("Q_FRONT", None)],
    ],
)
def test_a_value_that_does_not_fit_is_refused_by_name(name, value):
    with pytest.raises(EtcsError, match=f"^{name}: "):
        encode_packet({key: each for key, each in (TSR | {name: value}).items() if each is not None})


@pytest.mark.parametrize(
    ("number", "content", "cause"),
    [
        (24, [TSR] * 115, "L_MESSAGE: 1030 does not fit"),
        (24, [PROFILE], "NID_PACKET: 80 cannot be packet 1 of message 24"),
        (3, [TSR], "NID_PACKET: message 3 must start with packet 15"),
        (2, [], "NID_MESSAGE: must be one of 3, 24"),
    ],
)
def test_a_message_that_cannot_be(number, content, cause):
    with pytest.raises(EtcsError, match=cause):
        encode_message({"NID_MESSAGE": number, "T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": 0}, content)


def test_the_command_reads_a_message_as_logs_print_it():
    done = pasaj("etcs", "decode", "0x" + MESSAGE.hex(" ").upper(), "--json")
    assert json.loads(done.stdout) == {"fields": HEADER, "packets": [TSR]}
    assert "30 km/h" in pasaj("etcs", "decode", "--packet", as_bytes(TSR_BITS).hex()).stdout


@pytest.mark.parametrize(("digits", "cause"), [(MESSAGE[:-1].hex(), "L_MESSAGE"), ("18g", "'g'"), ("180", "3 digits")])
def test_the_command_refuses_bad_input(digits, cause):
    done = pasaj("etcs", "decode", digits, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
