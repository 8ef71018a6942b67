"""What diagnosis can find, with its priority and its wording in both languages."""

from collections.abc import Mapping
from datetime import datetime, tzinfo
from typing import Literal, NamedTuple

Evidence = Mapping[str, float | str | None]


class Finding(NamedTuple):
    """A later one with the same `key` replaces this one."""

    kind: str  # of KINDS
    subject: str  # a crossing or a section, as the kind says
    part: str  # a track, a pair of booms, a module; or empty
    since_s: float
    evidence: Evidence  # None is a value that was not measured
    ended_s: float | None = None  # None while it lasts; `since_s` for what took a moment

    @property
    def key(self) -> str:
        return f"{self.kind}/{self.subject}/{self.part}/{round(self.since_s * 1000)}"


class Kind(NamedTuple):
    about: Literal["crossing", "section"]
    priority: Literal["high", "medium", "low", "note"]  # as the alarms have; a note is no alarm
    clause: str
    en: str
    ro: str


# fmt: off
KINDS = {
    "warning_short": Kind(
        "crossing", "high", "BAT 1",
        "Track {part}: a train had under 50 s of warning, or may have (least {least_s} s, most {most_s} s)",
        "Linia {part}: avertizare sub 50 s, sigură sau posibilă (minimum {least_s} s, maximum {most_s} s)"),
    "warning_long": Kind(
        "crossing", "note", "BAT 1",
        "Track {part}: a train had {least_s} s of warning, over 120 s",
        "Linia {part}: avertizare de {least_s} s, peste 120 s"),
    "booms_not_down": Kind(
        "crossing", "high", "BAT 23",
        "Track {part}: the booms were not proved down and seated when the train could reach the road",
        "Linia {part}: semibarierele nu aveau control în poziția închisă când trenul putea ajunge la drum"),
    "road_signal_dark": Kind(
        "crossing", "high", "BAT 23",
        "Track {part}: no red lamp burned on {signals} when the train could reach the road",
        "Linia {part}: nicio lampă roșie nu era aprinsă la {signals} când trenul putea ajunge la drum"),
    "lowering_delay": Kind(
        "crossing", "medium", "BAT 47, 57",
        "The {part} started down after {value_s} s, outside 8–12 s",
        "Coborârea a început după {value_s} s, în afara limitelor de 8–12 s: {part}"),
    "boom_travel": Kind(
        "crossing", "medium", "BAT 47, 49, 57, 60",
        "The {part} took {value_s} s, outside 8–12 s",
        "Cursa a durat {value_s} s, în afara limitelor de 8–12 s: {part}"),
    "closing_slow": Kind(
        "crossing", "medium", "BAT 51, 63",
        "Closing took {value_s} s, over {limit_s} s",
        "Închiderea a durat {value_s} s, peste {limit_s} s"),
    "module_failed": Kind(
        "section", "medium", "TC 3.3.1",
        "Failed: {part} (level {level_v} V, supply {supply_v} V)",
        "Deranjament total: {part} (nivel {level_v} V, alimentare {supply_v} V)"),
    "module_partly_failed": Kind(
        "section", "medium", "TC 3.3.1",
        "Partly failed: {part} (level {level_v} V, {pick_up_v} V needed to pick up)",
        "Deranjament parțial: {part} (nivel {level_v} V, necesar pentru atragere {pick_up_v} V)"),
    "broken_rail_reported": Kind(
        "section", "high", "TC 3.4.1.14",
        "Broken rail suspected: the equipment reports it (level {level_v} V)",
        "Posibilă șină ruptă: semnalată de echipament (nivel {level_v} V)"),
    "broken_rail": Kind(
        "section", "high", "T1",
        "Broken rail suspected: {level_v} V for {occupied_s} s, with no train to explain it",
        "Posibilă șină ruptă: {level_v} V timp de {occupied_s} s, fără un tren care să explice ocuparea"),
    "failed_joint": Kind(
        "section", "medium", "TC 3.4.1.21",
        "Failed joint suspected: {part} hears code {code}, that of {neighbours}, in place of {own_code}",
        "Posibilă joantă străpunsă: {part} primește codul {code}, al secțiunii {neighbours}, în loc de {own_code}"),
    "train_vanished": Kind(
        "section", "high", "C6",
        "Lost shunt suspected here or in {ahead}: a train from {came_from} vanished after {occupied_s} s",
        "Posibilă pierdere a șuntului aici sau în {ahead}: un tren din {came_from} a dispărut după {occupied_s} s"),
    "lost_shunt": Kind(
        "section", "high", "C6",
        "Lost shunt suspected: it stayed free while a train went from {came_from} to {went_to}",
        "Posibilă pierdere a șuntului: secțiunea a rămas liberă la trecerea unui tren din {came_from} în {went_to}"),
    "flicker": Kind(
        "section", "medium", "TC 3.4.2",
        "Flicker: brief changes that no train explains: {count}, the last of {lasted_s} s",
        "Ocupare intermitentă: schimbări scurte fără tren (în total {count}), ultima de {lasted_s} s"),
    "travel_creeping": Kind(
        "crossing", "low", "BAT 47, 49, 57, 60",
        "The {part} take {value} s, and may reach {limit} s by {due_s}",
        "Cursa durează {value} s și poate ajunge la {limit} s până la {due_s}: {part}"),
    "level_sinking": Kind(
        "section", "low", "TC 7.4",
        "The level at {part} is down to {value} V, and may reach {limit} V by {due_s}",
        "Nivelul a scăzut la {value} V și poate ajunge la {limit} V până la {due_s}: {part}"),
    "residual_rising": Kind(
        "section", "low", "TC 7.4",
        "The level under a train at {part} is up to {value} V, and may reach {limit} V by {due_s}",
        "Tensiunea reziduală a crescut la {value} V și poate ajunge la {limit} V până la {due_s}: {part}"),
    "battery_draining": Kind(
        "crossing", "low", "BAT 6",
        "The battery loses {value} % an hour, and may lose {limit} % by {due_s}",
        "Bateria pierde {value} % pe oră și poate ajunge la {limit} % până la {due_s}"),
}
# fmt: on

