"""The sentences of events, in English and Romanian, by the value that each is about."""

from pasaj.supervision.view.texts import Text

Words = dict[str, Text]


def _flag(yes: Text, no: Text, unknown: Text) -> Words:
    return {"yes": yes, "no": no, "unknown": unknown}


_UNKNOWN = Text("{} unknown", "{}: stare necunoscută")

FAULT = {"raised": Text("Raised: {}", "Apariție: {}"), "cleared": Text("Cleared: {}", "Încetare: {}")}
WARNING = _flag(
    Text("Warning on", "Avertizare pornită"),
    Text("Warning off", "Avertizare oprită"),
    _UNKNOWN.of(Text("Warning", "Avertizare")),
)
SECURED = {"yes": Text("Secured", "Asigurată"), "no": Text("No longer secured", "Nu mai este asigurată")}
OPENING = {
    "none": Text("No opening is asked for", "Nu este cerută deschiderea"),
    "awaiting_signals": Text("Opening waits for the signals", "Deschiderea așteaptă semnalele"),
    "counting": Text("Opening count started", "A început temporizarea deschiderii"),
    "granted": Text("Opening granted", "Deschidere permisă"),
    "unknown": _UNKNOWN.of(Text("Opening", "Deschidere")),
}
PANEL = _flag(
    Text("Local panel in use", "Panou local în folosință"),
    Text("Local panel not in use", "Panou local nefolosit"),
    _UNKNOWN.of(Text("Local panel", "Panou local")),
)
BDB = _flag(Text("BDB in force", "BDB în vigoare"), Text("BDB ended", "BDB încheiat"), _UNKNOWN.of("BDB"))
LATCH = _flag(Text("{} latched", "{} acționat"), Text("{} not latched", "{} neacționat"), _UNKNOWN)
PAIRS = {"entry": Text("Entry booms", "Semibariere de intrare"), "exit": Text("Exit booms", "Semibariere de ieșire")}
BOOMS = {
    "up": Text("{} up", "{} ridicate"),
    "lowering": Text("{} lowering", "{} în coborâre"),
    "down": Text("{} down", "{} coborâte"),
    "raising": Text("{} raising", "{} în ridicare"),
    "unknown": _UNKNOWN,
}
FAULT_SIGNAL = _flag(
    Text("Fault signal {} lit", "Semnal de avarie {} aprins"),
    Text("Fault signal {} dark", "Semnal de avarie {} stins"),
    _UNKNOWN.of(Text("Fault signal {}", "Semnal de avarie {}")),
)
LAMP_TEST = {
    "running": Text("Lamp test begun", "Proba lămpilor a început"),
    "done": Text("Lamp test done", "Proba lămpilor s-a încheiat"),
    "interrupted": Text("Lamp test interrupted", "Proba lămpilor a fost întreruptă"),
    "unknown": _UNKNOWN.of(Text("Lamp test", "Proba lămpilor")),
}
TESTED_LAMPS = {
    "lit": Text("Lit: {}", "Aprinse: {}"),
    "failed": Text("Failed: {}", "Defecte: {}"),
    "untested": Text("Not tested: {}", "Neprobate: {}"),
}
SECTION = {
    "free": Text("Section free", "Secțiune liberă"),
    "occupied": Text("Section occupied", "Secțiune ocupată"),
    "undetected": Text("Section undetected", "Secțiune fără circuit de cale"),
    "unknown": _UNKNOWN.of(Text("Section", "Secțiune")),
}
ASPECT = {
    "stop": Text("Aspect stop", "Indicație de oprire"),
    "caution": Text("Aspect caution", "Indicație de liber, semnalul următor pe oprire"),
    "clear": Text("Aspect clear", "Indicație de liber"),
    "shunt": Text("Aspect shunt", "Indicație de manevră permisă"),
    "unknown": Text("Aspect unknown", "Indicație necunoscută"),
}
NONE = Text("none", "nu există")
SPEED = Text("Speed indication: {}", "Indicație de viteză: {}")
DIRECTION = {
    "up": Text("Block direction up", "Bloc orientat în sensul creșterii kilometrajului"),
    "down": Text("Block direction down", "Bloc orientat în sensul descreșterii kilometrajului"),
    "unknown": Text("Block direction unknown", "Orientarea blocului necunoscută"),
}
STAGE = {
    "waiting": Text("Route locked", "Parcurs înzăvorât"),
    "clear": Text("Signal cleared", "Semnal pus pe liber"),
    "at_stop": Text("Signal stays at stop", "Semnalul rămâne pe oprire"),
    "in_use": Text("A train has entered the route", "Un tren a intrat pe parcurs"),
    "arrived": Text("The train has arrived", "Trenul a garat"),
    "releasing": Text("Route being released", "Parcurs în curs de deszăvorâre"),
    "released": Text("Route released", "Parcurs deszăvorât"),
    "unknown": _UNKNOWN.of(Text("Route", "Parcurs")),
}
OVERLAP = Text("Overlap {}", "Drum de alunecare: {}")
FULLY_LOCKED = {
    "yes": Text("Route fully locked", "Parcurs înzăvorât total"),
    "no": Text("Route no longer fully locked", "Parcursul nu mai este înzăvorât total"),
}
LIE = {
    "normal": Text("Point normal", "Macaz pe plus"),
    "reverse": Text("Point reverse", "Macaz pe minus"),
    "moving": Text("Point moving", "Macaz în curs de manevrare"),
    "not_proved": Text("Point not proved", "Macaz fără control"),
    "unknown": _UNKNOWN.of(Text("Point", "Macaz")),
}
LOCKED = _flag(Text("Point locked", "Macaz înzăvorât"), Text("Point unlocked", "Macaz deszăvorât"), LIE["unknown"])
FORCED_RELEASES = Text("Forced releases: {}", "Deszăvorâri forțate: {}")
UNKNOWN_COUNT = Text("unknown", "număr necunoscut")
NODE = {"heard": Text("Node heard", "Nodul comunică"), "silent": Text("Node silent", "Nodul nu comunică")}
MISMATCHED = Text("Nodes heard with another line file: {}", "Noduri cu alt fișier al liniei: {}")
