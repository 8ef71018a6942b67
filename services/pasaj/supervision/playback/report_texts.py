"""The words of the incident report, in English and Romanian."""

from pasaj.supervision.view.texts import Text

TITLE = Text("Incident report: {}", "Raport de incident: {}")
REFUSED = Text("No report was made", "Raportul nu a fost întocmit")
SIMULATED_TITLE = Text("{} (simulated)", "{} (simulare)")
SIMULATED = Text(
    "SIMULATED RECORD. Nothing in this report happened on a railway.",
    "ÎNREGISTRARE SIMULATĂ. Nimic din acest raport nu s-a petrecut pe o cale ferată.",
)
INCOMPLETE = Text(
    "Some states are unknown for part or all of this period. They are hatched in the chart, and events may be missing.",
    "Unele stări sunt necunoscute în această perioadă. Ele sunt hașurate în diagramă, iar unele evenimente pot lipsi.",
)

LINE = Text("Line", "Linia")
KINDS = {
    "sat": Text("lights only", "fără semibariere"),
    "bat2": Text("two half barriers", "două semibariere"),
    "bat4": Text("four half barriers", "patru semibariere"),
}
PERIOD = Text("Period", "Perioada")
RECORD = Text("The record covers", "Înregistrarea cuprinde")
NO_RECORD = Text("nothing of this line", "nimic despre această linie")
MADE = Text("Made", "Întocmit")
HEAD = Text("Head of the chain", "Capătul lanțului")
NO_HEAD = Text(
    "It was removed, so the record cannot be trusted.", "A fost șters, deci înregistrarea nu este de încredere."
)
VERIFY = Text(
    "This report does not check the chain. To do so, give this head to: pasaj record verify --head",
    "Raportul nu verifică lanțul. Pentru verificare, dați acest capăt comenzii: pasaj record verify --head",
)

PASSAGES = Text("Passages", "Treceri ale trenurilor")
NO_PASSAGES = Text("None is recorded in this period.", "Nu este înregistrată niciuna în această perioadă.")
PASSAGE_COLUMNS = (
    Text("At the road, at the earliest", "La drum, cel mai devreme"),
    Text("Track", "Firul"),
    Text("Warning", "Avertizare"),
    Text("Delay of booms", "Temporizare semibariere"),
    Text("Travel of booms", "Cursa semibarierelor"),
    Text("Closed", "Închis"),
    Text("Limits missed", "Limite nerespectate"),
)
DIRECTIONS = {"up": Text("up", "km crescător"), "down": Text("down", "km descrescător")}
MOVES = {
    "entry": Text("entry", "intrare"),
    "exit": Text("exit", "ieșire"),
    "entry.down": Text("entry, down", "intrare, coborâre"),
    "exit.down": Text("exit, down", "ieșire, coborâre"),
    "entry.up": Text("entry, up", "intrare, ridicare"),
    "exit.up": Text("exit, up", "ieșire, ridicare"),
}
NONE_MISSED = Text("none", "niciuna")
PASSAGE_GAP = Text(
    "Data is missing, so one may have been missed unseen.", "Lipsesc date; o abatere poate fi neobservată."
)
NOT_FINAL = Text("The road had not yet opened.", "Drumul nu se deschisese încă.")

CHART = Text("Timing chart", "Diagramă de timp")
DETAIL = Text("In detail: the warning from {}", "În detaliu: avertizarea de la {}")
MORE_DETAILS = Text(
    "Only the first {} of {} warnings have a chart of their own. Choose a shorter period for the others.",
    "Doar primele {} din cele {} de avertizări au diagramă proprie. Pentru celelalte, alegeți o perioadă mai scurtă.",
)
LEGEND = Text(
    "A thin line is free, off, dark or up. A slope is a boom on its way. Hatching is unknown. A signal is solid at "
    "stop, outlined at caution and pale at clear. A dashed line is the earliest that a train can have reached the "
    "road. The states are those that the nodes reported, on their own clocks.",
    "Linia subțire înseamnă liber, oprit, stins sau ridicat. Panta este o semibarieră în mișcare. Hașura înseamnă "
    "necunoscut. Semnalul este plin pe oprire, conturat pe galben și pal pe liber. Linia întreruptă arată când putea "
    "ajunge un tren la drum, cel mai devreme. Stările sunt cele raportate de noduri, pe ceasurile lor.",
)

EVENTS = Text("Events", "Evenimente")
NO_EVENTS = Text("None is recorded in this period.", "Nu este înregistrat niciunul în această perioadă.")
CLOCKS = Text(
    "Those of the crossing, and of its sections, signals, routes and nodes, in the order in which they happened. "
    "Commands and alarms are supervision's own, and have no other source.",
    "Cele ale trecerii și ale secțiunilor, semnalelor, parcursurilor și nodurilor sale, în ordinea producerii. "
    "Comenzile și alarmele aparțin supravegherii și nu au altă sursă.",
)
EVENT_COLUMNS = (
    Text("Source's time", "Ora sursei"),
    Text("Supervision's time", "Ora supravegherii"),
    Text("Subject", "Obiect"),
    Text("Event", "Eveniment"),
    Text("By", "De către"),
    Text("Row", "Rând"),
)
