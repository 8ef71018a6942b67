"""Each alarm's priority, text and advice."""

from typing import NamedTuple

from pasaj.supervision.alarms.alarm import Key, Priority
from pasaj.supervision.view import words
from pasaj.supervision.view.texts import Text
from pasaj.wire.topics import service_of

LONGEST_SHELF_MINUTES: dict[Priority, int] = {"high": 30, "medium": 480, "low": 480}


class Entry(NamedTuple):
    priority: Priority
    advice: Text
    text: Text | None = None  # unless it is that of the fault


def _unprotected(en: str, ro: str) -> Entry:
    advice = Text(
        "Treat the crossing as unprotected and warn the drivers. {}",
        "Considerați trecerea la nivel neasigurată și avizați mecanicii. {}",
    )
    return Entry("high", advice.of(Text(en, ro)))


def _circuit(en: str, ro: str) -> Entry:
    advice = Text(
        "The section counts as occupied. Have the maintainer check {}.",
        "Secțiunea este considerată ocupată. Cereți electromecanicului SCB să verifice {}.",
    )
    return Entry("medium", advice.of(Text(en, ro)))


_LAMP = Entry(
    "low",
    Text(
        "Have the lamp replaced at the maintainer's next visit.",
        "Cereți înlocuirea lămpii la următoarea vizită a electromecanicului SCB.",
    ),
)
_CODING = _circuit("its transmitter, and look for interference", "emițătorul și eventualele perturbații")
_UNKNOWN = _unprotected("Call the maintainer.", "Chemați electromecanicul SCB.")

