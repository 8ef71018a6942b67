from pasaj.v1 import command_pb2 as _command_pb2
from pasaj.v1 import crossing_pb2 as _crossing_pb2
from pasaj.v1 import fault_pb2 as _fault_pb2
from pasaj.v1 import rbc_pb2 as _rbc_pb2
from pasaj.v1 import route_pb2 as _route_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Aspect(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ASPECT_UNSPECIFIED: _ClassVar[Aspect]
    ASPECT_STOP: _ClassVar[Aspect]
    ASPECT_CAUTION: _ClassVar[Aspect]
    ASPECT_CLEAR: _ClassVar[Aspect]
    ASPECT_SHUNT: _ClassVar[Aspect]
ASPECT_UNSPECIFIED: Aspect
ASPECT_STOP: Aspect
ASPECT_CAUTION: Aspect
ASPECT_CLEAR: Aspect
ASPECT_SHUNT: Aspect

class Aspects(_message.Message):
    __slots__ = ("signals", "live_inductors", "blocks", "throws")
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    LIVE_INDUCTORS_FIELD_NUMBER: _ClassVar[int]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    THROWS_FIELD_NUMBER: _ClassVar[int]
    signals: _containers.RepeatedCompositeFieldContainer[SignalAspect]
    live_inductors: _containers.RepeatedScalarFieldContainer[str]
    blocks: _containers.RepeatedCompositeFieldContainer[_crossing_pb2.BlockDirection]
    throws: _containers.RepeatedCompositeFieldContainer[_route_pb2.PointLie]
    def __init__(self, signals: _Optional[_Iterable[_Union[SignalAspect, _Mapping]]] = ..., live_inductors: _Optional[_Iterable[str]] = ..., blocks: _Optional[_Iterable[_Union[_crossing_pb2.BlockDirection, _Mapping]]] = ..., throws: _Optional[_Iterable[_Union[_route_pb2.PointLie, _Mapping]]] = ...) -> None: ...

class SignalAspect(_message.Message):
    __slots__ = ("id", "aspect", "against_block", "block_occupied", "held_by", "speed_kmh", "next_speed_kmh", "route")
    ID_FIELD_NUMBER: _ClassVar[int]
    ASPECT_FIELD_NUMBER: _ClassVar[int]
    AGAINST_BLOCK_FIELD_NUMBER: _ClassVar[int]
    BLOCK_OCCUPIED_FIELD_NUMBER: _ClassVar[int]
    HELD_BY_FIELD_NUMBER: _ClassVar[int]
    SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    NEXT_SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    ROUTE_FIELD_NUMBER: _ClassVar[int]
    id: str
    aspect: Aspect
    against_block: bool
    block_occupied: bool
    held_by: _containers.RepeatedScalarFieldContainer[str]
    speed_kmh: float
    next_speed_kmh: float
    route: str
    def __init__(self, id: _Optional[str] = ..., aspect: _Optional[_Union[Aspect, str]] = ..., against_block: _Optional[bool] = ..., block_occupied: _Optional[bool] = ..., held_by: _Optional[_Iterable[str]] = ..., speed_kmh: _Optional[float] = ..., next_speed_kmh: _Optional[float] = ..., route: _Optional[str] = ...) -> None: ...

class Lineside(_message.Message):
    __slots__ = ("signals", "live_inductors", "requests", "points")
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    LIVE_INDUCTORS_FIELD_NUMBER: _ClassVar[int]
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    signals: _containers.RepeatedCompositeFieldContainer[SignalProof]
    live_inductors: _containers.RepeatedScalarFieldContainer[str]
    requests: _containers.RepeatedCompositeFieldContainer[_crossing_pb2.BlockDirection]
    points: _containers.RepeatedCompositeFieldContainer[_route_pb2.PointLie]
    def __init__(self, signals: _Optional[_Iterable[_Union[SignalProof, _Mapping]]] = ..., live_inductors: _Optional[_Iterable[str]] = ..., requests: _Optional[_Iterable[_Union[_crossing_pb2.BlockDirection, _Mapping]]] = ..., points: _Optional[_Iterable[_Union[_route_pb2.PointLie, _Mapping]]] = ...) -> None: ...

class SignalProof(_message.Message):
    __slots__ = ("id", "aspect")
    ID_FIELD_NUMBER: _ClassVar[int]
    ASPECT_FIELD_NUMBER: _ClassVar[int]
    id: str
    aspect: Aspect
    def __init__(self, id: _Optional[str] = ..., aspect: _Optional[_Union[Aspect, str]] = ...) -> None: ...

class Overview(_message.Message):
    __slots__ = ("crossings", "results", "routes", "points", "forced_releases", "rbc", "latches_lost")
    class ForcedReleasesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    FORCED_RELEASES_FIELD_NUMBER: _ClassVar[int]
    RBC_FIELD_NUMBER: _ClassVar[int]
    LATCHES_LOST_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingOverview]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    routes: _containers.RepeatedCompositeFieldContainer[_route_pb2.RouteState]
    points: _containers.RepeatedCompositeFieldContainer[_route_pb2.PointState]
    forced_releases: _containers.ScalarMap[str, int]
    rbc: _rbc_pb2.RbcOverview
    latches_lost: bool
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingOverview, _Mapping]]] = ..., results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ..., routes: _Optional[_Iterable[_Union[_route_pb2.RouteState, _Mapping]]] = ..., points: _Optional[_Iterable[_Union[_route_pb2.PointState, _Mapping]]] = ..., forced_releases: _Optional[_Mapping[str, int]] = ..., rbc: _Optional[_Union[_rbc_pb2.RbcOverview, _Mapping]] = ..., latches_lost: _Optional[bool] = ...) -> None: ...

class CrossingOverview(_message.Message):
    __slots__ = ("id", "secured", "severity", "faults", "desk_bell", "bis")
    ID_FIELD_NUMBER: _ClassVar[int]
    SECURED_FIELD_NUMBER: _ClassVar[int]
    SEVERITY_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    DESK_BELL_FIELD_NUMBER: _ClassVar[int]
    BIS_FIELD_NUMBER: _ClassVar[int]
    id: str
    secured: bool
    severity: _fault_pb2.Severity
    faults: _containers.RepeatedCompositeFieldContainer[_fault_pb2.Fault]
    desk_bell: bool
    bis: bool
    def __init__(self, id: _Optional[str] = ..., secured: _Optional[bool] = ..., severity: _Optional[_Union[_fault_pb2.Severity, str]] = ..., faults: _Optional[_Iterable[_Union[_fault_pb2.Fault, _Mapping]]] = ..., desk_bell: _Optional[bool] = ..., bis: _Optional[bool] = ...) -> None: ...
