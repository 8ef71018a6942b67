# For single-track.yaml. A lorry knocks a boom out of its seat as the first train approaches: the inductor halts the
# train, which goes on once the boom is reseated. Later the dispatcher closes the road by hand for a minute.
format: 1
duration_s: 900
trains:
  - {id: R1, track: I, direction: up, at: 5, speed_kmh: 100, length_m: 150}
  - {id: R2, track: I, direction: down, at: 420, speed_kmh: 80, length_m: 400}
events:
  - {at: 70, fault: boom_trailed, target: TN42}
  - {at: 180, repair: boom_trailed, target: TN42}
  - {at: 780, command: BIB, target: TN42}
  - {at: 840, release: BIB, target: TN42}