BY_KIND = {
    "booms_not_down": _unprotected(
        "Have the booms checked for an obstacle or a failed drive.",
        "Cereți verificarea semibarierelor: obstacol sau mecanism defect.",
    ),
    "boom_trailed": _unprotected(
        "A vehicle may be on the track: have the site inspected.",
        "Un vehicul poate fi pe linie: cereți verificarea pe teren.",
    ),
    "both_red_lamps": _unprotected("Have the lamps replaced at once.", "Cereți înlocuirea imediată a lămpilor."),
    "battery_low": _unprotected(
        "Have the supply restored before the crossing goes dark.",
        "Cereți restabilirea alimentării înainte ca instalația să se stingă.",
    ),
    "equipment_silent": _unprotected(
        "Have the supply and the link to the equipment checked.",
        "Cereți verificarea alimentării și a legăturii cu echipamentul.",
    ),
    "equipment_on_its_own": _unprotected(
        "It closes by itself. Have the link from the controller checked.",
        "Instalația se închide singură. Cereți verificarea legăturii de la automat.",
    ),
    "controller_silent": _unprotected(
        "Have the link between controller and interlocking checked.",
        "Cereți verificarea legăturii dintre automat și centralizare.",
    ),
    "not_secured_in_time": _unprotected(
        "Have the booms and red lights checked.", "Cereți verificarea semibarierelor și a luminilor roșii."
    ),
    "interlocking_silent": _unprotected(
        "Have it checked why the interlocking does not report it.",
        "Cereți să se verifice de ce centralizarea nu îi transmite starea.",
    ),
    "booms_not_up": Entry(
        "medium",
        Text(
            "Road traffic is held and may drive round the booms. Send the maintainer.",
            "Circulația rutieră este oprită și șoferii pot ocoli semibarierele. Trimiteți electromecanicul SCB.",
        ),
    ),
    "red_lamp": Entry(
        "medium",
        Text(
            "Have the lamp replaced soon: if the other fails too, trains are stopped.",
            "Cereți înlocuirea rapidă a lămpii: dacă se defectează și cealaltă, trenurile sunt oprite.",
        ),
    ),
    "yellow_lamp": _LAMP,
    "white_lamp": _LAMP,
    "boom_lamp": _LAMP,
    "fault_signal_lamp": Entry(
        "medium",
        Text(
            "Trains from that side are stopped. Have the lamp replaced at once.",
            "Trenurile din acel sens sunt oprite. Cereți înlocuirea imediată a lămpii.",
        ),
    ),
    "mains": Entry(
        "medium",
        Text(
            "Tell the power supplier and the maintainer, and watch the battery.",
            "Anunțați furnizorul de energie și electromecanicul SCB și urmăriți bateria.",
        ),
    ),
    "rectifier": Entry(
        "medium",
        Text(
            "The battery is not charging. Send the maintainer, and watch the battery.",
            "Bateria nu se încarcă. Trimiteți electromecanicul SCB și urmăriți bateria.",
        ),
    ),
    "train_lost": Entry(
        "high",
        Text(
            "Close the road with BIB until you know where the train is. Call its driver.",
            "Închideți drumul cu BIB până aflați unde este trenul. Luați legătura cu mecanicul.",
        ),
    ),
    "departure_overdue": Entry(
        "medium",
        Text(
            "Ask the driver where the train is. Use BDB only once you know that no train is approaching.",
            "Întrebați mecanicul unde este trenul. Folosiți BDB numai după ce știți că nu se apropie niciun tren.",
        ),
    ),
    "latches_lost": Entry(
        "high",
        Text(
            "Find out from the seals' record which of BIB and BAF was in force, and release the rest.",
            "Aflați din evidența sigiliilor care dintre BIB și BAF era acționat. Dați Revenire la cel care nu era.",
        ),
    ),
    "rbc_silent": Entry(
        "high",
        Text(
            "No order to ETCS trains is confirmed. Warn their drivers of any crossing that is faulty or cancelled, and "
            "have the RBC and its link checked.",
            "Niciun ordin către trenurile ETCS nu este confirmat. Avizați mecanicii despre trecerile la nivel defecte "
            "sau scoase din funcție și cereți verificarea RBC și a legăturii.",
        ),
    ),
    "rbc_order_not_loaded": Entry(
        "high",
        Text(
            "ETCS trains may not know this crossing's state. Tell their drivers, and have the RBC checked.",
            "Trenurile ETCS pot să nu cunoască starea acestei treceri la nivel. Avizați mecanicii și cereți "
            "verificarea RBC.",
        ),
    ),
    "no_measurement": _circuit("the receiver and its link", "receptorul și legătura lui"),
    "track_supply": _circuit("the track circuit's supply", "alimentarea circuitului de cale"),
    "transmitter": _circuit("the transmitter", "emițătorul"),
    "self_test": _circuit("the receiver", "receptorul"),
    "contacts": _circuit("the track relay", "releul de cale"),
    "level_too_high": _circuit("the track circuit's adjustment", "reglajul circuitului de cale"),
    "wrong_frequency": _CODING,
    "wrong_code": _CODING,
    "wrong_time_window": _CODING,
    "failed_joint": _circuit("the insulated joints at its ends", "joantele izolante de la capete"),
    "broken_rail_suspected": Entry(
        "high",
        Text(
            "Send no train over the section until the track has been inspected.",
            "Nu expediați trenuri pe această secțiune până la verificarea liniei.",
        ),
    ),
    "point_not_proved": Entry(
        "medium",
        Text(
            "If it is free, move it back and try again. If it is still not proved, have it inspected before any train.",
            "Dacă este liber, manevrați-l înapoi și încercați din nou. Dacă rămâne fără control, cereți verificarea "
            "lui înaintea oricărui tren.",
        ),
        Text("Point not proved", "Macaz fără control"),
    ),
    "all_silent": Entry(
        "high",
        Text(
            "Nothing on the desk is known, and no command gets through. Work by telephone, and have the broker and "
            "the network checked.",
            "Nicio stare nu este cunoscută și nicio comandă nu ajunge. Lucrați prin telefon și cereți verificarea "
            "brokerului și a rețelei.",
        ),
        Text("No service is heard: the broker or the network is lost", "Niciun serviciu nu comunică: broker sau rețea"),
    ),
    "mismatched": Entry(
        "high",
        Text(
            "The other services do not hear it. Have it restarted with the same line file as theirs.",
            "Celelalte servicii nu comunică cu el. Cereți repornirea lui cu același fișier al liniei.",
        ),
        Text("Runs with another line file", "Rulează cu alt fișier al liniei"),
    ),
    "interlocking_latches_lost": Entry(
        "high",
        Text(
            "Routes, block directions and BIS were forgotten. Find out where every train is before you set a route, "
            "and have its disk checked.",
            "Parcursurile, orientarea blocului și BIS s-au pierdut. Aflați unde este fiecare tren înainte de a comanda "
            "un parcurs și cereți verificarea discului ei.",
        ),
        Text("The interlocking's stored locks are unreadable", "Înzăvorârile memorate nu pot fi citite"),
    ),
    "doubled": Entry(
        "high",
        Text(
            "Check that each BIB and BAF is still in force. Have the spare copy stopped: the services' logs name it.",
            "Verificați dacă fiecare BIB și BAF mai este acționat. Cereți oprirea copiei de rezervă: jurnalele "
            "serviciilor arată care este.",
        ),
        Text("Two copies of one service are running", "Un serviciu rulează în două exemplare"),
    ),
    "broker_lost": Entry(
        "medium",
        Text(
            "The line works on the other broker, whose loss would now close the roads. Have this one, and the network "
            "to it, checked.",
            "Linia funcționează pe celălalt broker, a cărui pierdere ar închide acum trecerile. Cereți verificarea "
            "acestuia și a rețelei către el.",
        ),
        Text("One of the brokers cannot be reached", "Unul dintre brokeri nu poate fi contactat"),
    ),
    "clock_wrong": Entry(
        "medium",
        Text(
            "Signals and crossings are not affected, but recorded times are wrong and diagnosis misses faults. Have "
            "its time synchronisation (NTP) checked.",
            "Semnalele și trecerile la nivel nu sunt afectate, dar orele înregistrate sunt greșite și diagnoza omite "
            "deranjamente. Cereți verificarea sincronizării orei (NTP).",
        ),
        Text("Its clock is over 20 s off", "Ceasul are o abatere de peste 20 s"),
    ),
    "store_failing": Entry(
        "medium",
        Text(
            "Note sealed commands on paper. Have the server's disk and database checked.",
            "Notați în registru comenzile sigilate. Cereți verificarea discului și a bazei de date a serverului.",
        ),
        Text("Events cannot be stored", "Evenimentele nu pot fi înregistrate"),
    ),
}

