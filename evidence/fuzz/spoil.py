"""Changes one field, anywhere in a protobuf message, to a value that is well formed and awkward."""

import math
from collections.abc import Sequence
from typing import Any

from google.protobuf.descriptor import FieldDescriptor as Field

from evidence.fuzz.choices import Choices

_FLOATS = (0.0, 1.0, -1.0, 75.0, 1e-40, 3e38, math.inf, -math.inf, math.nan)
_HIGHEST = {
    Field.CPPTYPE_UINT64: 2**64 - 1,
    Field.CPPTYPE_INT64: 2**63 - 1,
    Field.CPPTYPE_UINT32: 2**32 - 1,
}


def spoil(message: Any, choices: Choices, ids: Sequence[str], now_ms: int) -> None:
    if not message.DESCRIPTOR.fields:
        return
    field = choices.among(message.DESCRIPTOR.fields)
    held = getattr(message, field.name)
    if field.message_type is not None and field.message_type.GetOptions().map_entry:
        key, value = field.message_type.fields
        if value.message_type is None:
            held[_scalar(key, choices, ids, now_ms)] = _scalar(value, choices, ids, now_ms)
    elif field.is_repeated:
        index = choices.below(len(held) + 1)
        if index < len(held) and choices.below(4) == 3:
            del held[index]
        elif field.message_type is None:
            held.append(_scalar(field, choices, ids, now_ms))
        else:
            spoil(held[index] if index < len(held) else held.add(), choices, ids, now_ms)
    elif field.message_type is None:
        setattr(message, field.name, _scalar(field, choices, ids, now_ms))
    elif choices.below(8) == 7:
        message.ClearField(field.name)
    else:
        spoil(held, choices, ids, now_ms)


def _scalar(field: Any, choices: Choices, ids: Sequence[str], now_ms: int) -> object:
    match field.cpp_type:
        case Field.CPPTYPE_BOOL:
            return bool(choices.below(2))
        case Field.CPPTYPE_STRING:
            return choices.take(3) if field.type == Field.TYPE_BYTES else choices.among(ids)
        case Field.CPPTYPE_FLOAT | Field.CPPTYPE_DOUBLE:
            return choices.among(_FLOATS)
        case Field.CPPTYPE_ENUM:
            return choices.among([*field.enum_type.values_by_number, 999, -1])
    return choices.among((0, 1, 2, 100, now_ms, now_ms + 1500, _HIGHEST.get(field.cpp_type, 2**31 - 1)))
