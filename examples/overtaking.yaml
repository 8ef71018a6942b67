# For double-track-station.yaml. A freight waits on track 3 while an express overtakes it, and a stopping train calls
# on the other line. Their routes are set automatically. The dispatcher routes the last train by hand, into track 4.
format: 1
duration_s: 1300
trains:
  - {id: M1, track: I, direction: up, at: 5, speed_kmh: 80, length_m: 600, stops: [{station: CL, track: 3, until: 640}]}
  - {id: IR2, track: I, direction: up, at: 440, speed_kmh: 120, length_m: 200}
  - {id: R3, track: II, direction: down, at: 100, speed_kmh: 120, length_m: 100, stops: [{station: CL, dwell_s: 60}]}
  - {id: L4, track: II, direction: down, at: 800, speed_kmh: 100, length_m: 20, routing: manual}
events:
  - {at: 790, route: Y-Y4}
  - {at: 1000, route: Y4-XF}