SILENT = {
    "field": Entry(
        "high",
        Text(
            "Signals go to stop and crossings close by themselves. Warn the drivers, and have the link to the field "
            "checked.",
            "Semnalele trec pe oprire și trecerile la nivel se închid singure. Avizați mecanicii și cereți verificarea "
            "legăturii cu terenul.",
        ),
        Text("Field equipment silent", "Echipamentele din teren nu comunică"),
    ),
    "concentrator": Entry(
        "high",
        Text(
            "Its sections count as occupied, so roads close and signals go to stop. Have it and its link checked.",
            "Secțiunile lui sunt considerate ocupate: drumurile se închid și semnalele trec pe oprire. Cereți "
            "verificarea lui și a legăturii.",
        ),
        Text("Concentrator silent", "Concentratorul nu comunică"),
    ),
    "controller": Entry(
        "high",
        Text(
            "Its crossings close by themselves and take no commands. Warn the drivers, and have it and its link "
            "checked.",
            "Trecerile lui la nivel se închid singure și nu primesc comenzi. Avizați mecanicii și cereți verificarea "
            "lui și a legăturii.",
        ),
        Text("Controller silent", "Automatul nu comunică"),
    ),
    "interlocking": Entry(
        "high",
        Text(
            "Main signals go to stop and no command gets through. Warn the drivers, and have it and its link checked.",
            "Semnalele de circulație trec pe oprire și nicio comandă nu ajunge. Avizați mecanicii și cereți "
            "verificarea ei și a legăturii.",
        ),
        Text("Interlocking silent", "Centralizarea nu comunică"),
    ),
    "vendor": Entry(
        "high",
        Text(
            "Its routes and signals are unknown, and its commands do not arrive. Call its station, and have it and its "
            "link checked.",
            "Parcursurile și semnalele ei sunt necunoscute, iar comenzile ei nu ajung. Luați legătura cu stația și "
            "cereți verificarea ei și a legăturii.",
        ),
        Text("A vendor's interlocking is silent", "Centralizarea altui furnizor nu comunică"),
    ),
}


def describe(key: Key) -> tuple[Priority, Text, Text]:
    """Its priority, text and advice. A fault that a whole node has is always high."""
    entry = SILENT[service_of(key.subject)] if key.kind == "node_silent" else BY_KIND.get(key.kind, _UNKNOWN)
    shared = key.scope == "node" and key.kind not in ("store_failing", "clock_wrong")
    return "high" if shared else entry.priority, entry.text or words.fault_text(key.kind), entry.advice
