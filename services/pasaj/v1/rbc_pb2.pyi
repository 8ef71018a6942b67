from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RbcOrderKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RBC_ORDER_KIND_UNSPECIFIED: _ClassVar[RbcOrderKind]
    RBC_ORDER_KIND_SPEED_RESTRICTION: _ClassVar[RbcOrderKind]
    RBC_ORDER_KIND_ON_SIGHT: _ClassVar[RbcOrderKind]
    RBC_ORDER_KIND_REVOKE: _ClassVar[RbcOrderKind]

class RbcCause(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RBC_CAUSE_UNSPECIFIED: _ClassVar[RbcCause]
    RBC_CAUSE_NOT_SECURED_IN_TIME: _ClassVar[RbcCause]
    RBC_CAUSE_MAJOR_FAULT: _ClassVar[RbcCause]
    RBC_CAUSE_CANCELLED: _ClassVar[RbcCause]
    RBC_CAUSE_SILENT: _ClassVar[RbcCause]
    RBC_CAUSE_TRAIN_NEAR: _ClassVar[RbcCause]

class RbcLoading(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RBC_LOADING_UNSPECIFIED: _ClassVar[RbcLoading]
    RBC_LOADING_LOADED: _ClassVar[RbcLoading]
    RBC_LOADING_AWAITED: _ClassVar[RbcLoading]
    RBC_LOADING_NOT_LOADED: _ClassVar[RbcLoading]
    RBC_LOADING_SILENT: _ClassVar[RbcLoading]
RBC_ORDER_KIND_UNSPECIFIED: RbcOrderKind
RBC_ORDER_KIND_SPEED_RESTRICTION: RbcOrderKind
RBC_ORDER_KIND_ON_SIGHT: RbcOrderKind
RBC_ORDER_KIND_REVOKE: RbcOrderKind
RBC_CAUSE_UNSPECIFIED: RbcCause
RBC_CAUSE_NOT_SECURED_IN_TIME: RbcCause
RBC_CAUSE_MAJOR_FAULT: RbcCause
RBC_CAUSE_CANCELLED: RbcCause
RBC_CAUSE_SILENT: RbcCause
RBC_CAUSE_TRAIN_NEAR: RbcCause
RBC_LOADING_UNSPECIFIED: RbcLoading
RBC_LOADING_LOADED: RbcLoading
RBC_LOADING_AWAITED: RbcLoading
RBC_LOADING_NOT_LOADED: RbcLoading
RBC_LOADING_SILENT: RbcLoading

class Restrictions(_message.Message):
    __slots__ = ("orders",)
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    orders: _containers.RepeatedCompositeFieldContainer[RbcOrder]
    def __init__(self, orders: _Optional[_Iterable[_Union[RbcOrder, _Mapping]]] = ...) -> None: ...

class RbcOrder(_message.Message):
    __slots__ = ("crossing", "kind", "causes", "issued_ms", "placements")
    CROSSING_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    ISSUED_MS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    crossing: str
    kind: RbcOrderKind
    causes: _containers.RepeatedScalarFieldContainer[RbcCause]
    issued_ms: int
    placements: _containers.RepeatedCompositeFieldContainer[Placement]
    def __init__(self, crossing: _Optional[str] = ..., kind: _Optional[_Union[RbcOrderKind, str]] = ..., causes: _Optional[_Iterable[_Union[RbcCause, str]]] = ..., issued_ms: _Optional[int] = ..., placements: _Optional[_Iterable[_Union[Placement, _Mapping]]] = ...) -> None: ...

class Placement(_message.Message):
    __slots__ = ("nid_lrbg", "packets")
    NID_LRBG_FIELD_NUMBER: _ClassVar[int]
    PACKETS_FIELD_NUMBER: _ClassVar[int]
    nid_lrbg: int
    packets: _containers.RepeatedScalarFieldContainer[bytes]
    def __init__(self, nid_lrbg: _Optional[int] = ..., packets: _Optional[_Iterable[bytes]] = ...) -> None: ...

class Receipts(_message.Message):
    __slots__ = ("receipts",)
    RECEIPTS_FIELD_NUMBER: _ClassVar[int]
    receipts: _containers.RepeatedCompositeFieldContainer[Receipt]
    def __init__(self, receipts: _Optional[_Iterable[_Union[Receipt, _Mapping]]] = ...) -> None: ...

class Receipt(_message.Message):
    __slots__ = ("crossing", "issued_ms", "placements")
    CROSSING_FIELD_NUMBER: _ClassVar[int]
    ISSUED_MS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    crossing: str
    issued_ms: int
    placements: _containers.RepeatedCompositeFieldContainer[Placement]
    def __init__(self, crossing: _Optional[str] = ..., issued_ms: _Optional[int] = ..., placements: _Optional[_Iterable[_Union[Placement, _Mapping]]] = ...) -> None: ...

class RbcOverview(_message.Message):
    __slots__ = ("crossings",)
    CROSSINGS_FIELD_NUMBER: _ClassVar[int]
    crossings: _containers.RepeatedCompositeFieldContainer[RbcOrderState]
    def __init__(self, crossings: _Optional[_Iterable[_Union[RbcOrderState, _Mapping]]] = ...) -> None: ...

class RbcOrderState(_message.Message):
    __slots__ = ("id", "kind", "causes", "loading")
    ID_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    LOADING_FIELD_NUMBER: _ClassVar[int]
    id: str
    kind: RbcOrderKind
    causes: _containers.RepeatedScalarFieldContainer[RbcCause]
    loading: RbcLoading
    def __init__(self, id: _Optional[str] = ..., kind: _Optional[_Union[RbcOrderKind, str]] = ..., causes: _Optional[_Iterable[_Union[RbcCause, str]]] = ..., loading: _Optional[_Union[RbcLoading, str]] = ...) -> None: ...
