"""The sentences for the contract's enums, in English and Romanian."""

from typing import NamedTuple

from pasaj.v1 import command_pb2 as pb


class Text(NamedTuple):
    en: str
    ro: str

    def of(self, *parts: object) -> "Text":
        """With each {} filled in. A part that is a Text goes in in the same language."""
        texts = [part if isinstance(part, Text) else Text(str(part), str(part)) for part in parts]
        return Text(self.en.format(*(each.en for each in texts)), self.ro.format(*(each.ro for each in texts)))

    def at(self, part: str | None) -> "Text":
        return Text(f"{self.en} ({part})", f"{self.ro} ({part})") if part else self


def sentences(texts: list[Text]) -> Text:
    return Text(". ".join(each.en for each in texts), ". ".join(each.ro for each in texts))


UNKNOWN_CAUSE = Text("Unknown cause", "Cauză necunoscută")
STRAY = Text("Section {} is occupied, with no train next to it", "Secțiunea {} este ocupată, fără tren în vecinătate")
_HELD = Text("Held by crossing {}", "Ținut pe oprire de trecerea la nivel {}")
_BIB = Text("BIB is latched", "BIB este acționat")
CAUSES = {
    "occupied": Text("Section {} is occupied", "Secțiunea {} este ocupată"),
    "section_unknown": Text("Section {} has no fresh report", "Secțiunea {} nu are date recente"),
    "broken_order": Text(
        "Track {} did not clear in a train's order", "Firul {} nu s-a eliberat în ordinea trecerii unui tren"
    ),
    "lost_train": Text("A train vanished on track {}", "Un tren nu mai este detectat pe firul {}"),
    "next_train": Text("Another train is about to approach", "Alt tren urmează să intre pe distanța de avertizare"),
    "failed_fault_signal": Text(
        "A train is leaving past the failed fault signal {}",
        "Un tren se îndepărtează pe lângă semnalul de avarie defect {}",
    ),
    "activated": Text("The interlocking has activated it", "Centralizarea a comandat închiderea"),
    "bib": _BIB,
    "panel": Text("Closed from the local panel", "Închisă de la panoul local"),
    "equipment": Text(
        "The controller and the equipment do not hear each other", "Automatul și echipamentul din teren nu comunică"
    ),
    "opening_wait": Text("Waiting until it is safe to open", "Se așteaptă până când deschiderea este sigură"),
    "route_locked": Text("A route over the road is locked", "Un parcurs peste pasaj este înzăvorât"),
    "against_block": Text("The block is set the other way", "Blocul este orientat în sens opus"),
    "block_occupied": Text("Its block is not free", "Sectorul de bloc nu este liber"),
    "crossing": _HELD,
    "interlocking_silent": Text("The interlocking is silent", "Centralizarea nu comunică"),
    "no_route": Text("No route is set from it", "Nu este comandat niciun parcurs de la acest semnal"),
    "at_stop": Text(
        "The signal stays at stop until the route is set again",
        "Semnalul rămâne pe oprire până la o nouă comandă a parcursului",
    ),
    "releasing": Text("The route is being released", "Parcursul este în curs de deszăvorâre"),
    "section": Text("Section {} is not proved free", "Secțiunea {} nu are control de liber"),
    "route": Text("Route {} is set and in the way", "Parcursul {} este comandat și este incompatibil"),
    "point": Text("Point {} is not proved in the lie that is needed", "Macazul {} nu are control în poziția cerută"),
    "signal": Text(
        "Signal {}, which protects the flank, is not proved at stop",
        "Semnalul {}, care asigură protecția de flanc, nu are control pe oprire",
    ),
    "block_direction": Text("The block of {} is not set this way", "Blocul de pe {} nu este orientat în acest sens"),
    "crossing_fault": Text("Crossing {} has a major fault", "Trecerea la nivel {} are un deranjament major"),
    "crossing_holds": _HELD,
    "crossing_not_secured": Text(
        "Crossing {} is not yet secured for long enough", "Trecerea la nivel {} nu este încă asigurată de destul timp"
    ),
    "crossing_not_closed_by_hand": Text(
        "Crossing {} must first be closed by BIB or its local panel",
        "Trecerea la nivel {} trebuie mai întâi închisă cu BIB sau de la panoul local",
    ),
    "lineside_silent": Text("The signals and points are silent", "Semnalele și macazurile nu comunică"),
    "locks_lost": Text(
        "The stored locks were lost, so nothing moves until any train must have stopped",
        "Înzăvorârile memorate s-au pierdut, deci nimic nu se manevrează până când orice tren trebuie să fi oprit",
    ),
}

