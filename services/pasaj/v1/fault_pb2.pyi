from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Severity(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SEVERITY_UNSPECIFIED: _ClassVar[Severity]
    SEVERITY_NONE: _ClassVar[Severity]
    SEVERITY_MINOR: _ClassVar[Severity]
    SEVERITY_MAJOR: _ClassVar[Severity]

class FaultKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FAULT_KIND_UNSPECIFIED: _ClassVar[FaultKind]
    FAULT_KIND_BOOMS_NOT_DOWN: _ClassVar[FaultKind]
    FAULT_KIND_BOOM_TRAILED: _ClassVar[FaultKind]
    FAULT_KIND_BOTH_RED_LAMPS: _ClassVar[FaultKind]
    FAULT_KIND_BATTERY_LOW: _ClassVar[FaultKind]
    FAULT_KIND_EQUIPMENT_SILENT: _ClassVar[FaultKind]
    FAULT_KIND_EQUIPMENT_ON_ITS_OWN: _ClassVar[FaultKind]
    FAULT_KIND_CONTROLLER_SILENT: _ClassVar[FaultKind]
    FAULT_KIND_NOT_SECURED_IN_TIME: _ClassVar[FaultKind]
    FAULT_KIND_INTERLOCKING_SILENT: _ClassVar[FaultKind]
    FAULT_KIND_BOOMS_NOT_UP: _ClassVar[FaultKind]
    FAULT_KIND_RED_LAMP: _ClassVar[FaultKind]
    FAULT_KIND_YELLOW_LAMP: _ClassVar[FaultKind]
    FAULT_KIND_WHITE_LAMP: _ClassVar[FaultKind]
    FAULT_KIND_BOOM_LAMP: _ClassVar[FaultKind]
    FAULT_KIND_FAULT_SIGNAL_LAMP: _ClassVar[FaultKind]
    FAULT_KIND_MAINS: _ClassVar[FaultKind]
    FAULT_KIND_RECTIFIER: _ClassVar[FaultKind]
    FAULT_KIND_TRAIN_LOST: _ClassVar[FaultKind]
    FAULT_KIND_DEPARTURE_OVERDUE: _ClassVar[FaultKind]
    FAULT_KIND_LATCHES_LOST: _ClassVar[FaultKind]
    FAULT_KIND_RBC_SILENT: _ClassVar[FaultKind]
    FAULT_KIND_RBC_ORDER_NOT_LOADED: _ClassVar[FaultKind]
    FAULT_KIND_NO_MEASUREMENT: _ClassVar[FaultKind]
    FAULT_KIND_TRACK_SUPPLY: _ClassVar[FaultKind]
    FAULT_KIND_TRANSMITTER: _ClassVar[FaultKind]
    FAULT_KIND_SELF_TEST: _ClassVar[FaultKind]
    FAULT_KIND_CONTACTS: _ClassVar[FaultKind]
    FAULT_KIND_LEVEL_TOO_HIGH: _ClassVar[FaultKind]
    FAULT_KIND_WRONG_FREQUENCY: _ClassVar[FaultKind]
    FAULT_KIND_WRONG_CODE: _ClassVar[FaultKind]
    FAULT_KIND_WRONG_TIME_WINDOW: _ClassVar[FaultKind]
    FAULT_KIND_FAILED_JOINT: _ClassVar[FaultKind]
    FAULT_KIND_BROKEN_RAIL_SUSPECTED: _ClassVar[FaultKind]
SEVERITY_UNSPECIFIED: Severity
SEVERITY_NONE: Severity
SEVERITY_MINOR: Severity
SEVERITY_MAJOR: Severity
FAULT_KIND_UNSPECIFIED: FaultKind
FAULT_KIND_BOOMS_NOT_DOWN: FaultKind
FAULT_KIND_BOOM_TRAILED: FaultKind
FAULT_KIND_BOTH_RED_LAMPS: FaultKind
FAULT_KIND_BATTERY_LOW: FaultKind
FAULT_KIND_EQUIPMENT_SILENT: FaultKind
FAULT_KIND_EQUIPMENT_ON_ITS_OWN: FaultKind
FAULT_KIND_CONTROLLER_SILENT: FaultKind
FAULT_KIND_NOT_SECURED_IN_TIME: FaultKind
FAULT_KIND_INTERLOCKING_SILENT: FaultKind
FAULT_KIND_BOOMS_NOT_UP: FaultKind
FAULT_KIND_RED_LAMP: FaultKind
FAULT_KIND_YELLOW_LAMP: FaultKind
FAULT_KIND_WHITE_LAMP: FaultKind
FAULT_KIND_BOOM_LAMP: FaultKind
FAULT_KIND_FAULT_SIGNAL_LAMP: FaultKind
FAULT_KIND_MAINS: FaultKind
FAULT_KIND_RECTIFIER: FaultKind
FAULT_KIND_TRAIN_LOST: FaultKind
FAULT_KIND_DEPARTURE_OVERDUE: FaultKind
FAULT_KIND_LATCHES_LOST: FaultKind
FAULT_KIND_RBC_SILENT: FaultKind
FAULT_KIND_RBC_ORDER_NOT_LOADED: FaultKind
FAULT_KIND_NO_MEASUREMENT: FaultKind
FAULT_KIND_TRACK_SUPPLY: FaultKind
FAULT_KIND_TRANSMITTER: FaultKind
FAULT_KIND_SELF_TEST: FaultKind
FAULT_KIND_CONTACTS: FaultKind
FAULT_KIND_LEVEL_TOO_HIGH: FaultKind
FAULT_KIND_WRONG_FREQUENCY: FaultKind
FAULT_KIND_WRONG_CODE: FaultKind
FAULT_KIND_WRONG_TIME_WINDOW: FaultKind
FAULT_KIND_FAILED_JOINT: FaultKind
FAULT_KIND_BROKEN_RAIL_SUSPECTED: FaultKind

class Fault(_message.Message):
    __slots__ = ("kind", "part")
    KIND_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    kind: FaultKind
    part: str
    def __init__(self, kind: _Optional[_Union[FaultKind, str]] = ..., part: _Optional[str] = ...) -> None: ...
