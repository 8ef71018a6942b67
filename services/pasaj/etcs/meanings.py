"""What a field's number stands for, for a person to read."""

from collections.abc import Iterator, Mapping

from pasaj.etcs import layouts

_RELEASE = {126: "computed on board", 127: "national value"}
_NAMED = {
    "NID_MESSAGE": {layouts.AUTHORITY: "movement authority", layouts.GENERAL: "general message"},
    "NID_PACKET": {
        layouts.MA: "movement authority",
        layouts.TSR: "temporary speed restriction",
        layouts.TSR_REVOCATION: "revocation of a speed restriction",
        layouts.MODE_PROFILE: "mode profile",
        layouts.CROSSING: "level crossing",
    },
    "T_TRAIN": {2**32 - 1: "unknown"},
    "M_ACK": {1: "to be acknowledged"},
    "NID_LRBG": {2**24 - 1: "unknown"},
    "Q_DIR": {layouts.REVERSE: "reverse", layouts.NOMINAL: "nominal", layouts.BOTH: "both directions"},
    "Q_SCALE": {scale: f"{metres:g} m" for scale, metres in layouts.METRES.items()},
    "NID_TSR": {255: "cannot be revoked"},
    "Q_FRONT": {0: "until the rear has left", 1: "until the front leaves"},
    "Q_LXSTATUS": {0: "protected", 1: "not protected"},
    "Q_STOPLX": {1: "stop first"},
    "M_MAMODE": {layouts.ON_SIGHT: "On Sight", 1: "Shunting", 2: "Limited Supervision"},
    "V_MAMODE": {127: "national value"},
    "L_MAMODE": {32767: "endless"},
    "V_RELEASEDP": _RELEASE,
    "V_RELEASEOL": _RELEASE,
}


def explain(fields: Mapping[str, int]) -> Iterator[tuple[str, int, str]]:
    """Each field of a header or packet, with its value and meaning."""
    for key, value in fields.items():
        name = key.partition("(")[0]
        yield key, value, _NAMED.get(name, {}).get(value) or _quantity(name, value, fields)


def _quantity(name: str, value: int, fields: Mapping[str, int]) -> str:
    if name in ("L_MESSAGE", "L_PACKET"):
        return "bytes" if name == "L_MESSAGE" else "bits"
    if name == "NID_LRBG":
        return "NID_C {}, NID_BG {}".format(*divmod(value, 1 << 14))
    if name == "T_TRAIN":
        return f"{value / 100:.2f} s"
    if name.startswith("T_"):
        return "no timeout" if value == 1023 else f"{value} s"
    if name.startswith(("D_", "L_")):
        return f"{value * layouts.METRES[fields['Q_SCALE']]:g} m"
    return f"{value * layouts.KMH} km/h" if name.startswith("V_") else ""
