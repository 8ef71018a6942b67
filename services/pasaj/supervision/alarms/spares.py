"""Which part a maintainer should bring."""

from pasaj.supervision.view.texts import Text

_DRIVE = Text("A boom drive and its position contacts", "Un mecanism de semibarieră și contactele lui de control")
_RED = Text("A red lamp for the road signal", "O lampă roșie pentru semnalul rutier")
_BATTERY = Text("A charged battery", "O baterie încărcată")
_RECEIVER = Text("A receiver module", "Un modul receptor")
_TRANSMITTER = Text("A transmitter module", "Un modul emițător")
_SUPPLY = Text("A supply module and fuses", "Un modul de alimentare și siguranțe")
_BONDS = Text("A voltmeter, rail bonds and track leads", "Un voltmetru, conexiuni de șină și cabluri de racord")
_SHUNT = Text("A test shunt, a voltmeter and a rail brush", "Un șunt de probă, un voltmetru și o perie pentru șină")
_RAIL = Text("Emergency fishplates and rail bonds", "Eclise de intervenție și conexiuni de șină")

_MODULES = {"receiver": _RECEIVER, "transmitter": _TRANSMITTER, "supply": _SUPPLY}
_SPARES = {
    **dict.fromkeys(("booms_not_down", "booms_not_up", "boom_travel", "closing_slow", "travel_creeping"), _DRIVE),
    "boom_trailed": Text("A boom with its lamps", "O semibarieră cu lămpile ei"),
    "both_red_lamps": Text("Two red lamps for the road signal", "Două lămpi roșii pentru semnalul rutier"),
    **dict.fromkeys(("red_lamp", "road_signal_dark"), _RED),
    "yellow_lamp": Text("A yellow lamp for the road signal", "O lampă galbenă pentru semnalul rutier"),
    "white_lamp": Text("A white lamp for the road signal", "O lampă albă pentru semnalul rutier"),
    "boom_lamp": Text("A boom lamp", "O lampă de semibarieră"),
    "fault_signal_lamp": Text("A lamp for the fault signal", "O lampă pentru semnalul de avarie"),
    **dict.fromkeys(("battery_low", "battery_draining"), _BATTERY),
    "mains": Text("Fuses, and a generator if it lasts", "Siguranțe și, dacă durează, un grup electrogen"),
    "rectifier": Text("A rectifier and fuses", "Un redresor și siguranțe"),
    "track_supply": _SUPPLY,
    **dict.fromkeys(("transmitter", "wrong_frequency", "wrong_code", "wrong_time_window"), _TRANSMITTER),
    "self_test": _RECEIVER,
    "contacts": Text("A track relay", "Un releu de cale"),
    "level_too_high": Text("A voltmeter and a test shunt", "Un voltmetru și un șunt de probă"),
    "failed_joint": Text("The insulation for one joint", "Un set de izolație pentru joantă"),
    **dict.fromkeys(("broken_rail_suspected", "broken_rail", "broken_rail_reported"), _RAIL),
    **dict.fromkeys(("module_partly_failed", "flicker", "level_sinking"), _BONDS),
    **dict.fromkeys(("train_vanished", "lost_shunt", "residual_rising"), _SHUNT),
}


def spare_for(kind: str, part: str | None) -> Text | None:
    """Of a fault or a finding. None where it does not tell which part."""
    return _MODULES.get((part or "").rstrip("1234")) if kind == "module_failed" else _SPARES.get(kind)
