from pasaj.v1 import command_pb2 as _command_pb2
from pasaj.v1 import equipment_pb2 as _equipment_pb2
from pasaj.v1 import fault_pb2 as _fault_pb2
from pasaj.v1 import track_pb2 as _track_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class LampTestState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LAMP_TEST_STATE_UNSPECIFIED: _ClassVar[LampTestState]
    LAMP_TEST_STATE_RUNNING: _ClassVar[LampTestState]
    LAMP_TEST_STATE_DONE: _ClassVar[LampTestState]
    LAMP_TEST_STATE_INTERRUPTED: _ClassVar[LampTestState]

class DemandKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DEMAND_KIND_UNSPECIFIED: _ClassVar[DemandKind]
    DEMAND_KIND_OCCUPIED: _ClassVar[DemandKind]
    DEMAND_KIND_SECTION_UNKNOWN: _ClassVar[DemandKind]
    DEMAND_KIND_BROKEN_ORDER: _ClassVar[DemandKind]
    DEMAND_KIND_LOST_TRAIN: _ClassVar[DemandKind]
    DEMAND_KIND_NEXT_TRAIN: _ClassVar[DemandKind]
    DEMAND_KIND_FAILED_FAULT_SIGNAL: _ClassVar[DemandKind]
    DEMAND_KIND_ACTIVATED: _ClassVar[DemandKind]
    DEMAND_KIND_BIB: _ClassVar[DemandKind]
    DEMAND_KIND_PANEL: _ClassVar[DemandKind]
    DEMAND_KIND_EQUIPMENT: _ClassVar[DemandKind]
    DEMAND_KIND_OPENING_WAIT: _ClassVar[DemandKind]
    DEMAND_KIND_ROUTE_LOCKED: _ClassVar[DemandKind]
    DEMAND_KIND_INTERLOCKING_SILENT: _ClassVar[DemandKind]

class BoomState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BOOM_STATE_UNSPECIFIED: _ClassVar[BoomState]
    BOOM_STATE_UP: _ClassVar[BoomState]
    BOOM_STATE_LOWERING: _ClassVar[BoomState]
    BOOM_STATE_DOWN: _ClassVar[BoomState]
    BOOM_STATE_RAISING: _ClassVar[BoomState]

class Opening(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    OPENING_UNSPECIFIED: _ClassVar[Opening]
    OPENING_AWAITING_SIGNALS: _ClassVar[Opening]
    OPENING_COUNTING: _ClassVar[Opening]
    OPENING_GRANTED: _ClassVar[Opening]
LAMP_TEST_STATE_UNSPECIFIED: LampTestState
LAMP_TEST_STATE_RUNNING: LampTestState
LAMP_TEST_STATE_DONE: LampTestState
LAMP_TEST_STATE_INTERRUPTED: LampTestState
DEMAND_KIND_UNSPECIFIED: DemandKind
DEMAND_KIND_OCCUPIED: DemandKind
DEMAND_KIND_SECTION_UNKNOWN: DemandKind
DEMAND_KIND_BROKEN_ORDER: DemandKind
DEMAND_KIND_LOST_TRAIN: DemandKind
DEMAND_KIND_NEXT_TRAIN: DemandKind
DEMAND_KIND_FAILED_FAULT_SIGNAL: DemandKind
DEMAND_KIND_ACTIVATED: DemandKind
DEMAND_KIND_BIB: DemandKind
DEMAND_KIND_PANEL: DemandKind
DEMAND_KIND_EQUIPMENT: DemandKind
DEMAND_KIND_OPENING_WAIT: DemandKind
DEMAND_KIND_ROUTE_LOCKED: DemandKind
DEMAND_KIND_INTERLOCKING_SILENT: DemandKind
BOOM_STATE_UNSPECIFIED: BoomState
BOOM_STATE_UP: BoomState
BOOM_STATE_LOWERING: BoomState
BOOM_STATE_DOWN: BoomState
BOOM_STATE_RAISING: BoomState
OPENING_UNSPECIFIED: Opening
OPENING_AWAITING_SIGNALS: Opening
OPENING_COUNTING: Opening
OPENING_GRANTED: Opening

class Orders(_message.Message):
    __slots__ = ("crossings", "blocks", "commands")
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingOrders]
    blocks: _containers.RepeatedCompositeFieldContainer[BlockDirection]
    commands: _containers.RepeatedCompositeFieldContainer[_command_pb2.Command]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingOrders, _Mapping]]] = ..., blocks: _Optional[_Iterable[_Union[BlockDirection, _Mapping]]] = ..., commands: _Optional[_Iterable[_Union[_command_pb2.Command, _Mapping]]] = ...) -> None: ...

