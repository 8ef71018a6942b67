from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Outputs(_message.Message):
    __slots__ = ("crossings",)
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingOutputs]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingOutputs, _Mapping]]] = ...) -> None: ...

class CrossingOutputs(_message.Message):
    __slots__ = ("id", "warning", "lamps", "bell_strikes_per_minute", "entry_booms_up", "exit_booms_up", "dark_fault_signals")
    ID_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    LAMPS_FIELD_NUMBER: _ClassVar[int]
    BELL_STRIKES_PER_MINUTE_FIELD_NUMBER: _ClassVar[int]
    ENTRY_BOOMS_UP_FIELD_NUMBER: _ClassVar[int]
    EXIT_BOOMS_UP_FIELD_NUMBER: _ClassVar[int]
    DARK_FAULT_SIGNALS_FIELD_NUMBER: _ClassVar[int]
    id: str
    warning: bool
    lamps: _containers.RepeatedCompositeFieldContainer[LampDrive]
    bell_strikes_per_minute: int
    entry_booms_up: bool
    exit_booms_up: bool
    dark_fault_signals: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., warning: _Optional[bool] = ..., lamps: _Optional[_Iterable[_Union[LampDrive, _Mapping]]] = ..., bell_strikes_per_minute: _Optional[int] = ..., entry_booms_up: _Optional[bool] = ..., exit_booms_up: _Optional[bool] = ..., dark_fault_signals: _Optional[_Iterable[str]] = ...) -> None: ...

class LampDrive(_message.Message):
    __slots__ = ("id", "flashes_per_minute", "second_half")
    ID_FIELD_NUMBER: _ClassVar[int]
    FLASHES_PER_MINUTE_FIELD_NUMBER: _ClassVar[int]
    SECOND_HALF_FIELD_NUMBER: _ClassVar[int]
    id: str
    flashes_per_minute: int
    second_half: bool
    def __init__(self, id: _Optional[str] = ..., flashes_per_minute: _Optional[int] = ..., second_half: _Optional[bool] = ...) -> None: ...

class Proofs(_message.Message):
    __slots__ = ("crossings",)
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[CrossingProofs]
    def __init__(self, crossings: _Optional[_Iterable[_Union[CrossingProofs, _Mapping]]] = ...) -> None: ...

class CrossingProofs(_message.Message):
    __slots__ = ("id", "on_its_own", "warning_since_ms", "lamps", "fault_signals", "entry_booms", "exit_booms", "booms_seated", "supply", "panel")
    ID_FIELD_NUMBER: _ClassVar[int]
    ON_ITS_OWN_FIELD_NUMBER: _ClassVar[int]
    WARNING_SINCE_MS_FIELD_NUMBER: _ClassVar[int]
    LAMPS_FIELD_NUMBER: _ClassVar[int]
    FAULT_SIGNALS_FIELD_NUMBER: _ClassVar[int]
    ENTRY_BOOMS_FIELD_NUMBER: _ClassVar[int]
    EXIT_BOOMS_FIELD_NUMBER: _ClassVar[int]
    BOOMS_SEATED_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    PANEL_FIELD_NUMBER: _ClassVar[int]
    id: str
    on_its_own: bool
    warning_since_ms: int
    lamps: _containers.RepeatedCompositeFieldContainer[LampProof]
    fault_signals: _containers.RepeatedCompositeFieldContainer[LampProof]
    entry_booms: BoomProof
    exit_booms: BoomProof
    booms_seated: bool
    supply: Supply
    panel: Panel
    def __init__(self, id: _Optional[str] = ..., on_its_own: _Optional[bool] = ..., warning_since_ms: _Optional[int] = ..., lamps: _Optional[_Iterable[_Union[LampProof, _Mapping]]] = ..., fault_signals: _Optional[_Iterable[_Union[LampProof, _Mapping]]] = ..., entry_booms: _Optional[_Union[BoomProof, _Mapping]] = ..., exit_booms: _Optional[_Union[BoomProof, _Mapping]] = ..., booms_seated: _Optional[bool] = ..., supply: _Optional[_Union[Supply, _Mapping]] = ..., panel: _Optional[_Union[Panel, _Mapping]] = ...) -> None: ...

class LampProof(_message.Message):
    __slots__ = ("id", "switched_on", "current")
    ID_FIELD_NUMBER: _ClassVar[int]
    SWITCHED_ON_FIELD_NUMBER: _ClassVar[int]
    CURRENT_FIELD_NUMBER: _ClassVar[int]
    id: str
    switched_on: bool
    current: bool
    def __init__(self, id: _Optional[str] = ..., switched_on: _Optional[bool] = ..., current: _Optional[bool] = ...) -> None: ...

class BoomProof(_message.Message):
    __slots__ = ("up_contact", "down_contact", "held_up", "down_since_ms")
    UP_CONTACT_FIELD_NUMBER: _ClassVar[int]
    DOWN_CONTACT_FIELD_NUMBER: _ClassVar[int]
    HELD_UP_FIELD_NUMBER: _ClassVar[int]
    DOWN_SINCE_MS_FIELD_NUMBER: _ClassVar[int]
    up_contact: bool
    down_contact: bool
    held_up: bool
    down_since_ms: int
    def __init__(self, up_contact: _Optional[bool] = ..., down_contact: _Optional[bool] = ..., held_up: _Optional[bool] = ..., down_since_ms: _Optional[int] = ...) -> None: ...

class Supply(_message.Message):
    __slots__ = ("mains", "rectifier", "battery_v", "charge_percent")
    MAINS_FIELD_NUMBER: _ClassVar[int]
    RECTIFIER_FIELD_NUMBER: _ClassVar[int]
    BATTERY_V_FIELD_NUMBER: _ClassVar[int]
    CHARGE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    mains: bool
    rectifier: bool
    battery_v: float
    charge_percent: int
    def __init__(self, mains: _Optional[bool] = ..., rectifier: _Optional[bool] = ..., battery_v: _Optional[float] = ..., charge_percent: _Optional[int] = ...) -> None: ...

class Panel(_message.Message):
    __slots__ = ("key_turned", "close", "open", "lamp_test")
    KEY_TURNED_FIELD_NUMBER: _ClassVar[int]
    CLOSE_FIELD_NUMBER: _ClassVar[int]
    OPEN_FIELD_NUMBER: _ClassVar[int]
    LAMP_TEST_FIELD_NUMBER: _ClassVar[int]
    key_turned: bool
    close: bool
    open: bool
    lamp_test: bool
    def __init__(self, key_turned: _Optional[bool] = ..., close: _Optional[bool] = ..., open: _Optional[bool] = ..., lamp_test: _Optional[bool] = ...) -> None: ...
