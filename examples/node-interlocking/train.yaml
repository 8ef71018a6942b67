# For ../vendor-station.yaml: one train runs through the station, and the desk asks for its routes.
format: 1
duration_s: 600
trains:
  - {id: R1, track: II, direction: up, at: 30, speed_kmh: 100, length_m: 150}