class CrossingOrders(_message.Message):
    __slots__ = ("id", "activate", "guarding_at_stop", "route_locked", "next_train_ms", "occupations")
    ID_FIELD_NUMBER: _ClassVar[int]
    ACTIVATE_FIELD_NUMBER: _ClassVar[int]
    GUARDING_AT_STOP_FIELD_NUMBER: _ClassVar[int]
    ROUTE_LOCKED_FIELD_NUMBER: _ClassVar[int]
    NEXT_TRAIN_MS_FIELD_NUMBER: _ClassVar[int]
    OCCUPATIONS_FIELD_NUMBER: _ClassVar[int]
    id: str
    activate: bool
    guarding_at_stop: bool
    route_locked: bool
    next_train_ms: int
    occupations: int
    def __init__(self, id: _Optional[str] = ..., activate: _Optional[bool] = ..., guarding_at_stop: _Optional[bool] = ..., route_locked: _Optional[bool] = ..., next_train_ms: _Optional[int] = ..., occupations: _Optional[int] = ...) -> None: ...

class BlockDirection(_message.Message):
    __slots__ = ("stretch", "direction")
    STRETCH_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    stretch: str
    direction: _track_pb2.Direction
    def __init__(self, stretch: _Optional[str] = ..., direction: _Optional[_Union[_track_pb2.Direction, str]] = ...) -> None: ...

class Status(_message.Message):
    __slots__ = ("crossings", "results")
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingStatus]
    results: _containers.RepeatedCompositeFieldContainer[_command_pb2.CommandResult]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingStatus, _Mapping]]] = ..., results: _Optional[_Iterable[_Union[_command_pb2.CommandResult, _Mapping]]] = ...) -> None: ...

class CrossingStatus(_message.Message):
    __slots__ = ("id", "warning", "demands", "secured", "signals_may_clear", "severity", "faults", "alarms", "entry_booms", "exit_booms", "bell", "lamps", "approaches", "supply", "panel", "on_battery", "bib", "baf", "bdb", "opening", "opens_ms", "warning_since_ms", "lamp_test")
    ID_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    DEMANDS_FIELD_NUMBER: _ClassVar[int]
    SECURED_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_MAY_CLEAR_FIELD_NUMBER: _ClassVar[int]
    SEVERITY_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    ALARMS_FIELD_NUMBER: _ClassVar[int]
    ENTRY_BOOMS_FIELD_NUMBER: _ClassVar[int]
    EXIT_BOOMS_FIELD_NUMBER: _ClassVar[int]
    BELL_FIELD_NUMBER: _ClassVar[int]
    LAMPS_FIELD_NUMBER: _ClassVar[int]
    APPROACHES_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    PANEL_FIELD_NUMBER: _ClassVar[int]
    ON_BATTERY_FIELD_NUMBER: _ClassVar[int]
    BIB_FIELD_NUMBER: _ClassVar[int]
    BAF_FIELD_NUMBER: _ClassVar[int]
    BDB_FIELD_NUMBER: _ClassVar[int]
    OPENING_FIELD_NUMBER: _ClassVar[int]
    OPENS_MS_FIELD_NUMBER: _ClassVar[int]
    WARNING_SINCE_MS_FIELD_NUMBER: _ClassVar[int]
    LAMP_TEST_FIELD_NUMBER: _ClassVar[int]
    id: str
    warning: bool
    demands: _containers.RepeatedCompositeFieldContainer[Demand]
    secured: bool
    signals_may_clear: bool
    severity: _fault_pb2.Severity
    faults: _containers.RepeatedCompositeFieldContainer[_fault_pb2.Fault]
    alarms: _containers.RepeatedCompositeFieldContainer[_fault_pb2.Fault]
    entry_booms: BoomState
    exit_booms: BoomState
    bell: bool
    lamps: _containers.RepeatedCompositeFieldContainer[LampStatus]
    approaches: _containers.RepeatedCompositeFieldContainer[ApproachStatus]
    supply: _equipment_pb2.Supply
    panel: _equipment_pb2.Panel
    on_battery: bool
    bib: bool
    baf: bool
    bdb: bool
    opening: Opening
    opens_ms: int
    warning_since_ms: int
    lamp_test: LampTest
    def __init__(self, id: _Optional[str] = ..., warning: _Optional[bool] = ..., demands: _Optional[_Iterable[_Union[Demand, _Mapping]]] = ..., secured: _Optional[bool] = ..., signals_may_clear: _Optional[bool] = ..., severity: _Optional[_Union[_fault_pb2.Severity, str]] = ..., faults: _Optional[_Iterable[_Union[_fault_pb2.Fault, _Mapping]]] = ..., alarms: _Optional[_Iterable[_Union[_fault_pb2.Fault, _Mapping]]] = ..., entry_booms: _Optional[_Union[BoomState, str]] = ..., exit_booms: _Optional[_Union[BoomState, str]] = ..., bell: _Optional[bool] = ..., lamps: _Optional[_Iterable[_Union[LampStatus, _Mapping]]] = ..., approaches: _Optional[_Iterable[_Union[ApproachStatus, _Mapping]]] = ..., supply: _Optional[_Union[_equipment_pb2.Supply, _Mapping]] = ..., panel: _Optional[_Union[_equipment_pb2.Panel, _Mapping]] = ..., on_battery: _Optional[bool] = ..., bib: _Optional[bool] = ..., baf: _Optional[bool] = ..., bdb: _Optional[bool] = ..., opening: _Optional[_Union[Opening, str]] = ..., opens_ms: _Optional[int] = ..., warning_since_ms: _Optional[int] = ..., lamp_test: _Optional[_Union[LampTest, _Mapping]] = ...) -> None: ...

