"""The layouts of Baseline 3, system version 2.1. docs/etcs.md says where they come from."""

from typing import NamedTuple


class Variable(NamedTuple):
    """Unsigned, with the most significant bit first."""

    name: str
    bits: int
    spare: range = range(0)  # values that fit, but mean nothing
    then: "Layout" = ()  # follows as many times as the value says: for a flag, once or not at all


Layout = tuple[Variable, ...]

METRES = {0: 0.1, 1: 1.0, 2: 10.0}  # by Q_SCALE
KMH = 5  # the unit of every speed
REVERSE, NOMINAL, BOTH = range(3)  # Q_DIR
ON_SIGHT = 0  # M_MAMODE
AUTHORITY, GENERAL = 3, 24  # NID_MESSAGE
MA, TSR, TSR_REVOCATION, MODE_PROFILE, CROSSING = 15, 65, 66, 80, 88  # NID_PACKET


def _length(name: str) -> Variable:
    return Variable(name, 15)


def _speed(name: str, special: int = 0) -> Variable:
    """The highest `special` values have a meaning of their own."""
    return Variable(name, 7, range(121, 128 - special))


def _time(name: str) -> Variable:
    return Variable(name, 10)


def _flag(name: str, *then: Variable) -> Variable:
    return Variable(name, 1, then=then)


def _repeat(*then: Variable) -> Variable:
    return Variable("N_ITER", 5, then=then)


NID_MESSAGE, L_MESSAGE = Variable("NID_MESSAGE", 8), Variable("L_MESSAGE", 10)
NID_PACKET, L_PACKET = Variable("NID_PACKET", 8), Variable("L_PACKET", 13)
MESSAGE_HEADER = (NID_MESSAGE, L_MESSAGE, Variable("T_TRAIN", 32), _flag("M_ACK"), Variable("NID_LRBG", 24))
PACKET_HEADER = (NID_PACKET, Variable("Q_DIR", 2, range(3, 4)), L_PACKET)

_SCALE = Variable("Q_SCALE", 2, range(3, 4))
_NID_TSR = Variable("NID_TSR", 8)
_TIMER = _flag("Q_SECTIONTIMER", _time("T_SECTIONTIMER"), _length("D_SECTIONTIMERSTOPLOC"))
AREA = (
    _length("D_MAMODE"),
    Variable("M_MAMODE", 2, range(3, 4)),
    _speed("V_MAMODE", 1),
    _length("L_MAMODE"),
    _length("L_ACKMAMODE"),
    _flag("Q_MAMODE"),
)

PACKETS: dict[int, Layout] = {
    MA: (
        _SCALE,
        _speed("V_EMA"),
        _time("T_EMA"),
        _repeat(_length("L_SECTION"), _TIMER),
        _length("L_ENDSECTION"),
        _TIMER,
        _flag("Q_ENDTIMER", _time("T_ENDTIMER"), _length("D_ENDTIMERSTARTLOC")),
        _flag("Q_DANGERPOINT", _length("D_DP"), _speed("V_RELEASEDP", 2)),
        _flag("Q_OVERLAP", _length("D_STARTOL"), _time("T_OL"), _length("D_OL"), _speed("V_RELEASEOL", 2)),
    ),
    TSR: (_SCALE, _NID_TSR, _length("D_TSR"), _length("L_TSR"), _flag("Q_FRONT"), _speed("V_TSR")),
    TSR_REVOCATION: (_NID_TSR,),
    MODE_PROFILE: (_SCALE, *AREA, _repeat(*AREA)),
    CROSSING: (
        _SCALE,
        Variable("NID_LX", 8),
        _length("D_LX"),
        _length("L_LX"),
        _flag("Q_LXSTATUS", _speed("V_LX"), _flag("Q_STOPLX", _length("L_STOPLX"))),
    ),
}


class Content(NamedTuple):
    first: tuple[int, ...]  # the packets that a message must start with
    optional: tuple[int, ...]


MESSAGES = {
    AUTHORITY: Content((MA,), (TSR, TSR_REVOCATION, MODE_PROFILE, CROSSING)),
    GENERAL: Content((), (TSR, TSR_REVOCATION, CROSSING)),
}


def repeated(name: str, times_before: int) -> str:
    """A variable's key among a packet's fields: D_MAMODE, then D_MAMODE(1), D_MAMODE(2)..."""
    return f"{name}({times_before})" if times_before else name
