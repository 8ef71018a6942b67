"""The sentences about sealed commands, in English and Romanian."""

TEXTS = {
    "interlocking_silent": (
        "It will be refused: the interlocking is silent. No command is kept for later.",
        "Va fi refuzată: centralizarea nu comunică. Nicio comandă nu este păstrată pentru mai târziu.",
    ),
    "controller_silent": (
        "It will be refused: the crossing's controller is silent. No command is kept for later.",
        "Va fi refuzată: automatul trecerii nu comunică. Nicio comandă nu este păstrată pentru mai târziu.",
    ),
    "refused_bib": ("It will be refused: BIB is latched.", "Va fi refuzată: BIB este acționat."),
    "refused_road": (
        "It will be refused: a section that holds the road is not free ({sections}).",
        "Va fi refuzată: o secțiune care cuprinde pasajul nu este liberă ({sections}).",
    ),
    "refused_not_set": ("It will be refused: the route is not set.", "Va fi refuzată: parcursul nu este comandat."),
    "latched": ("Nothing changes: {name} is latched already.", "Nu se schimbă nimic: {name} este deja acționat."),
    "not_latched": ("Nothing changes: {name} is not latched.", "Nu se schimbă nimic: {name} nu este acționat."),
    "latches": ("{name} stays latched until it is released.", "{name} rămâne acționat până la anularea comenzii."),
    "bis": (
        "The desk's bell stops for this crossing's present faults ({count}). A new fault rings again.",
        "Soneria pupitrului tace pentru deranjamentele actuale ale trecerii ({count}). Un deranjament nou sună iar.",
    ),
    "no_bell": (
        "Nothing changes: the desk's bell is not ringing for this crossing.",
        "Nu se schimbă nimic: soneria pupitrului nu sună pentru această trecere.",
    ),
    "road_bell": ("The bell at the road is not affected.", "Soneria de la drum nu este afectată."),
    "closes": (
        "The warning starts at once, and the road closes in the usual sequence.",
        "Avertizarea începe imediat, iar drumul se închide în succesiunea obișnuită.",
    ),
    "stays_closed": (
        "The warning is on already. It stays on when every train has gone.",
        "Avertizarea este deja pornită. Rămâne pornită și după trecerea tuturor trenurilor.",
    ),
    "ends_bdb": ("The BDB that is in force ends.", "Comanda BDB în vigoare încetează."),
    "overrides_baf": (
        "BAF stays latched, and keeps the signals at stop, but no longer opens the road.",
        "BAF rămâne acționat și ține semnalele pe oprire, dar nu mai deschide drumul.",
    ),
    "overrides_panel": (
        "The local panel is in use, and will not be able to open the road.",
        "Panoul local este în uz și nu va mai putea deschide drumul.",
    ),
    "major_fault": (
        "The crossing has a major fault, so it cannot be proved secured.",
        "Trecerea are un deranjament major, deci nu poate fi confirmată ca asigurată.",
    ),
    "automatic": ("Automatic working resumes.", "Funcționarea automată se reia."),
    "still_held": (
        "The road stays closed for now: something else also holds the warning.",
        "Drumul rămâne deocamdată închis: avertizarea este menținută și de altă cauză.",
    ),
    "opens_now": (
        "Nothing else holds the warning, so the road opens at once.",
        "Nimic altceva nu menține avertizarea, deci drumul se deschide imediat.",
    ),
    "baf_remains": (
        "BAF is still latched, so automatic working stays cancelled.",
        "BAF este încă acționat, deci funcționarea automată rămâne anulată.",
    ),
    "cancels": ("Automatic working is cancelled.", "Funcționarea automată este anulată."),
    "unprotected": (
        "Once the road is open, all its lights are dark and trains no longer close it.",
        "După deschidere, toate luminile rutiere sunt stinse, iar trenurile nu mai închid drumul.",
    ),
    "bib_holds": (
        "The road stays closed while BIB is latched.",
        "Drumul rămâne închis cât timp BIB este acționat.",
    ),
    "equipment_holds": (
        "The road stays closed while the controller and the equipment do not hear each other.",
        "Drumul rămâne închis cât timp automatul și echipamentul nu comunică.",
    ),
    "panel_holds": (
        "The road stays closed while the local panel is set to close.",
        "Drumul rămâne închis cât timp panoul local comandă închiderea.",
    ),
    "may_close": (
        "The road may close at once. Not free: {sections}.",
        "Drumul se poate închide imediat. Secțiuni care nu sunt libere: {sections}.",
    ),
    "signals_clear": (
        "The signals may clear again; with a train near, only once the crossing is secured.",
        "Semnalele pot trece din nou pe liber; cu un tren în apropiere, numai după asigurarea trecerii.",
    ),
    "signals_stay": (
        "The signals stay at stop: the crossing has a major fault.",
        "Semnalele rămân pe oprire: trecerea are un deranjament major.",
    ),
    "nothing_to_set_aside": (
        "Nothing changes: no occupation is holding the warning.",
        "Nu se schimbă nimic: nicio ocupare nu menține avertizarea.",
    ),
    "sets_aside": (
        "These sections stop counting until they clear: {sections}. Make sure that no train is in them.",
        "Aceste secțiuni nu mai contează până se eliberează: {sections}. Asigurați-vă că pe ele nu este niciun tren.",
    ),
    "bdb_ends": (
        "BIB or any new occupation ends the BDB, and the road closes again.",
        "BIB sau orice ocupare nouă anulează BDB, iar drumul se închide din nou.",
    ),
    "fault_signals": ("The fault signals light.", "Semnalele de avarie se aprind."),
    "stops": (
        "The guarding signals go to stop: {signals}.",
        "Semnalele de acoperire trec pe oprire: {signals}.",
    ),
    "stops_by_route": (
        "The guarding signals go to stop, where their route leads to the road: {signals}.",
        "Semnalele de acoperire trec pe oprire, dacă parcursul lor duce spre trecere: {signals}.",
    ),
    "counts": (
        "A train may be near. Once the signals are proved at stop, the road stays closed {wait_s} s more, then opens.",
        "Un tren poate fi în apropiere. Cu semnalele confirmate pe oprire, avertizarea mai durează {wait_s} s; "
        "apoi drumul se deschide.",
    ),
    "closes_and_counts": (
        "A route is locked over the road. With the signals proved at stop, the road closes for {wait_s} s, then opens.",
        "Un parcurs este înzăvorât peste pasaj. Cu semnalele confirmate pe oprire, drumul se închide {wait_s} s, "
        "apoi se deschide.",
    ),
    "opens": (
        "No train is near, so the road opens as soon as the signals are proved at stop.",
        "Niciun tren nu este în apropiere, deci drumul se deschide imediat ce semnalele sunt confirmate pe oprire.",
    ),
    "stays_open": (
        "No train is near, so the road stays open.",
        "Niciun tren nu este în apropiere, deci drumul rămâne deschis.",
    ),
    "needs_rbc": (
        "The road opens by hand, and stays so, only while the RBC confirms its restriction.",
        "Drumul se deschide manual și rămâne așa numai cât timp RBC confirmă restricția.",
    ),
    "already_open": ("The road has been opened by hand already.", "Drumul a fost deja deschis manual."),
    "already_counting": (
        "The count that is running goes on; then the road opens.",
        "Temporizarea în curs continuă; apoi drumul se deschide.",
    ),
    "failed_fault_signal": (
        "The road does not open while a train approaches a failed fault signal: {signals}.",
        "Drumul nu se deschide cât timp un tren se apropie de un semnal de avarie defect: {signals}.",
    ),
    "already_releasing": (
        "The route is being released already, and its count goes on.",
        "Parcursul este deja în curs de deszăvorâre, iar temporizarea continuă.",
    ),
    "route_signal": ("Signal {signal} shows stop at once.", "Semnalul {signal} indică imediat oprire."),
    "train_approaching": (
        "A train is approaching, and may be unable to stop at the signal.",
        "Un tren se apropie și poate să nu reușească să oprească la semnal.",
    ),
    "train_in_route": ("A train has entered the route.", "Un tren a intrat în parcurs."),
    "releases": (
        "The route and its points are released after {wait_s} s, unless a train moves on in it.",
        "Parcursul și macazurile lui se deszăvorăsc după {wait_s} s, dacă niciun tren nu înaintează în el.",
    ),
    "new_occupation": (
        "There is a new occupation since the command was proposed",
        "A apărut o ocupare nouă de când a fost propusă comanda",
    ),
}