NO_REASON = Text("No reason was given", "Nu s-a indicat niciun motiv")
REASONS: dict[int, Text] = {
    pb.REASON_UNKNOWN_CROSSING: Text(
        "The crossing is not known to the interlocking or its controller",
        "Trecerea la nivel nu este cunoscută de centralizare sau de automatul ei",
    ),
    pb.REASON_NOT_SUPPORTED: Text("The command is not supported", "Comanda nu este disponibilă"),
    pb.REASON_EXPIRED: Text("The command expired on its way", "Comanda a expirat pe drum"),
    pb.REASON_UNREACHABLE: Text(
        "The interlocking or the controller is silent", "Centralizarea sau automatul nu comunică"
    ),
    pb.REASON_NO_ANSWER: Text(
        "No answer came; the status shows whether it took effect",
        "Nu a venit niciun răspuns; starea afișată arată dacă s-a executat",
    ),
    pb.REASON_BUSY: Text("Too many commands are under way", "Prea multe comenzi sunt în curs"),
    pb.REASON_TRAIN_NEAR: Text(
        "A train is or may be near, or a route over the road is locked",
        "Un tren este sau poate fi în apropiere, ori un parcurs peste trecere este înzăvorât",
    ),
    pb.REASON_NOT_AT_REST: Text(
        "The road is not open, or the crossing is worked by hand",
        "Drumul nu este deschis sau trecerea este comandată manual",
    ),
    pb.REASON_TOO_SOON: Text(
        "The red lights were on less than 30 s ago", "Luminile roșii au fost aprinse în ultimele 30 s"
    ),
    pb.REASON_BIB_LATCHED: _BIB,
    pb.REASON_ROAD_SECTION_OCCUPIED: Text(
        "A section that holds the road is not free", "O secțiune care cuprinde pasajul nu este liberă"
    ),
    pb.REASON_UNKNOWN_ROUTE: Text(
        "The route is not known to the interlocking", "Parcursul nu este cunoscut de centralizare"
    ),
    pb.REASON_UNKNOWN_OVERLAP: Text("The route has no such overlap", "Parcursul nu are acest drum de alunecare"),
    pb.REASON_UNKNOWN_POINT: Text(
        "The point is not known to the interlocking", "Macazul nu este cunoscut de centralizare"
    ),
    pb.REASON_OBSTRUCTED: Text("Something is in the way", "O condiție nu este îndeplinită"),
    pb.REASON_ROUTE_NOT_SET: Text("The route is not set", "Parcursul nu este comandat"),
    pb.REASON_ROUTE_FULLY_LOCKED: Text(
        "A train is approaching it or in it: only a forced release frees it",
        "Un tren se apropie sau este pe parcurs: numai deszăvorârea forțată îl eliberează",
    ),
}

TIMERS = {
    "warning": Text("Warning time so far", "Timp de avertizare scurs"),
    "taas": Text("Must be secured within taas", "Trebuie să fie asigurată în timpul taas"),
    "opening": Text("Count before the road opens", "Temporizare până la deschidere"),
}

# Each text and reaction of the catalogue in wire/faults.py.
FAULTS_RO = {
    "Booms not proved down": "Semibariere fără control în poziția închisă",
    "Boom trailed": "Semibarieră talonată",
    "Both red lamps failed": "Ambele lămpi roșii defecte",
    "Battery under its minimum": "Baterie sub tensiunea minimă",
    "Equipment silent: its link or every supply is lost": "Echipamentul nu comunică: lipsă legătură sau alimentare",
    "Equipment does not hear its controller": "Echipamentul nu primește comenzile automatului",
    "Controller silent": "Automatul nu comunică",
    "Not secured within taas": "Neasigurată în timpul taas",
    "Interlocking silent": "Centralizarea nu comunică",
    "Booms not proved up": "Semibariere fără control în poziția deschisă",
    "Red lamp failed": "Lampă roșie defectă",
    "Yellow lamp failed": "Lampă galbenă defectă",
    "White lamp failed": "Lampă albă defectă",
    "Boom lamp failed": "Lampă de semibarieră defectă",
    "Fault signal lamp failed": "Lampa semnalului de avarie defectă",
    "Mains lost": "Lipsă tensiune de rețea",
    "Rectifier failed": "Redresor defect",
    "A train vanished and may still be coming": "Un tren nu mai este detectat și poate încă să sosească",
    "A departing train has not left": "Un tren care se îndepărtează nu a eliberat distanța de avertizare",
    "Stored latches unreadable": "Comenzile memorate nu pot fi citite",
    "RBC silent": "RBC nu comunică",
    "The RBC has not loaded its order": "RBC nu a încărcat ordinul",
    "The order is repeated until it is loaded": "Ordinul se repetă până când este încărcat",
    "No measurement": "Lipsă măsurătoare",
    "Track circuit supply out of limits": "Alimentarea circuitului de cale în afara limitelor",
    "Transmitter failed": "Emițător defect",
    "Receiver failed its self-test": "Receptorul nu a trecut autotestul",
    "Relay contacts disagree": "Contactele releului sunt în neconcordanță",
    "Level too high": "Nivel prea mare",
    "Wrong frequency": "Frecvență greșită",
    "Wrong code": "Cod greșit",
    "Code outside its time window": "Cod în afara ferestrei de timp",
    "Insulated joint failed": "Joantă izolantă străpunsă",
    "Broken rail suspected": "Posibilă șină ruptă",
    "Unknown fault": "Deranjament necunoscut",
    "Fault signals lit, guarding signals at stop": "Semnale de avarie aprinse, semnale de acoperire pe oprire",
    "Road closed, fault signals lit, guarding signals at stop": (
        "Drum închis, semnale de avarie aprinse, semnale de acoperire pe oprire"
    ),
    "Guarding signals at stop": "Semnale de acoperire pe oprire",
    "Its guarding signals at stop": "Semnalele de acoperire din acel sens pe oprire",
    "Main signals at stop, white dark": "Semnale de circulație pe oprire, lumina albă stinsă",
    "Red lights stay on": "Luminile roșii rămân aprinse",
    "Reported only": "Doar se semnalează",
    "Runs on the battery": "Funcționează pe baterie",
    "The road opens": "Drumul se deschide",
    "Road closed": "Drum închis",
    "BIB and BAF latched": "BIB și BAF acționate",
    "Section occupied": "Secțiune ocupată",
}
