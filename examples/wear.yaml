# For single-track.yaml: twelve days in which four parts wear out, with one train a day. The figures are invented.
# It ends with exit status 1, because a lost shunt on the ninth day shortens a warning.
format: 1
duration_s: 1036800 # a day is 86400 s
wear:
  seed: 1
  parts:
    - {part: entry_booms, target: TN42, at: 172800, days: 18}
    - {part: battery, target: TN42, at: 172800, days: 11}
    - {part: level, target: S6, at: 172800, days: 15}
    - {part: residual, target: S5, at: 172800, days: 15}
trains:
  - {id: R1, track: I, direction: up, at: 600, speed_kmh: 100, length_m: 150}
  - {id: R2, track: I, direction: down, at: 87000, speed_kmh: 100, length_m: 150}
  - {id: R3, track: I, direction: up, at: 173400, speed_kmh: 100, length_m: 150}
  - {id: R4, track: I, direction: down, at: 259800, speed_kmh: 100, length_m: 150}
  - {id: R5, track: I, direction: up, at: 346200, speed_kmh: 100, length_m: 150}
  - {id: R6, track: I, direction: down, at: 432600, speed_kmh: 100, length_m: 150}
  - {id: R7, track: I, direction: up, at: 519000, speed_kmh: 100, length_m: 150}
  - {id: R8, track: I, direction: down, at: 605400, speed_kmh: 100, length_m: 150}
  - {id: R9, track: I, direction: up, at: 691800, speed_kmh: 100, length_m: 150}
  - {id: R10, track: I, direction: down, at: 778200, speed_kmh: 100, length_m: 150}
  - {id: R11, track: I, direction: up, at: 864600, speed_kmh: 100, length_m: 150}
  - {id: R12, track: I, direction: down, at: 951000, speed_kmh: 100, length_m: 150}
events:
  # A battery's drain shows only while the mains are off.
  - {at: 7200, fault: mains, target: TN42}
  - {at: 10800, repair: mains, target: TN42}
  - {at: 180000, fault: mains, target: TN42}
  - {at: 183600, repair: mains, target: TN42}
  - {at: 439200, fault: mains, target: TN42}
  - {at: 442800, repair: mains, target: TN42}
  - {at: 612000, fault: mains, target: TN42}
  - {at: 615600, repair: mains, target: TN42}
  - {at: 784800, fault: mains, target: TN42}
  - {at: 788400, repair: mains, target: TN42}
  # A broken rail, mended in two hours.
  - {at: 299200, fault: broken_rail, target: S3}
  - {at: 306400, repair: broken_rail, target: S3}
  # A lorry knocks a boom out of its seat.
  - {at: 558400, fault: boom_trailed, target: TN42}
  - {at: 558420, command: BIS, target: TN42}
  - {at: 561100, repair: boom_trailed, target: TN42}
  # Rusty rails hide R9.
  - {at: 691700, fault: lost_shunt, target: S2}
  - {at: 692700, repair: lost_shunt, target: S2}
