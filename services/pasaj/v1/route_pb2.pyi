from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Lie(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LIE_UNSPECIFIED: _ClassVar[Lie]
    LIE_NORMAL: _ClassVar[Lie]
    LIE_REVERSE: _ClassVar[Lie]

class RouteAction(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ROUTE_ACTION_UNSPECIFIED: _ClassVar[RouteAction]
    ROUTE_ACTION_SET: _ClassVar[RouteAction]
    ROUTE_ACTION_CANCEL: _ClassVar[RouteAction]
    ROUTE_ACTION_FORCE_RELEASE: _ClassVar[RouteAction]

class ObstacleKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    OBSTACLE_KIND_UNSPECIFIED: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_SECTION: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_ROUTE: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_POINT: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_SIGNAL: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_BLOCK_DIRECTION: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_CROSSING_FAULT: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_CROSSING_HOLDS: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_CROSSING_NOT_SECURED: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_CROSSING_NOT_CLOSED_BY_HAND: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_LINESIDE_SILENT: _ClassVar[ObstacleKind]
    OBSTACLE_KIND_LOCKS_LOST: _ClassVar[ObstacleKind]

class RouteStage(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ROUTE_STAGE_UNSPECIFIED: _ClassVar[RouteStage]
    ROUTE_STAGE_WAITING: _ClassVar[RouteStage]
    ROUTE_STAGE_CLEAR: _ClassVar[RouteStage]
    ROUTE_STAGE_AT_STOP: _ClassVar[RouteStage]
    ROUTE_STAGE_IN_USE: _ClassVar[RouteStage]
    ROUTE_STAGE_ARRIVED: _ClassVar[RouteStage]
    ROUTE_STAGE_RELEASING: _ClassVar[RouteStage]
LIE_UNSPECIFIED: Lie
LIE_NORMAL: Lie
LIE_REVERSE: Lie
ROUTE_ACTION_UNSPECIFIED: RouteAction
ROUTE_ACTION_SET: RouteAction
ROUTE_ACTION_CANCEL: RouteAction
ROUTE_ACTION_FORCE_RELEASE: RouteAction
OBSTACLE_KIND_UNSPECIFIED: ObstacleKind
OBSTACLE_KIND_SECTION: ObstacleKind
OBSTACLE_KIND_ROUTE: ObstacleKind
OBSTACLE_KIND_POINT: ObstacleKind
OBSTACLE_KIND_SIGNAL: ObstacleKind
OBSTACLE_KIND_BLOCK_DIRECTION: ObstacleKind
OBSTACLE_KIND_CROSSING_FAULT: ObstacleKind
OBSTACLE_KIND_CROSSING_HOLDS: ObstacleKind
OBSTACLE_KIND_CROSSING_NOT_SECURED: ObstacleKind
OBSTACLE_KIND_CROSSING_NOT_CLOSED_BY_HAND: ObstacleKind
OBSTACLE_KIND_LINESIDE_SILENT: ObstacleKind
OBSTACLE_KIND_LOCKS_LOST: ObstacleKind
ROUTE_STAGE_UNSPECIFIED: RouteStage
ROUTE_STAGE_WAITING: RouteStage
ROUTE_STAGE_CLEAR: RouteStage
ROUTE_STAGE_AT_STOP: RouteStage
ROUTE_STAGE_IN_USE: RouteStage
ROUTE_STAGE_ARRIVED: RouteStage
ROUTE_STAGE_RELEASING: RouteStage

class PointLie(_message.Message):
    __slots__ = ("id", "lie")
    ID_FIELD_NUMBER: _ClassVar[int]
    LIE_FIELD_NUMBER: _ClassVar[int]
    id: str
    lie: Lie
    def __init__(self, id: _Optional[str] = ..., lie: _Optional[_Union[Lie, str]] = ...) -> None: ...

class RouteCommand(_message.Message):
    __slots__ = ("id", "action", "overlap")
    ID_FIELD_NUMBER: _ClassVar[int]
    ACTION_FIELD_NUMBER: _ClassVar[int]
    OVERLAP_FIELD_NUMBER: _ClassVar[int]
    id: str
    action: RouteAction
    overlap: str
    def __init__(self, id: _Optional[str] = ..., action: _Optional[_Union[RouteAction, str]] = ..., overlap: _Optional[str] = ...) -> None: ...

class Obstacle(_message.Message):
    __slots__ = ("kind", "id")
    KIND_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    kind: ObstacleKind
    id: str
    def __init__(self, kind: _Optional[_Union[ObstacleKind, str]] = ..., id: _Optional[str] = ...) -> None: ...

class RouteState(_message.Message):
    __slots__ = ("id", "stage", "overlap", "fully_locked", "sections", "overlap_sections", "obstacles", "releases_ms")
    ID_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    OVERLAP_FIELD_NUMBER: _ClassVar[int]
    FULLY_LOCKED_FIELD_NUMBER: _ClassVar[int]
    SECTIONS_FIELD_NUMBER: _ClassVar[int]
    OVERLAP_SECTIONS_FIELD_NUMBER: _ClassVar[int]
    OBSTACLES_FIELD_NUMBER: _ClassVar[int]
    RELEASES_MS_FIELD_NUMBER: _ClassVar[int]
    id: str
    stage: RouteStage
    overlap: str
    fully_locked: bool
    sections: _containers.RepeatedScalarFieldContainer[str]
    overlap_sections: _containers.RepeatedScalarFieldContainer[str]
    obstacles: _containers.RepeatedCompositeFieldContainer[Obstacle]
    releases_ms: int
    def __init__(self, id: _Optional[str] = ..., stage: _Optional[_Union[RouteStage, str]] = ..., overlap: _Optional[str] = ..., fully_locked: _Optional[bool] = ..., sections: _Optional[_Iterable[str]] = ..., overlap_sections: _Optional[_Iterable[str]] = ..., obstacles: _Optional[_Iterable[_Union[Obstacle, _Mapping]]] = ..., releases_ms: _Optional[int] = ...) -> None: ...

class PointState(_message.Message):
    __slots__ = ("id", "lie", "moving", "locked")
    ID_FIELD_NUMBER: _ClassVar[int]
    LIE_FIELD_NUMBER: _ClassVar[int]
    MOVING_FIELD_NUMBER: _ClassVar[int]
    LOCKED_FIELD_NUMBER: _ClassVar[int]
    id: str
    lie: Lie
    moving: bool
    locked: bool
    def __init__(self, id: _Optional[str] = ..., lie: _Optional[_Union[Lie, str]] = ..., moving: _Optional[bool] = ..., locked: _Optional[bool] = ...) -> None: ...

class Trains(_message.Message):
    __slots__ = ("trains",)
    TRAINS_FIELD_NUMBER: _ClassVar[int]
    trains: _containers.RepeatedCompositeFieldContainer[TrainReport]
    def __init__(self, trains: _Optional[_Iterable[_Union[TrainReport, _Mapping]]] = ...) -> None: ...

class TrainReport(_message.Message):
    __slots__ = ("id", "section", "next_signal", "standing", "automatic", "track", "calls")
    ID_FIELD_NUMBER: _ClassVar[int]
    SECTION_FIELD_NUMBER: _ClassVar[int]
    NEXT_SIGNAL_FIELD_NUMBER: _ClassVar[int]
    STANDING_FIELD_NUMBER: _ClassVar[int]
    AUTOMATIC_FIELD_NUMBER: _ClassVar[int]
    TRACK_FIELD_NUMBER: _ClassVar[int]
    CALLS_FIELD_NUMBER: _ClassVar[int]
    id: str
    section: str
    next_signal: str
    standing: bool
    automatic: bool
    track: str
    calls: _containers.RepeatedCompositeFieldContainer[Call]
    def __init__(self, id: _Optional[str] = ..., section: _Optional[str] = ..., next_signal: _Optional[str] = ..., standing: _Optional[bool] = ..., automatic: _Optional[bool] = ..., track: _Optional[str] = ..., calls: _Optional[_Iterable[_Union[Call, _Mapping]]] = ...) -> None: ...

class Call(_message.Message):
    __slots__ = ("station", "track")
    STATION_FIELD_NUMBER: _ClassVar[int]
    TRACK_FIELD_NUMBER: _ClassVar[int]
    station: str
    track: str
    def __init__(self, station: _Optional[str] = ..., track: _Optional[str] = ...) -> None: ...
