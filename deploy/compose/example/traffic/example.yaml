# For the line file of the same name. 'docker compose restart simulated-field' plays it again.
format: 1
duration_s: 1800
trains:
  - {id: R1, track: I, direction: up, at: 30, speed_kmh: 100, length_m: 100}
  - {id: IR2, track: I, direction: down, at: 420, speed_kmh: 100, length_m: 200}
  - {id: M3, track: I, direction: up, at: 840, speed_kmh: 60, length_m: 600}
  - {id: R4, track: I, direction: down, at: 1440, speed_kmh: 100, length_m: 100}
