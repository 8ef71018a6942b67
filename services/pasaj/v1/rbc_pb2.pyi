from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class Restrictions(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Receipts(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class RbcOverview(_message.Message):
    __slots__ = ("heard",)
    HEARD_FIELD_NUMBER: _ClassVar[int]
    heard: bool
    def __init__(self, heard: _Optional[bool] = ...) -> None: ...
