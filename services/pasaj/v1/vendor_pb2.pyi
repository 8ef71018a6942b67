from pasaj.v1 import command_pb2 as _command_pb2
from pasaj.v1 import crossing_pb2 as _crossing_pb2
from pasaj.v1 import interlocking_pb2 as _interlocking_pb2
from pasaj.v1 import route_pb2 as _route_pb2
from pasaj.v1 import track_pb2 as _track_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Activation(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ACTIVATION_UNSPECIFIED: _ClassVar[Activation]
    ACTIVATION_AUTOMATIC: _ClassVar[Activation]
    ACTIVATION_WARN: _ClassVar[Activation]
ACTIVATION_UNSPECIFIED: Activation
ACTIVATION_AUTOMATIC: Activation
ACTIVATION_WARN: Activation

class Reports(_message.Message):
    __slots__ = ("crossings", "sections", "permits", "routes", "points", "signals", "blocks", "commands", "results", "complaints", "departures")
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    SECTIONS_FIELD_NUMBER: _ClassVar[int]
    PERMITS_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    COMPLAINTS_FIELD_NUMBER: _ClassVar[int]
    DEPARTURES_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingReport]
    sections: _containers.RepeatedCompositeFieldContainer[_track_pb2.Section]
    permits: _containers.RepeatedCompositeFieldContainer[_interlocking_pb2.SignalAspect]
    routes: _containers.RepeatedCompositeFieldContainer[_route_pb2.RouteState]
    points: _containers.RepeatedCompositeFieldContainer[_route_pb2.PointState]
    signals: _containers.RepeatedCompositeFieldContainer[_interlocking_pb2.SignalProof]
    blocks: _containers.RepeatedCompositeFieldContainer[_crossing_pb2.BlockDirection]
    commands: _containers.RepeatedCompositeFieldContainer[_command_pb2.Command]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    complaints: _containers.RepeatedScalarFieldContainer[str]
    departures: _containers.RepeatedCompositeFieldContainer[_crossing_pb2.BlockDirection]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingReport, _Mapping]]] = ..., sections: _Optional[_Iterable[_Union[_track_pb2.Section, _Mapping]]] = ..., permits: _Optional[_Iterable[_Union[_interlocking_pb2.SignalAspect, _Mapping]]] = ..., routes: _Optional[_Iterable[_Union[_route_pb2.RouteState, _Mapping]]] = ..., points: _Optional[_Iterable[_Union[_route_pb2.PointState, _Mapping]]] = ..., signals: _Optional[_Iterable[_Union[_interlocking_pb2.SignalProof, _Mapping]]] = ..., blocks: _Optional[_Iterable[_Union[_crossing_pb2.BlockDirection, _Mapping]]] = ..., commands: _Optional[_Iterable[_Union[_command_pb2.Command, _Mapping]]] = ..., results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ..., complaints: _Optional[_Iterable[str]] = ..., departures: _Optional[_Iterable[_Union[_crossing_pb2.BlockDirection, _Mapping]]] = ...) -> None: ...

class CrossingReport(_message.Message):
    __slots__ = ("status", "desk_bell", "bis")
    STATUS_FIELD_NUMBER: _ClassVar[int]
    DESK_BELL_FIELD_NUMBER: _ClassVar[int]
    BIS_FIELD_NUMBER: _ClassVar[int]
    status: _crossing_pb2.CrossingStatus
    desk_bell: bool
    bis: bool
    def __init__(self, status: _Optional[_Union[_crossing_pb2.CrossingStatus, _Mapping]] = ..., desk_bell: _Optional[bool] = ..., bis: _Optional[bool] = ...) -> None: ...

class Requests(_message.Message):
    __slots__ = ("crossings", "routes", "signals", "throws", "commands", "results")
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    THROWS_FIELD_NUMBER: _ClassVar[int]
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingRequest]
    routes: _containers.RepeatedCompositeFieldContainer[LockedRoute]
    signals: _containers.RepeatedCompositeFieldContainer[_interlocking_pb2.SignalAspect]
    throws: _containers.RepeatedCompositeFieldContainer[_route_pb2.PointLie]
    commands: _containers.RepeatedCompositeFieldContainer[_command_pb2.Command]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingRequest, _Mapping]]] = ..., routes: _Optional[_Iterable[_Union[LockedRoute, _Mapping]]] = ..., signals: _Optional[_Iterable[_Union[_interlocking_pb2.SignalAspect, _Mapping]]] = ..., throws: _Optional[_Iterable[_Union[_route_pb2.PointLie, _Mapping]]] = ..., commands: _Optional[_Iterable[_Union[_command_pb2.Command, _Mapping]]] = ..., results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ...) -> None: ...

class CrossingRequest(_message.Message):
    __slots__ = ("id", "activation")
    ID_FIELD_NUMBER: _ClassVar[int]
    ACTIVATION_FIELD_NUMBER: _ClassVar[int]
    id: str
    activation: Activation
    def __init__(self, id: _Optional[str] = ..., activation: _Optional[_Union[Activation, str]] = ...) -> None: ...

class LockedRoute(_message.Message):
    __slots__ = ("id", "stage", "overlap")
    ID_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    OVERLAP_FIELD_NUMBER: _ClassVar[int]
    id: str
    stage: _route_pb2.RouteStage
    overlap: str
    def __init__(self, id: _Optional[str] = ..., stage: _Optional[_Union[_route_pb2.RouteStage, str]] = ..., overlap: _Optional[str] = ...) -> None: ...
