"""Every word of the report, in English and Romanian."""

from enum import StrEnum

from pasaj.files.values import kilometre_post


class Language(StrEnum):
    EN = "en"
    RO = "ro"

    def say(self, key: str, **values: object) -> str:
        """Floats are given to a tenth. Users' text is passed as `values`, so it is never taken for a template."""
        shown = {name: self.number(value) if isinstance(value, float) else value for name, value in values.items()}
        return _WORDS[key][self is Language.RO].format(**shown)

    def number(self, value: float) -> str:
        return self.decimal(f"{round(value, 1) + 0.0:.1f}".removesuffix(".0"))

    def post(self, position_m: float) -> str:
        return self.decimal(kilometre_post(position_m))

    def decimal(self, digits: str) -> str:
        return digits.replace(".", ",") if self is Language.RO else digits


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


_WORDS = {
    # Titles
    "title": ("Warning distances and times", "Distanțe și timpi de avertizare"),
    "design speed": ("Design speed of the line: {kmh} km/h", "Viteza proiectată a liniei: {kmh} km/h"),
    "basis": (
        "Every time condition holds with {s} s to spare for detection. Distances end at the road's near edge.",
        "Fiecare condiție de timp este îndeplinită cu o rezervă de {s} s pentru detecție. "
        "Distanțele se măsoară până la marginea apropiată a drumului.",
    ),
    "footer": (
        "Pasaj, configuration {digest}. Not certified for use on a railway. WD, TC, OV and RL are CFR's documents on "
        "warning distances, track circuits, overlaps and route locking; W1 to W9 are Pasaj's rulings.",
        "Pasaj, configurația {digest}. Necertificat pentru utilizare feroviară. WD, TC, OV și RL sunt documentele CFR "
        "pentru distanțe de avertizare, circuite de cale, drumuri de alunecare și zăvorârea parcursurilor; "
        "W1–W9 sunt interpretările Pasaj.",
    ),
    "indusi": ("Trains without ETCS (DFu)", "Trenuri neechipate cu ETCS (DFu)"),
    "etcs": ("Trains with ETCS (DFs)", "Trenuri echipate cu ETCS (DFs)"),
    "routes": ("Routes", "Parcursuri"),
    "routes of": ("Routes of {station}", "Parcursurile stației {station}"),
    "lies": ("A point marked + lies normal, and - reverse.", "Macaz cu +: pe directă; cu -: în abatere."),
    "findings": ("Findings", "Constatări"),
    "finding": ("Finding", "Constatare"),
    "no findings": ("No limit that is checked is broken.", "Nicio limită verificată nu este încălcată."),
    "approaches": ("Approaches", "Schițele distanțelor de avertizare"),
    # CFR's columns
    "number": ("No.", "Nr. crt."),
    "route": ("Route", "Parcurs"),
    "dfu": ("DFu", "DFu"),
    "dfs": ("DFs", "DFs"),
    "covering signal": ("Covering signal", "Semnal de acoperire"),
    "location a": ("Km of location A", "Poz. Km Locația A"),
    "location b": ("Km of location B", "Poz. Km Locația B"),
    "warning section": ("Warning section", "Secțiune de avertizare"),
    "warning distance": ("Warning distance", "Distanță de avertizare"),
    "regime": ("Speed regime over the warning distance", "Descriere regim de viteză pe distanța de avertizare"),
    "warning time": ("Warning time", "Timp de avertizare"),
    "opens": ("Opens on release of section", "Deschidere la eliberarea secțiunii"),
    "remarks": ("Remarks / Reasons", "Observații / Justificări"),
    # A run
    "run": ("{crossing}, track {track}, {way}", "{crossing}, linia {track}, {way}"),
    "up": ("up", "sens crescător"),
    "down": ("down", "sens descrescător"),
    "announced": ("{signal}, announced by {before}", "{signal}, prevestit de {before}"),
    "inductor at": ("2000 Hz inductor at km {at}", "inductor de 2000 Hz la km {at}"),
    "steady": ("steady {a} km/h for {m} m ({s} s)", "constant {a} km/h pe {m} m ({s} s)"),
    "braking": ("braking from {a} to {b} km/h over {m} m ({s} s)", "frânare de la {a} la {b} km/h pe {m} m ({s} s)"),
    "accelerating": (
        "accelerating from {a} to {b} km/h over {m} m ({s} s)",
        "accelerare de la {a} la {b} km/h pe {m} m ({s} s)",
    ),
    "condition": (
        "{clause}: {run} s to {place}, {needed} s needed",
        "{clause}: {run} s până la {place}, necesar {needed} s",
    ),
    "the road": ("the road", "trecerea la nivel"),
    "the inductor": ("the inductor", "inductor"),
    "point B": ("point B", "locația B"),
    "signal": ("signal {signal}", "semnalul {signal}"),
    # Remarks on a run
    "long warning": (
        "the warning is longer than the {s} s that WD 3.1 advises",
        "avertizarea depășește cele {s} s recomandate de WD 3.1",
    ),
    "w5": (
        "WD 5.3.2.2 names the covering signal, but {covering} is under DFu from the road, so taas is counted to "
        "{used}, as in WD 3.8(3) (ruling W5)",
        "WD 5.3.2.2 indică semnalul de acoperire, dar {covering} este la mai puțin de DFu de trecere, deci taas se "
        "socotește până la {used}, ca în WD 3.8(3) (interpretarea W5)",
    ),
    "from rest": (
        "trains start from rest in {section}, and no section can warn for them in time, so {signal} clears only once "
        "the crossing is secured and the 50 s are certain (ruling W6)",
        "trenurile pornesc de pe loc din {section} și nicio secțiune nu poate avertiza la timp, deci {signal} trece pe "
        "liber numai cu trecerea închisă și asigurată și cu cele 50 s garantate (interpretarea W6)",
    ),
    "slowed": (
        "{signal} orders {kmh} km/h, but a train can still pass it at {passing} km/h, so the shorter DFu of WD 3.7(4) "
        "is not used",
        "{signal} ordonă {kmh} km/h, dar trenul îl poate depăși încă cu {passing} km/h, deci nu se folosește DFu redus "
        "din WD 3.7(4)",
    ),
    "no announcing signal": (
        "no signal announces {signal}, so a 2000 Hz inductor at km {at} takes that place (WD 5.2.1)",
        "niciun semnal nu prevestește {signal}, deci îi ține locul un inductor de 2000 Hz la km {at} (WD 5.2.1)",
    ),
    "move joint": ("moving the joint at km {old} to km {at}", "mutarea joantei de la km {old} la km {at}"),
    "new joint": ("a new joint at km {at}", "o joantă nouă la km {at}"),
    "move signal": (
        "moving signal {signal} to km {to}, with joints there and at km {at},",
        "mutarea semnalului {signal} la km {to}, cu joante acolo și la km {at},",
    ),
    "saving": ("{change} would save {m} m and {s} s (WD 1(5))", "{change} ar economisi {m} m și {s} s (WD 1(5))"),
    # Findings
    "short section": (
        "section {section} is {m} m long; TC 8.1.3 needs at least {limit} m",
        "secțiunea {section} are {m} m; TC 8.1.3 cere cel puțin {limit} m",
    ),
    "long single rail": (
        "section {section} is {m} m long; TC 3.4.1.12 covers {limit} m on a single rail",
        "secțiunea {section} are {m} m; TC 3.4.1.12 acoperă {limit} m la izolarea monofilară",
    ),
    "long section": (
        "section {section} is {m} m long; TC 2.3.3 asks the equipment for only {limit} m",
        "secțiunea {section} are {m} m; TC 2.3.3 cere echipamentului doar {limit} m",
    ),
    "high limit": (
        "the limit of {kmh} km/h from {at} is above the design speed, and has no effect",
        "limitarea de {kmh} km/h de la km {at} depășește viteza proiectată și nu are efect",
    ),
    "stray limit": (
        "the limit of {kmh} km/h from {at} is off the line, and has no effect",
        "limitarea de {kmh} km/h de la km {at} este în afara liniei și nu are efect",
    ),
    "joint beyond": (
        "the joint of {a} and {b} is {m} m beyond the fouling point of point {point}; TC 8.1.4 needs over {limit} m",
        "joanta dintre {a} și {b} este la {m} m după marca de siguranță a macazului {point}; "
        "TC 8.1.4 cere peste {limit} m",
    ),
    "joint before": (
        "the joint of {a} and {b} is {m} m short of the fouling point of point {point}; "
        "TC 8.1.4 needs it over {limit} m beyond",
        "joanta dintre {a} și {b} este cu {m} m înaintea mărcii de siguranță a macazului {point}; "
        "TC 8.1.4 o cere la peste {limit} m după marcă",
    ),
    "entry overlap": (
        "entry signal {signal} is {m} m from the first point of conflict or road; its overlap needs {limit} m (OV)",
        "semnalul de intrare {signal} este la {m} m de primul punct de conflict sau de drum; "
        "drumul de alunecare cere {limit} m (OV)",
    ),
    "only d0": (
        "route {route} has no overlap but D0, so it always runs at {kmh} km/h (OV 4)",
        "parcursul {route} are numai drumul de alunecare D0, deci se circulă mereu cu {kmh} km/h (OV 4)",
    ),
    "flank gap": (
        "nothing protects the flank of route {route} from {sections}, without detection (ruling R1)",
        "parcursul {route} nu are protecție de flanc față de {sections}, fără detecție (interpretarea R1)",
    ),
    "short approach": (
        "the approach of route {route} is {m} m long; RL needs {limit} m at {kmh} km/h",
        "distanța de apropiere a parcursului {route} este de {m} m; RL cere {limit} m la {kmh} km/h",
    ),
    # The route table
    "kind": ("Kind", "Fel"),
    "speed": ("Speed", "Viteză"),
    "points": ("Points", "Macazuri"),
    "sections": ("Sections", "Secțiuni"),
    "flank": ("Flank protection", "Protecție de flanc"),
    "overlaps": ("Overlaps", "Drumuri de alunecare"),
    "dp": ("Dp", "Dp"),
    "conflicts": ("Conflicts", "Parcursuri incompatibile"),
    "approach": ("Approach locking", "Secțiuni de apropiere"),
    "entry": ("entry", "intrare"),
    "exit": ("exit", "ieșire"),
    "intermediate": ("intermediate", "de parcurs"),
    "shunting": ("shunting", "manevră"),
    "of points": ("points {ids}", "macazuri {ids}"),
    "at stop": ("at stop {ids}", "pe oprire {ids}"),
    "free": ("free {ids}", "libere {ids}"),
    "closed": ("closed {ids}", "închise {ids}"),
    "of flank": ("flank ({ids})", "flanc ({ids})"),
    "physical": ("physical", "fizic"),
    "none": ("none, {kmh} km/h", "fără, {kmh} km/h"),
    # The drawings
    "trigger": ("Trigger", "Declanșare"),
    "inductor": ("Inductor", "Inductor"),
    "fault signal": ("Fault signal", "Semnal de avarie"),
    "key": (
        "Trains run from left to right, to scale. The warning distance is the thick line, and the guarding signals are "
        "filled. The speed curve is solid without ETCS and dashed with it.",
        "Trenurile circulă de la stânga la dreapta; desenul este la scară. Distanța de avertizare este linia groasă, "
        "iar semnalele care acoperă trecerea sunt pline. Curba de viteză: continuă fără ETCS, întreruptă cu ETCS.",
    ),
}
