# Every clause of CFR's five documents, with its subject in our words. docs/conformance.md is made from this file and the
# tests' clause tags. A bare subject needs tests with its tag. Otherwise:
#   ruling:  the ruling that settles how it is read; that ruling's tests count too
#   outside: why software cannot meet it
#   but:     which part of it software cannot meet; the rest needs tests
Requirements for automatic level crossings:
  BAT 1: {subject: "At least 50 s of warning, and at most 120 s advised"}
  BAT 2: {subject: Warning distance}
  BAT 3: {subject: Crossings with and without booms}
  BAT 4: {subject: Computer-based installation, outside: "A procurement term, which leaves the detail to a product specification."}
  BAT 5: {subject: SIL 4, outside: &sil "Not met. Pasaj is not certified: that needs an assessed process and safe hardware."}
  BAT 6: {subject: Status to the interlocking}
  BAT 7: {subject: Commands from the interlocking}
  BAT 8: {subject: What the desk shows}
  BAT 9: {subject: "BIB, BDB, BAF and BIS", ruling: C7}
  BAT 10: {subject: In a station or on the open line}
  BAT 11: {subject: "Train routes, shunting routes and taas in a station", ruling: C2}
  BAT 12: {subject: Dependence on the automatic block}
  BAT 13: {subject: Status to one or both neighbouring stations}
  BAT 14: {subject: Warning distances that reach into a station}
  BAT 15: {subject: Structure to Romanian rules, outside: &parts The make-up of the equipment at the road.}
  BAT 16: {subject: Parts of the installation, outside: *parts}
  BAT 17: {subject: Parts of a road signal, outside: *parts}
  BAT 18: {subject: The road signal's board, outside: *parts}
  BAT 19: {subject: Parts of a boom mechanism, outside: *parts}
  BAT 20: {subject: Dependence on the railway signals}
  BAT 21: {subject: Remote control and indication}
  BAT 22: {subject: The same behaviour with any interlocking}
  BAT 23: {subject: Major and minor faults, ruling: C4}
  BAT 24: {subject: When fault signals light}
  BAT 25: {subject: A failed fault signal lamp}
  BAT 26: {subject: When signals go to stop, ruling: C3}
  BAT 27: {subject: Entry and exit booms commanded and proved apart}
  BAT 28: {subject: Detection of a trailed boom}
  BAT 29: {subject: Booms open although trailed}
  BAT 30: {subject: A reseated boom clears its fault}
  BAT 31: {subject: Filament lamps checked lit and dark, but: &sensing Sensing the lamp's current.}
  BAT 32: {subject: The two whites alternate}
  BAT 33: {subject: Boom lamps may be checked}
  BAT 34: {subject: Alignment of four booms, outside: &siting Dimensions and siting.}
  BAT 35: {subject: Local panel, ruling: C10, but: Where it stands.}
  BAT 36: {subject: A protected hut, outside: Construction.}
  BAT 37: {subject: Extra road signals}
  BAT 38: {subject: The warning starts with the train, ruling: C5}
  BAT 39: {subject: The bell rings again}
  BAT 40: {subject: The warning ends when the road is cleared, ruling: C5}
  BAT 41: {subject: Lights while a boom is not proved up}
  BAT 42: {subject: When the white light goes dark, ruling: C9}
  BAT 43: {subject: "Two booms: warning at every occupation"}
  BAT 44: {subject: "Two booms: the white light"}
  BAT 45: {subject: "Two booms: continuous checking", ruling: C8}
  BAT 46: {subject: "Two booms: what the road sees and hears"}
  BAT 47: {subject: "Two booms: delay and travel", ruling: C1}
  BAT 48: {subject: "Two booms: the bell stops"}
  BAT 49: {subject: "Two booms: opening"}
  BAT 50: {subject: "Two booms: white dark until they are up"}
  BAT 51: {subject: "Two booms: closed within 24 s", ruling: C2}
  BAT 52: {subject: "Two booms: a new demand while they rise"}
  BAT 53: {subject: "Four booms: warning at every occupation"}
  BAT 54: {subject: "Four booms: the white light"}
  BAT 55: {subject: "Four booms: continuous checking", ruling: C8}
  BAT 56: {subject: "Four booms: what the road sees and hears"}
  BAT 57: {subject: "Four booms: delays and travel", ruling: C1}
  BAT 58: {subject: Exit booms wait for the entry booms}
  BAT 59: {subject: "Four booms: the bell stops"}
  BAT 60: {subject: Exit booms rise first}
  BAT 61: {subject: Entry booms wait for the exit booms}
  BAT 62: {subject: "Four booms: lights until all are up"}
  BAT 63: {subject: "Four booms: closed within 48 s", ruling: C2}
  BAT 64: {subject: A new demand while the exit booms rise}
  BAT 65: {subject: A new demand while the entry booms rise}
  BAT 66: {subject: Approved red LED units, outside: &materials Materials and components.}
  BAT 67: {subject: Approved white LED units, outside: *materials}
  BAT 68: {subject: Approved boom lamps, outside: *materials}
  BAT 69: {subject: Height of the red lights, outside: *siting}
  BAT 70: {subject: The bell's rate and loudness, but: Its loudness and tone.}
  BAT 71: {subject: Light booms, outside: *materials}
  BAT 72: {subject: Length of the booms, outside: *siting}
  BAT 73: {subject: Boom colours and lamps, but: The paint and the lamps' colours.}
  BAT 74: {subject: Plane and height of a boom, outside: *siting}
  BAT 75: {subject: Booms fall without power, ruling: C8, but: The fall itself.}
  BAT 76: {subject: Yellow pre-signals, but: Where they are needed and their sign.}
  BAT 77: {subject: Holding for a following train, ruling: C5}
  BAT 78: {subject: Delay after a broken sequence, ruling: C6}
  BAT 79: {subject: What is supervised}
  BAT 80: {subject: Where fault signals stand}
  BAT 81: {subject: Two fault signals on a single line}
  BAT 82: {subject: Main signals as fault signals}
  BAT 83: {subject: Indications and commands at the desk}
  BAT 84: {subject: Supply and its indication, but: The supply itself.}
  BAT 85: {subject: Signals at stop if a boom does not come down}
  BAT 86: {subject: Rating of the trailing contact, outside: &electrical Electrical design of the equipment.}
  BAT 87: {subject: Insulation resistance, outside: *electrical}
  BAT 88: {subject: Each lamp checked by itself, but: *sensing}
  BAT 89: {subject: LED lamps checked while lit, but: *sensing}
  BAT 90: {subject: The same behaviour with LED lamps}
  BAT 91: {subject: Siting, outside: *siting}
  BAT 92: {subject: Visibility of the lights, outside: *siting}

Criteria for designing warning distances and times:
  WD 1(1): {subject: Scope, outside: &preface "Describes the document, and requires nothing."}
  WD 1(2): {subject: Each train control system in use, ruling: W9}
  WD 1(3): {subject: The nearest section that meets every condition, ruling: W7}
  WD 1(4): {subject: Where the inductor lies}
  WD 1(5): {subject: What moving a joint or signal would gain}
  WD 1(6): {subject: 50 s in every case, ruling: W6}
  WD 2: {subject: References, outside: *preface}
  WD 3.1: {subject: Warning time, ruling: W8}
  WD 3.2: {subject: Warning distance, ruling: W1}
  WD 3.3: {subject: Design speed, ruling: W1}
  WD 3.4: {subject: Reduced speed over points}
  WD 3.5: {subject: Static speed profile}
  WD 3.6: {subject: Service braking distance, ruling: W4}
  WD 3.7: {subject: Emergency braking distance, ruling: W2}
  WD 3.8: {subject: Covering signal, ruling: W3}
  WD 3.9: {subject: Fault signal}
  WD 3.10: {subject: taas, ruling: C2}
  WD 3.11: {subject: The track in front of a signal}
  WD 4.1: {subject: Warning time at constant speed}
  WD 4.2: {subject: Warning time at varying speed}
  WD 5.1.1: {subject: "Automatic block: general rule"}
  WD 5.1.2.1: {subject: Covering signal beyond DFu}
  WD 5.1.2.2: {subject: Covering signal within DFu}
  WD 5.1.2.3: {subject: A block signal as fault signal}
  WD 5.1.2.4: {subject: "1AD, covering signal beyond DFu"}
  WD 5.1.2.5: {subject: "1AD, covering signal within DFu"}
  WD 5.1.2.6: {subject: "2AD, a block signal as fault signal"}
  WD 5.1.2.7: {subject: "2AD, covering signal within DFu"}
  WD 5.1.2.8: {subject: "2AD, covering signal beyond DFu"}
  WD 5.2.1: {subject: "No block signals: general rule"}
  WD 5.2.2.1: {subject: "No block signals, far from a station"}
  WD 5.2.2.2: {subject: "No block signals, near a station"}
  WD 5.3.1: {subject: "In a station: general rule"}
  WD 5.3.2.1: {subject: "Entry route, covering signal beyond DFu", ruling: W2}
  WD 5.3.2.2: {subject: "Entry route, covering signal within DFu", ruling: W5}
  WD 5.3.2.3: {subject: "Exit route, covering signal beyond DFu"}
  WD 5.3.2.4: {subject: "Exit route, covering signal within DFu"}
  WD 6: {subject: "ETCS: the worst case, and the RBC's order"}
  WD 6.1.1: {subject: ETCS on the open line, ruling: W4}
  WD 6.1.2.1: {subject: ETCS on an entry route}
  WD 6.1.2.2: {subject: ETCS on an exit route}
  WD tables: {subject: The two closing tables}

Annex 13, track circuits:
  TC 2.1: {subject: Purpose, outside: *preface}
  TC 2.2.1: {subject: Any traction, outside: &track "A property of the transmitter, the receiver and their fitting to the track."}
  TC 2.2.2: {subject: Any gauge and rail, outside: *track}
  TC 2.2.3: {subject: Any interlocking, outside: Pasaj reports sections in its protobuf contract; relay outputs are hardware.}
  TC 2.3.1: {subject: Safety of traffic, ruling: C8, but: The safety of the equipment in the track.}
  TC 2.3.2: {subject: High reliability, outside: Up to the equipment and its upkeep. Pasaj measures it (TC 7.1).}
  TC 2.3.3: {subject: Complex sections and 2.5 km, but: The reach of the signal in the rails.}
  TC 2.3.4: {subject: Traction return, outside: *track}
  TC 2.4: {subject: Definitions, outside: *preface}
  TC 2.5: {subject: Abbreviations, outside: *preface}
  TC 2.6: {subject: Parts of a track circuit, outside: *preface}
  TC 2.7: {subject: No architecture imposed, outside: *preface}
  TC 2.8: {subject: European interoperability rules, outside: *track}
  TC 2.9: {subject: References, outside: *preface}
  TC 3.1.1: {subject: Continuous proof of free, ruling: C8}
  TC 3.1.2: {subject: The shunt principle, outside: *track}
  TC 3.1.3: {subject: Detection and diagnosis, ruling: T1}
  TC 3.2.1: {subject: Safe detection, ruling: C8, but: The shunt itself. Ruling C6 says what follows when it is lost.}
  TC 3.2.2: {subject: Every kind of wheel, outside: *track}
  TC 3.2.3: {subject: "Occupied within 2 s, free after 2 s"}
  TC 3.2.4: {subject: In service within 30 s}
  TC 3.2.5: {subject: A fault gives occupied and a message}
  TC 3.2.6: {subject: Occupied without supply}
  TC 3.2.7: {subject: A supply fault unlocks nothing}
  TC 3.3.1: {subject: State of each module; quick tests, but: Replacing and sealing modules.}
  TC 3.3.2: {subject: No transmission to trains, outside: *preface}
  TC 3.4.1.1: {subject: Fits CFR's rails and sleepers, outside: *track}
  TC 3.4.1.2: {subject: Does not weaken the rail, outside: *track}
  TC 3.4.1.3: {subject: Clear of the loading gauge, outside: *track}
  TC 3.4.1.4: {subject: Works with worn rail, outside: *track}
  TC 3.4.1.5: {subject: Immune to other frequencies, outside: *track}
  TC 3.4.1.6: {subject: Immune to magnetic brakes, outside: *track}
  TC 3.4.1.7: {subject: Joints in both rails, outside: *track}
  TC 3.4.1.8: {subject: Normal ballast resistance, outside: *track}
  TC 3.4.1.9: {subject: Least ballast resistance, outside: *track}
  TC 3.4.1.10: {subject: Shunt resistance, outside: *track}
  TC 3.4.1.11: {subject: Immune to traction current, outside: *track}
  TC 3.4.1.12: {subject: Single-rail circuits up to 1100 m}
  TC 3.4.1.13: {subject: Three points and four receivers}
  TC 3.4.1.14: {subject: Broken rail, ruling: T1}
  TC 3.4.1.15: {subject: Cables, outside: *electrical}
  TC 3.4.1.16: {subject: Supply limits at 75 Hz}
  TC 3.4.1.17: {subject: No auxiliary supply, outside: *electrical}
  TC 3.4.1.18: {subject: Power drawn, outside: *electrical}
  TC 3.4.1.19: {subject: Receiver wiring, outside: *electrical}
  TC 3.4.1.20: {subject: "Frequency, code and time window", but: Measuring them.}
  TC 3.4.1.21: {subject: Failed insulated joint}
  TC 3.4.1.22: {subject: A neighbour's signal never gives free}
  TC 3.4.1.23: {subject: At least four codes}
  TC 3.4.1.24: {subject: One equipment for all sections, outside: *track}
  TC 3.4.1.25: {subject: No active parts outdoors, outside: *electrical}
  TC 3.4.1.26: {subject: No electrolytic capacitors, outside: *electrical}
  TC 3.4.1.27: {subject: A free and an occupied contact, but: The relays.}
  TC 3.4.1.28: {subject: Electronic outputs if SIL 4, outside: *sil}
  TC 3.4.2: {subject: Test equipment and remote monitoring, but: Portable instruments and repair tools (3.4.2.1 and 3.4.2.2).}
  TC 4.1: {subject: Interfaces, outside: *preface}
  TC 5.1.1: {subject: Fail-safe principles, ruling: C8}
  TC 5.1.2: {subject: SIL 4, outside: *sil}
  TC 5.1.3: {subject: Damage outdoors gives no false answer}
  TC 5.1.4: {subject: Surge protection, outside: *electrical}
  TC 5.1.5: {subject: No mutual interference, outside: *electrical}
  TC 5.2.1: {subject: No contact with live parts, outside: *electrical}
  TC 5.2.2: {subject: Touch voltage and sharp edges, outside: *electrical}
  TC 5.2.3: {subject: Flame retardance, outside: *materials}
  TC 6.1.1: {subject: Not an interoperability constituent, outside: *preface}
  TC 6.1.2: {subject: Approval by AFER, outside: "Not met. Pasaj has no approval from the railway authority."}
  TC 7.1: {subject: 0.1 faults a year, but: &target Reaching the target. Pasaj measures against it.}
  TC 7.2: {subject: "99.993 % available", but: *target}
  TC 7.3: {subject: "Repair in 1 h, at worst 5 h", but: *target}
  TC 7.4: {subject: Local or remote diagnosis}
  TC 7.5.1: {subject: Little maintenance, outside: *track}
  TC 7.5.2: {subject: Maintenance does not stop the system, outside: *track}
  TC 7.5.3: {subject: Maintenance plan and spares, outside: &supplier A duty of the equipment's supplier.}
  TC 7.5.4: {subject: Recording of performance, but: Agreeing the method with CFR.}
  TC 7.5.5: {subject: Maintenance rules, outside: *supplier}
  TC 8.1.1: {subject: Design to EN 50126, outside: "Not met. Pasaj was not developed under an assessed process."}
  TC 8.1.2: {subject: Usual length of a section}
  TC 8.1.3: {subject: At least 20 m}
  TC 8.1.4: {subject: Joint over 4.2 m from the fouling point}
  TC 9.1.1: {subject: Training, outside: *supplier}
  TC 9.1.2: {subject: A manual in Romanian, but: The equipment's own documents.}
  TC 9.1.3: {subject: Technical documents, outside: *supplier}
  TC 9.1.4: {subject: Adjustment tables, outside: *supplier}
  TC 10.1.1: {subject: Installation documents, outside: *supplier}
  TC 10.1.2: {subject: Quick installation, outside: *track}
  TC 10.1.3: {subject: Factory acceptance tests, outside: *supplier}
  TC 11.1.1: {subject: Twenty years of life, outside: *supplier}
  TC 11.1.2: {subject: Life-cycle cost, outside: *supplier}
  TC 12: {subject: "Climate, shock, pollution and noise (12.1.1 to 12.1.14)", outside: Endurance of the equipment.}
  TC 13: {subject: Electromagnetic compatibility (13.1.1 to 13.1.3), outside: *electrical}
  TC 14.1.1: {subject: Supply limits}
  TC 15: {subject: Packing and transport (15.1.1 to 15.1.3), outside: *supplier}
  TC 16.1: {subject: A thousand units in service, outside: *supplier}
  TC 16.2: {subject: Fits CFR's track and trains (16.2.1 and 16.2.2), outside: *track}
  TC 16.3: {subject: Interchangeable parts, outside: *track}

Route locking:
  RL table 1: {subject: Stations one block section apart, ruling: R1}
  RL table 2: {subject: Entry signals back to back, ruling: R1}
  RL table 3: {subject: Approach sections of an entry route}
  RL table 4: {subject: Approach sections of a following route}
  RL special cases: {subject: Station tracks with points or without detection}
  RL emergency: {subject: Emergency locking}

Annex 8, overlaps:
  OV lengths: {subject: "200 m, 100 m and 50 m"}
  OV 1: {subject: Physical overlaps}
  OV 2: {subject: Technical overlaps}
  OV 3: {subject: D1 to Dn}
  OV 4: {subject: D0}
  OV 5: {subject: Dp for shunting}
  OV 6: {subject: Dp with a crossing in the overlap}
  OV gradient: {subject: Overlaps on a gradient}

Rulings and standards:
  C1: {subject: Default times}
  C2: {subject: taas is a deadline}
  C3: {subject: Other major faults}
  C4: {subject: Both reds}
  C5: {subject: A departing train}
  C6: {subject: A train that vanishes}
  C7: {subject: The sealed commands}
  C8: {subject: Silence is the worst case}
  C9: {subject: Without the interlocking}
  C10: {subject: The local panel}
  T1: {subject: A suspected broken rail}
  W1: {subject: Where distances end}
  W2: {subject: Which DFu holds}
  W3: {subject: The stop point and the guarding signals}
  W4: {subject: Point B}
  W5: {subject: The announcing signal in WD 5.3.2.2}
  W6: {subject: A route set with a train inside its warning distance}
  W7: {subject: An approach that cannot be made safe}
  W8: {subject: Time for detection}
  W9: {subject: ETCS alone}
  R1: {subject: An ordinary route interlocking}
  EN 50159: {subject: Threats to transmission, but: Its assessment.}
