from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Notes(_message.Message):
    __slots__ = ("notes", "more", "disk_failing")
    NOTES_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    DISK_FAILING_FIELD_NUMBER: _ClassVar[int]
    notes: _containers.RepeatedCompositeFieldContainer[Note]
    more: bool
    disk_failing: bool
    def __init__(self, notes: _Optional[_Iterable[_Union[Note, _Mapping]]] = ..., more: _Optional[bool] = ..., disk_failing: _Optional[bool] = ...) -> None: ...

class Note(_message.Message):
    __slots__ = ("boot_id", "number", "unix_ms", "clock_ms", "topic", "whole", "unknown", "entries", "continues", "own")
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    UNIX_MS_FIELD_NUMBER: _ClassVar[int]
    CLOCK_MS_FIELD_NUMBER: _ClassVar[int]
    TOPIC_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    ENTRIES_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    OWN_FIELD_NUMBER: _ClassVar[int]
    boot_id: int
    number: int
    unix_ms: int
    clock_ms: int
    topic: str
    whole: bool
    unknown: bool
    entries: _containers.RepeatedCompositeFieldContainer[NotedEntry]
    continues: bool
    own: str
    def __init__(self, boot_id: _Optional[int] = ..., number: _Optional[int] = ..., unix_ms: _Optional[int] = ..., clock_ms: _Optional[int] = ..., topic: _Optional[str] = ..., whole: _Optional[bool] = ..., unknown: _Optional[bool] = ..., entries: _Optional[_Iterable[_Union[NotedEntry, _Mapping]]] = ..., continues: _Optional[bool] = ..., own: _Optional[str] = ...) -> None: ...

class NotedEntry(_message.Message):
    __slots__ = ("field", "key", "value")
    FIELD_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    field: int
    key: str
    value: bytes
    def __init__(self, field: _Optional[int] = ..., key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...

class Confirmation(_message.Message):
    __slots__ = ("boot_id", "number", "whole_wanted")
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    WHOLE_WANTED_FIELD_NUMBER: _ClassVar[int]
    boot_id: int
    number: int
    whole_wanted: bool
    def __init__(self, boot_id: _Optional[int] = ..., number: _Optional[int] = ..., whole_wanted: _Optional[bool] = ...) -> None: ...
