"""The rows of docs/ro/deranjamente.md, from the tables that the desk and the alarms use."""

import re
from collections import defaultdict

from pasaj.diagnosis.findings import EARLY_WARNINGS, FAULTS, KINDS
from pasaj.supervision.alarms.catalogue import BY_KIND, SILENT, Entry
from pasaj.supervision.alarms.found import ADVICE
from pasaj.supervision.alarms.spares import spare_for
from pasaj.supervision.view.words import faults
from pasaj.v1.fault_pb2 import Fault
from pasaj.wire.faults import CATALOGUE

Row = tuple[str, str, str, str, str]
HEADINGS = ("Mesajul", "Gravitatea", "Ce face instalația", "Ce face dispecerul", "Ce piesă se aduce")

_SEVERITIES = {"major": "**Deranjament major**, ", "minor": "Deranjament minor, ", "none": "Alarmă, "}
_PRIORITIES = {"high": "prioritate mare", "medium": "prioritate medie", "low": "prioritate mică"}
_REPORTED = "Doar se semnalează"
# No one part of the program reacts to these, so it has no sentence for what happens.
_REACTIONS = {
    "field": "Drumurile se închid, semnalele trec pe oprire",
    "concentrator": "Secțiunile lui sunt considerate ocupate",
    "controller": "Trecerile lui se închid, semnalele de acoperire trec pe oprire",
    "interlocking": "Semnalele de circulație trec pe oprire, trecerile care depind de parcursuri se închid",
    "vendor": "Semnalele ei trec pe oprire; trecerile pe care le comandă sau care depind de ea se închid",
    "point_not_proved": "Semnalele parcursurilor care au nevoie de el rămân pe oprire",
    "all_silent": "Dacă brokerul a căzut, drumurile se închid și semnalele trec pe oprire",
    "mismatched": "La fel ca atunci când acel serviciu nu comunică",
    "interlocking_latches_lost": (
        "Nu se comandă parcursuri până când orice tren a putut opri; "
        "semnalele de bloc rămân pe oprire până la eliberarea firului"
    ),
    "doubled": "Este ascultat numai exemplarul pornit ultimul, cu comenzile memorate de el",
    "broker_lost": _REPORTED,
    "clock_wrong": _REPORTED,
    "store_failing": "Funcționează în continuare; evenimentele așteaptă la fiecare serviciu, cât timp au loc",
}


def tables() -> dict[str, list[Row]]:
    """By the name of each one's mark in the page."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for fault in faults(Fault(kind=kind) for kind in CATALOGUE):
        entry, of_circuit = BY_KIND[fault.kind], fault.clause.startswith("TC")
        grade = _SEVERITIES[fault.severity] + _PRIORITIES[entry.priority]
        row = _row(fault.kind, fault.text_ro, fault.clause, grade, fault.reaction_ro, entry.advice.ro)
        rows["circuite" if of_circuit else "treceri"].append(row)
    rows["servicii"] += [_alarm("node_silent", entry, _REACTIONS[service]) for service, entry in SILENT.items()]
    rows["servicii"] += [_alarm(kind, entry, _REACTIONS[kind]) for kind, entry in BY_KIND.items() if entry.text]
    for name, kind in KINDS.items():
        grade = "Doar se consemnează" if kind.priority == "note" else _SEVERITIES["none"] + _PRIORITIES[kind.priority]
        reaction = "Secțiune ocupată" if name in FAULTS else _REPORTED
        row = _row(name, re.sub(r"{\w+}", "…", kind.ro), kind.clause, grade, reaction, ADVICE[name].ro)
        rows["avertizari" if name in EARLY_WARNINGS else "constatari"].append(row)
    return rows


def _alarm(kind: str, entry: Entry, reaction: str) -> Row:
    assert entry.text
    return _row(kind, entry.text.ro, "", _SEVERITIES["none"] + _PRIORITIES[entry.priority], reaction, entry.advice.ro)


def _row(kind: str, text: str, clause: str, grade: str, reaction: str, advice: str) -> Row:
    spares = (spare_for(kind, part) for part in ("receiver", "transmitter", "supply"))
    bring = " / ".join(dict.fromkeys(each.ro for each in spares if each))
    return f"{text}<br>`{kind}` {clause}".rstrip(), grade, reaction, advice, bring or "–"
