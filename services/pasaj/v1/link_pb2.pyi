from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Rejection(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    REJECTION_UNSPECIFIED: _ClassVar[Rejection]
    REJECTION_MALFORMED: _ClassVar[Rejection]
    REJECTION_FORGED: _ClassVar[Rejection]
    REJECTION_MISMATCHED: _ClassVar[Rejection]
    REJECTION_NO_ECHO: _ClassVar[Rejection]
    REJECTION_STALE: _ClassVar[Rejection]
    REJECTION_REPEATED: _ClassVar[Rejection]
    REJECTION_SUPERSEDED: _ClassVar[Rejection]
    REJECTION_OVERFLOW: _ClassVar[Rejection]
REJECTION_UNSPECIFIED: Rejection
REJECTION_MALFORMED: Rejection
REJECTION_FORGED: Rejection
REJECTION_MISMATCHED: Rejection
REJECTION_NO_ECHO: Rejection
REJECTION_STALE: Rejection
REJECTION_REPEATED: Rejection
REJECTION_SUPERSEDED: Rejection
REJECTION_OVERFLOW: Rejection

class Frame(_message.Message):
    __slots__ = ("envelope", "macs")
    class MacsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    ENVELOPE_FIELD_NUMBER: _ClassVar[int]
    MACS_FIELD_NUMBER: _ClassVar[int]
    envelope: bytes
    macs: _containers.ScalarMap[str, bytes]
    def __init__(self, envelope: _Optional[bytes] = ..., macs: _Optional[_Mapping[str, bytes]] = ...) -> None: ...

class Envelope(_message.Message):
    __slots__ = ("source", "boot_id", "sequence", "clock_ms", "unix_ms", "digest", "input_age_ms", "echoes", "payload")
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    CLOCK_MS_FIELD_NUMBER: _ClassVar[int]
    UNIX_MS_FIELD_NUMBER: _ClassVar[int]
    DIGEST_FIELD_NUMBER: _ClassVar[int]
    INPUT_AGE_MS_FIELD_NUMBER: _ClassVar[int]
    ECHOES_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    source: str
    boot_id: int
    sequence: int
    clock_ms: int
    unix_ms: int
    digest: bytes
    input_age_ms: int
    echoes: _containers.RepeatedCompositeFieldContainer[Echo]
    payload: bytes
    def __init__(self, source: _Optional[str] = ..., boot_id: _Optional[int] = ..., sequence: _Optional[int] = ..., clock_ms: _Optional[int] = ..., unix_ms: _Optional[int] = ..., digest: _Optional[bytes] = ..., input_age_ms: _Optional[int] = ..., echoes: _Optional[_Iterable[_Union[Echo, _Mapping]]] = ..., payload: _Optional[bytes] = ...) -> None: ...

class Echo(_message.Message):
    __slots__ = ("receiver", "boot_id", "clock_ms", "heard_ms")
    RECEIVER_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CLOCK_MS_FIELD_NUMBER: _ClassVar[int]
    HEARD_MS_FIELD_NUMBER: _ClassVar[int]
    receiver: str
    boot_id: int
    clock_ms: int
    heard_ms: int
    def __init__(self, receiver: _Optional[str] = ..., boot_id: _Optional[int] = ..., clock_ms: _Optional[int] = ..., heard_ms: _Optional[int] = ...) -> None: ...

class Health(_message.Message):
    __slots__ = ("rejections", "silent", "mismatched", "lost_brokers")
    REJECTIONS_FIELD_NUMBER: _ClassVar[int]
    SILENT_FIELD_NUMBER: _ClassVar[int]
    MISMATCHED_FIELD_NUMBER: _ClassVar[int]
    LOST_BROKERS_FIELD_NUMBER: _ClassVar[int]
    rejections: _containers.RepeatedCompositeFieldContainer[Rejections]
    silent: _containers.RepeatedScalarFieldContainer[str]
    mismatched: _containers.RepeatedScalarFieldContainer[str]
    lost_brokers: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, rejections: _Optional[_Iterable[_Union[Rejections, _Mapping]]] = ..., silent: _Optional[_Iterable[str]] = ..., mismatched: _Optional[_Iterable[str]] = ..., lost_brokers: _Optional[_Iterable[str]] = ...) -> None: ...

class Rejections(_message.Message):
    __slots__ = ("cause", "count")
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    cause: Rejection
    count: int
    def __init__(self, cause: _Optional[_Union[Rejection, str]] = ..., count: _Optional[int] = ...) -> None: ...
