"""A node of a newer minor version: fields and enum values that we do not know."""

from unittest import mock

import pytest

from pasaj.v1 import link_pb2
from pasaj.wire.link import Outbox
from support.lines import command, double
from support.run import Run
from wire.vendor import FREE, KEYS, SECTIONS, Listener, Vendor, counts, mac

pytestmark = pytest.mark.clause("C8")

UNKNOWN_FIELD, UNKNOWN_VALUE = b"\xf8\x07\x01", 99


def test_unknown_fields_at_every_level_are_accepted():
    ours = Listener()
    envelope = link_pb2.Frame.FromString(ours.meet(Vendor(), 100).frame(101, FREE + UNKNOWN_FIELD)).envelope
    envelope += UNKNOWN_FIELD
    macs = {"controller": mac(KEYS["concentrator", "controller"], SECTIONS, envelope), "newcomer": bytes(16)}
    ours.take(link_pb2.Frame(envelope=envelope, macs=macs).SerializeToString() + UNKNOWN_FIELD, 101)
    assert (ours.state(101), counts(ours.node)) == (FREE + UNKNOWN_FIELD, {})


def set_enums(message, value):
    for field in message.DESCRIPTOR.fields:
        if field.enum_type and not field.is_repeated:
            setattr(message, field.name, value)
    for field, inner in message.ListFields():
        if field.message_type and not field.message_type.GetOptions().map_entry:
            for each in inner if field.is_repeated else [inner]:
                set_enums(each, value)


def newer(kind, value=UNKNOWN_VALUE):
    """From the start of the run, every enum field in that kind of topic has the value."""
    seal = Outbox.seal

    def changed(outbox, *times):
        true = outbox.payload
        if outbox.channel.topic.kind == kind:
            set_enums(message := outbox.channel.topic.message.FromString(true), value)
            outbox.payload = message.SerializeToString()
        content, outbox.payload = seal(outbox, *times), true
        return content

    run = Run(double(), command("BIB", 8))
    with mock.patch.object(Outbox, "seal", changed):
        return run.until(12)


@pytest.mark.parametrize(
    ("kind", "name", "key", "sound", "restrictive"),
    [
        ("sections", "TN", "red", False, True),
        ("sections", "X12", "aspect", "clear", "stop"),
        ("status", "TN", "severity", "none", "major"),
        ("status", "X12", "aspect", "clear", "stop"),
        ("aspects", "X12", "aspect", "clear", "stop"),
    ],
)
def test_an_unknown_enum_value_reads_as_the_restrictive_one(kind, name, key, sound, restrictive):
    assert newer(kind).values(name, key, 0, 7) == [sound, restrictive]


@pytest.mark.parametrize("kind", ["lineside", "commands", "sections", "orders", "status", "aspects", "overview"])
def test_an_unknown_enum_value_does_what_zero_does(kind):
    """On the railway. The desk learns sooner that a command's outcome is unknown."""
    unknown, zero = ([line for line in newer(kind, each).lines if line[2] != "command"] for each in (UNKNOWN_VALUE, 0))
    assert unknown == zero
