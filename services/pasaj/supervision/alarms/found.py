"""What diagnosis finds, as alarms."""

from datetime import tzinfo

from pasaj.diagnosis.findings import KINDS, Finding, wording
from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.alarms.catalogue import BY_KIND
from pasaj.supervision.view.texts import Text

_WARN = Text(
    "Warn the drivers until the cause is known. Have {} checked.",
    "Avizați mecanicii până la aflarea cauzei. Cereți verificarea {}.",
)
_CHECK = Text("Have the maintainer check {}.", "Cereți electromecanicului SCB să verifice {}.")
_PLAN = Text("Plan work on {} before that date.", "Programați înainte de această dată lucrări care să cuprindă {}.")
_UNSEEN = Text(
    "A train may stand or run here unseen. Find out where it is, and have the shunt tested.",
    "Un tren poate staționa sau circula aici nedetectat. Aflați unde este și cereți proba de șuntare.",
)
_DRIVES = Text("the boom drives", "mecanismele semibarierelor")
_LEADS = Text("the bonds, the leads and the ballast", "conexiunile, cablurile de racord și balastul")

ADVICE = {
    "warning_short": _WARN.of(
        Text("the train's speed and the approach's track circuits", "vitezei trenului și a circuitelor de apropiere")
    ),
    "warning_long": Text(
        "If it recurs, have the warning distance reviewed: long waits tempt drivers round the booms.",
        "Dacă se repetă, cereți revederea distanței de avertizare: șoferii care așteaptă mult ocolesc semibarierele.",
    ),
    "booms_not_down": _WARN.of(Text("the booms", "semibarierelor")),
    "road_signal_dark": _WARN.of(Text("the red lamps", "lămpilor roșii")),
    "lowering_delay": _CHECK.of(Text("the delay's setting", "reglajul temporizării")),
    "boom_travel": _CHECK.of(_DRIVES),
    "closing_slow": _CHECK.of(_DRIVES),
    "module_failed": _CHECK.of(Text("that module", "acest modul")),
    "module_partly_failed": _CHECK.of(_LEADS),
    "broken_rail_reported": BY_KIND["broken_rail_suspected"].advice,
    "broken_rail": BY_KIND["broken_rail_suspected"].advice,
    "failed_joint": _CHECK.of(Text("the insulated joint", "joanta izolantă")),
    "train_vanished": _UNSEEN,
    "lost_shunt": _UNSEEN,
    "flicker": _CHECK.of(_LEADS),
    "travel_creeping": _PLAN.of(_DRIVES),
    "level_sinking": _PLAN.of(_LEADS),
    "residual_rising": _PLAN.of(Text("the rail surface and the adjustment", "suprafața șinei și reglajul circuitului")),
    "battery_draining": _PLAN.of(Text("the battery", "bateria")),
}


def key_of(finding: Finding) -> Key:
    return Key(KINDS[finding.kind].about, finding.subject, finding.kind, finding.part or None)


def text_of(finding: Finding, zone: tzinfo) -> Text:
    return Text(wording(finding, "en", zone), wording(finding, "ro", zone))
