"""The names of series and parts, and of the values in a file, in both languages."""

from typing import Literal, NamedTuple

from pasaj.diagnosis.findings import PARTS
from pasaj.supervision.alarms.catalogue import BY_KIND
from pasaj.supervision.view.texts import Text
from pasaj.supervision.view.words import fault_text


class Measure(NamedTuple):
    about: Literal["crossing", "section"]
    text: Text
    unit: str
    fails: Literal["above", "below"]
    warning: str  # the kind of its finding


QUANTITIES: dict[str, Measure] = {
    "boom_travel_s": Measure("crossing", Text("Travel time", "Durata cursei"), "s", "above", "travel_creeping"),
    "drain_percent_per_h": Measure(
        "crossing", Text("Battery drain", "Descărcarea bateriei"), "%/h", "above", "battery_draining"
    ),
    "level_v": Measure("section", Text("Level", "Nivel"), "V", "below", "level_sinking"),
    "residual_v": Measure(
        "section", Text("Level under a train", "Tensiune reziduală"), "V", "above", "residual_rising"
    ),
}
ALARM_KINDS = {kind: entry.text or fault_text(kind) for kind, entry in BY_KIND.items()}
ALARM_KINDS["node_silent"] = Text("A service is silent", "Un serviciu nu comunică")
OTHER_LINE_FILE = Text(
    "Some or all of this period was recorded with another line file (digest {}), so places, limits and states may be "
    "wrong here. Use the file of that time; 'pasaj topics' prints a file's digest.",
    "Perioada a fost înregistrată, cel puțin în parte, cu alt fișier al liniei (amprenta {}), deci locurile, limitele "
    "și stările pot fi greșite aici. Folosiți fișierul de atunci; „pasaj topics” afișează amprenta unui fișier.",
)
YES, NO = Text("yes", "da"), Text("no", "nu")
_VALUES = {
    "crossing": "trecere la nivel",
    "section": "secțiune",
    "signal": "semnal",
    "block": "bloc",
    "route": "parcurs",
    "point": "macaz",
    "station": "stație",
    "node": "nod",
    "fault": "deranjament",
    "alarm": "alarmă",
    "command": "comandă",
    "route_setting": "comandă automată",
    "maintenance": "întreținere",
    "test": "probă",
    "login": "autentificare",
    "gap": "lipsă de date",
    "record": "înregistrare",
    "up": "crescător",
    "down": "descrescător",
    "high": "ridicată",
    "medium": "medie",
    "low": "scăzută",
    "note": "notă",
    "met": "îndeplinit",
    "missed": "neîndeplinit",
    "unknown": "necunoscut",
}


def word(value: str) -> Text:
    return Text(value.replace("_", " "), _VALUES.get(value, value))


def part_text(part: str) -> Text:
    return Text(*PARTS.get(part, (part, part)))


def series_text(quantity: str, part: str) -> Text:
    text = QUANTITIES[quantity].text
    return Text("{}: {}", "{}: {}").of(text, part_text(part)) if part else text
