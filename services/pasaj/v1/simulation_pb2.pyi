from pasaj.v1 import command_pb2 as _command_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Cues(_message.Message):
    __slots__ = ("cues",)
    CUES_FIELD_NUMBER: _ClassVar[int]
    cues: _containers.RepeatedCompositeFieldContainer[Cue]
    def __init__(self, cues: _Optional[_Iterable[_Union[Cue, _Mapping]]] = ...) -> None: ...

class Cue(_message.Message):
    __slots__ = ("id", "expires_ms", "scenario")
    ID_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_MS_FIELD_NUMBER: _ClassVar[int]
    SCENARIO_FIELD_NUMBER: _ClassVar[int]
    id: str
    expires_ms: int
    scenario: str
    def __init__(self, id: _Optional[str] = ..., expires_ms: _Optional[int] = ..., scenario: _Optional[str] = ...) -> None: ...

class Scene(_message.Message):
    __slots__ = ("trains", "faults", "results")
    TRAINS_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    trains: _containers.RepeatedCompositeFieldContainer[SceneTrain]
    faults: _containers.RepeatedCompositeFieldContainer[SceneFault]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    def __init__(self, trains: _Optional[_Iterable[_Union[SceneTrain, _Mapping]]] = ..., faults: _Optional[_Iterable[_Union[SceneFault, _Mapping]]] = ..., results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ...) -> None: ...

class SceneTrain(_message.Message):
    __slots__ = ("id", "track", "direction", "section")
    ID_FIELD_NUMBER: _ClassVar[int]
    TRACK_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    SECTION_FIELD_NUMBER: _ClassVar[int]
    id: str
    track: str
    direction: str
    section: str
    def __init__(self, id: _Optional[str] = ..., track: _Optional[str] = ..., direction: _Optional[str] = ..., section: _Optional[str] = ...) -> None: ...

class SceneFault(_message.Message):
    __slots__ = ("name", "target")
    NAME_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    name: str
    target: str
    def __init__(self, name: _Optional[str] = ..., target: _Optional[str] = ...) -> None: ...
