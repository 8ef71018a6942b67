# For etcs.yaml: WD 6's worst case. The booms stick, and IC1 loses its radio near point A, just before the RBC has the
# order. It brakes by itself 15 s later and halts before the fault signal. Later the RBC restarts with a restriction
# in force, which holds R2.
format: 1
duration_s: 800
trains:
  - {id: IC1, track: I, direction: up, at: 5, speed_kmh: 120, length_m: 200}
  - {id: R2, track: I, direction: down, at: 420, speed_kmh: 100, length_m: 120}
events:
  - {at: 10, fault: entry_booms_stuck, target: TN60}
  - {at: 64, lose_radio: IC1}
  - {at: 150, regain_radio: IC1}
  - {at: 170, repair: entry_booms_stuck, target: TN60}
  - {at: 430, fault: boom_trailed, target: TN60}
  - {at: 450, stop: rbc}
  - {at: 455, start: rbc}
  - {at: 620, repair: boom_trailed, target: TN60}
