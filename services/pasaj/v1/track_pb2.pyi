from pasaj.v1 import fault_pb2 as _fault_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Direction(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DIRECTION_UNSPECIFIED: _ClassVar[Direction]
    DIRECTION_UP: _ClassVar[Direction]
    DIRECTION_DOWN: _ClassVar[Direction]

class Occupancy(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    OCCUPANCY_UNSPECIFIED: _ClassVar[Occupancy]
    OCCUPANCY_FREE: _ClassVar[Occupancy]
    OCCUPANCY_OCCUPIED: _ClassVar[Occupancy]

class ModuleState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    MODULE_STATE_UNSPECIFIED: _ClassVar[ModuleState]
    MODULE_STATE_NORMAL: _ClassVar[ModuleState]
    MODULE_STATE_PARTLY_FAILED: _ClassVar[ModuleState]
    MODULE_STATE_FAILED: _ClassVar[ModuleState]
DIRECTION_UNSPECIFIED: Direction
DIRECTION_UP: Direction
DIRECTION_DOWN: Direction
OCCUPANCY_UNSPECIFIED: Occupancy
OCCUPANCY_FREE: Occupancy
OCCUPANCY_OCCUPIED: Occupancy
MODULE_STATE_UNSPECIFIED: ModuleState
MODULE_STATE_NORMAL: ModuleState
MODULE_STATE_PARTLY_FAILED: ModuleState
MODULE_STATE_FAILED: ModuleState

class Receivers(_message.Message):
    __slots__ = ("circuits",)
    CIRCUITS_FIELD_NUMBER: _ClassVar[int]
    circuits: _containers.RepeatedCompositeFieldContainer[Circuit]
    def __init__(self, circuits: _Optional[_Iterable[_Union[Circuit, _Mapping]]] = ...) -> None: ...

class Circuit(_message.Message):
    __slots__ = ("section", "supply_v", "supply_hz", "transmitting", "rail_broken", "readings")
    SECTION_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_V_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_HZ_FIELD_NUMBER: _ClassVar[int]
    TRANSMITTING_FIELD_NUMBER: _ClassVar[int]
    RAIL_BROKEN_FIELD_NUMBER: _ClassVar[int]
    READINGS_FIELD_NUMBER: _ClassVar[int]
    section: str
    supply_v: float
    supply_hz: float
    transmitting: bool
    rail_broken: bool
    readings: _containers.RepeatedCompositeFieldContainer[Reading]
    def __init__(self, section: _Optional[str] = ..., supply_v: _Optional[float] = ..., supply_hz: _Optional[float] = ..., transmitting: _Optional[bool] = ..., rail_broken: _Optional[bool] = ..., readings: _Optional[_Iterable[_Union[Reading, _Mapping]]] = ...) -> None: ...

class Reading(_message.Message):
    __slots__ = ("level_v", "frequency_hz", "code", "code_period_s", "free_contact", "occupied_contact", "self_test_passed")
    LEVEL_V_FIELD_NUMBER: _ClassVar[int]
    FREQUENCY_HZ_FIELD_NUMBER: _ClassVar[int]
    CODE_FIELD_NUMBER: _ClassVar[int]
    CODE_PERIOD_S_FIELD_NUMBER: _ClassVar[int]
    FREE_CONTACT_FIELD_NUMBER: _ClassVar[int]
    OCCUPIED_CONTACT_FIELD_NUMBER: _ClassVar[int]
    SELF_TEST_PASSED_FIELD_NUMBER: _ClassVar[int]
    level_v: float
    frequency_hz: float
    code: int
    code_period_s: float
    free_contact: bool
    occupied_contact: bool
    self_test_passed: bool
    def __init__(self, level_v: _Optional[float] = ..., frequency_hz: _Optional[float] = ..., code: _Optional[int] = ..., code_period_s: _Optional[float] = ..., free_contact: _Optional[bool] = ..., occupied_contact: _Optional[bool] = ..., self_test_passed: _Optional[bool] = ...) -> None: ...

class Sections(_message.Message):
    __slots__ = ("sections",)
    SECTIONS_FIELD_NUMBER: _ClassVar[int]
    sections: _containers.RepeatedCompositeFieldContainer[Section]
    def __init__(self, sections: _Optional[_Iterable[_Union[Section, _Mapping]]] = ...) -> None: ...

class Section(_message.Message):
    __slots__ = ("id", "occupancy", "faults", "modules")
    ID_FIELD_NUMBER: _ClassVar[int]
    OCCUPANCY_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    MODULES_FIELD_NUMBER: _ClassVar[int]
    id: str
    occupancy: Occupancy
    faults: _containers.RepeatedCompositeFieldContainer[_fault_pb2.Fault]
    modules: _containers.RepeatedCompositeFieldContainer[Module]
    def __init__(self, id: _Optional[str] = ..., occupancy: _Optional[_Union[Occupancy, str]] = ..., faults: _Optional[_Iterable[_Union[_fault_pb2.Fault, _Mapping]]] = ..., modules: _Optional[_Iterable[_Union[Module, _Mapping]]] = ...) -> None: ...

class Module(_message.Message):
    __slots__ = ("name", "state")
    NAME_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    name: str
    state: ModuleState
    def __init__(self, name: _Optional[str] = ..., state: _Optional[_Union[ModuleState, str]] = ...) -> None: ...

class SelfTestRequest(_message.Message):
    __slots__ = ("id", "expires_ms", "section")
    ID_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_MS_FIELD_NUMBER: _ClassVar[int]
    SECTION_FIELD_NUMBER: _ClassVar[int]
    id: str
    expires_ms: int
    section: str
    def __init__(self, id: _Optional[str] = ..., expires_ms: _Optional[int] = ..., section: _Optional[str] = ...) -> None: ...

class SelfTestResult(_message.Message):
    __slots__ = ("id", "section", "passed", "checks")
    ID_FIELD_NUMBER: _ClassVar[int]
    SECTION_FIELD_NUMBER: _ClassVar[int]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    CHECKS_FIELD_NUMBER: _ClassVar[int]
    id: str
    section: str
    passed: bool
    checks: _containers.RepeatedCompositeFieldContainer[SelfTestCheck]
    def __init__(self, id: _Optional[str] = ..., section: _Optional[str] = ..., passed: _Optional[bool] = ..., checks: _Optional[_Iterable[_Union[SelfTestCheck, _Mapping]]] = ...) -> None: ...

class SelfTestCheck(_message.Message):
    __slots__ = ("name", "module", "passed", "value", "margin")
    NAME_FIELD_NUMBER: _ClassVar[int]
    MODULE_FIELD_NUMBER: _ClassVar[int]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    MARGIN_FIELD_NUMBER: _ClassVar[int]
    name: str
    module: str
    passed: bool
    value: float
    margin: float
    def __init__(self, name: _Optional[str] = ..., module: _Optional[str] = ..., passed: _Optional[bool] = ..., value: _Optional[float] = ..., margin: _Optional[float] = ...) -> None: ...