class LampTest(_message.Message):
    __slots__ = ("id", "state", "lit", "failed", "untested")
    ID_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    LIT_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    UNTESTED_FIELD_NUMBER: _ClassVar[int]
    id: str
    state: LampTestState
    lit: _containers.RepeatedScalarFieldContainer[str]
    failed: _containers.RepeatedScalarFieldContainer[str]
    untested: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., state: _Optional[_Union[LampTestState, str]] = ..., lit: _Optional[_Iterable[str]] = ..., failed: _Optional[_Iterable[str]] = ..., untested: _Optional[_Iterable[str]] = ...) -> None: ...

class Demand(_message.Message):
    __slots__ = ("kind", "part")
    KIND_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    kind: DemandKind
    part: str
    def __init__(self, kind: _Optional[_Union[DemandKind, str]] = ..., part: _Optional[str] = ...) -> None: ...

class LampStatus(_message.Message):
    __slots__ = ("id", "lit", "failed")
    ID_FIELD_NUMBER: _ClassVar[int]
    LIT_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    id: str
    lit: bool
    failed: bool
    def __init__(self, id: _Optional[str] = ..., lit: _Optional[bool] = ..., failed: _Optional[bool] = ...) -> None: ...

class ApproachStatus(_message.Message):
    __slots__ = ("track", "direction", "fault_signal", "guarding_may_proceed", "fault_signal_may_proceed")
    TRACK_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    FAULT_SIGNAL_FIELD_NUMBER: _ClassVar[int]
    GUARDING_MAY_PROCEED_FIELD_NUMBER: _ClassVar[int]
    FAULT_SIGNAL_MAY_PROCEED_FIELD_NUMBER: _ClassVar[int]
    track: str
    direction: _track_pb2.Direction
    fault_signal: LampStatus
    guarding_may_proceed: bool
    fault_signal_may_proceed: bool
    def __init__(self, track: _Optional[str] = ..., direction: _Optional[_Union[_track_pb2.Direction, str]] = ..., fault_signal: _Optional[_Union[LampStatus, _Mapping]] = ..., guarding_may_proceed: _Optional[bool] = ..., fault_signal_may_proceed: _Optional[bool] = ...) -> None: ...