FAULTS = ("module_failed", "broken_rail_reported", "broken_rail", "failed_joint")  # a section's report names them too
EARLY_WARNINGS = ("travel_creeping", "level_sinking", "residual_rising", "battery_draining")
LASTING = (*FAULTS, "module_partly_failed", *EARLY_WARNINGS)  # these are seen to end; the others just happen

PARTS = {
    "entry": ("entry booms", "semibarierele de intrare"),
    "exit": ("exit booms", "semibarierele de ieșire"),
    "entry.down": ("entry booms going down", "semibarierele de intrare, la coborâre"),
    "entry.up": ("entry booms going up", "semibarierele de intrare, la ridicare"),
    "exit.down": ("exit booms going down", "semibarierele de ieșire, la coborâre"),
    "exit.up": ("exit booms going up", "semibarierele de ieșire, la ridicare"),
    "supply": ("supply", "alimentarea"),
    "transmitter": ("transmitter", "emițătorul"),
    **{f"receiver{n}": (f"receiver {n}", f"receptorul {n}") for n in range(1, 5)},
}


def wording(finding: Finding, language: Literal["en", "ro"], zone: tzinfo) -> str:
    """One sentence, without the subject. It is plain text."""
    romanian, kind = language == "ro", KINDS[finding.kind]

    def show(name: str, value: float | str | None) -> str:
        if value is None or isinstance(value, str):
            return value or "?"
        if name == "due_s":
            return datetime.fromtimestamp(value, zone).strftime("%d.%m.%Y" if romanian else "%Y-%m-%d")
        return f"{round(value, 2):g}".replace(".", "," if romanian else ".")

    part = PARTS[finding.part][romanian] if finding.part in PARTS else finding.part
    values = {name: show(name, value) for name, value in finding.evidence.items()}
    return (kind.ro if romanian else kind.en).format(part=part, **values)
