from pasaj.v1 import route_pb2 as _route_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Button(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BUTTON_UNSPECIFIED: _ClassVar[Button]
    BUTTON_BIB: _ClassVar[Button]
    BUTTON_BDB: _ClassVar[Button]
    BUTTON_BAF: _ClassVar[Button]
    BUTTON_BIS: _ClassVar[Button]

class Verdict(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    VERDICT_UNSPECIFIED: _ClassVar[Verdict]
    VERDICT_ACCEPTED: _ClassVar[Verdict]
    VERDICT_REFUSED: _ClassVar[Verdict]

class Reason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    REASON_UNSPECIFIED: _ClassVar[Reason]
    REASON_UNKNOWN_CROSSING: _ClassVar[Reason]
    REASON_NOT_SUPPORTED: _ClassVar[Reason]
    REASON_EXPIRED: _ClassVar[Reason]
    REASON_UNREACHABLE: _ClassVar[Reason]
    REASON_NO_ANSWER: _ClassVar[Reason]
    REASON_BUSY: _ClassVar[Reason]
    REASON_BIB_LATCHED: _ClassVar[Reason]
    REASON_ROAD_SECTION_OCCUPIED: _ClassVar[Reason]
    REASON_UNKNOWN_ROUTE: _ClassVar[Reason]
    REASON_UNKNOWN_OVERLAP: _ClassVar[Reason]
    REASON_UNKNOWN_POINT: _ClassVar[Reason]
    REASON_OBSTRUCTED: _ClassVar[Reason]
    REASON_ROUTE_NOT_SET: _ClassVar[Reason]
    REASON_ROUTE_FULLY_LOCKED: _ClassVar[Reason]
    REASON_TRAIN_NEAR: _ClassVar[Reason]
    REASON_NOT_AT_REST: _ClassVar[Reason]
    REASON_TOO_SOON: _ClassVar[Reason]
BUTTON_UNSPECIFIED: Button
BUTTON_BIB: Button
BUTTON_BDB: Button
BUTTON_BAF: Button
BUTTON_BIS: Button
VERDICT_UNSPECIFIED: Verdict
VERDICT_ACCEPTED: Verdict
VERDICT_REFUSED: Verdict
REASON_UNSPECIFIED: Reason
REASON_UNKNOWN_CROSSING: Reason
REASON_NOT_SUPPORTED: Reason
REASON_EXPIRED: Reason
REASON_UNREACHABLE: Reason
REASON_NO_ANSWER: Reason
REASON_BUSY: Reason
REASON_BIB_LATCHED: Reason
REASON_ROAD_SECTION_OCCUPIED: Reason
REASON_UNKNOWN_ROUTE: Reason
REASON_UNKNOWN_OVERLAP: Reason
REASON_UNKNOWN_POINT: Reason
REASON_OBSTRUCTED: Reason
REASON_ROUTE_NOT_SET: Reason
REASON_ROUTE_FULLY_LOCKED: Reason
REASON_TRAIN_NEAR: Reason
REASON_NOT_AT_REST: Reason
REASON_TOO_SOON: Reason

class Commands(_message.Message):
    __slots__ = ("commands",)
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    commands: _containers.RepeatedCompositeFieldContainer[Command]
    def __init__(self, commands: _Optional[_Iterable[_Union[Command, _Mapping]]] = ...) -> None: ...

class Command(_message.Message):
    __slots__ = ("id", "crossing", "button", "release", "expires_ms", "route", "point", "lamp_test")
    ID_FIELD_NUMBER: _ClassVar[int]
    CROSSING_FIELD_NUMBER: _ClassVar[int]
    BUTTON_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_MS_FIELD_NUMBER: _ClassVar[int]
    ROUTE_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    LAMP_TEST_FIELD_NUMBER: _ClassVar[int]
    id: str
    crossing: str
    button: Button
    release: bool
    expires_ms: int
    route: _route_pb2.RouteCommand
    point: _route_pb2.PointLie
    lamp_test: bool
    def __init__(self, id: _Optional[str] = ..., crossing: _Optional[str] = ..., button: _Optional[_Union[Button, str]] = ..., release: _Optional[bool] = ..., expires_ms: _Optional[int] = ..., route: _Optional[_Union[_route_pb2.RouteCommand, _Mapping]] = ..., point: _Optional[_Union[_route_pb2.PointLie, _Mapping]] = ..., lamp_test: _Optional[bool] = ...) -> None: ...

class CommandResult(_message.Message):
    __slots__ = ("id", "verdict", "reason", "obstacles")
    ID_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    OBSTACLES_FIELD_NUMBER: _ClassVar[int]
    id: str
    verdict: Verdict
    reason: Reason
    obstacles: _containers.RepeatedCompositeFieldContainer[_route_pb2.Obstacle]
    def __init__(self, id: _Optional[str] = ..., verdict: _Optional[_Union[Verdict, str]] = ..., reason: _Optional[_Union[Reason, str]] = ..., obstacles: _Optional[_Iterable[_Union[_route_pb2.Obstacle, _Mapping]]] = ...) -> None: ...
