# For line.yaml: a train that calls at the station, with faults and commands around it.
format: 1
duration_s: 640
skip_heartbeats: true
trains:
  - id: R1
    track: II
    direction: up
    at: 5
    speed_kmh: 100
    length_m: 120
    routing: automatic
    etcs: false
    stops: [{station: VM, track: II, dwell_s: 10, until: 200}]
events:
  - {at: 10, fault: rectifier, target: TN25}
  - {at: 15, command: BIS, target: TN25}
  - {at: 30, repair: rectifier, target: TN25}
  - {at: 35, fault: broken_rail, target: 1C}
  - {at: 55, repair: broken_rail, target: 1C}
  - {at: 60, command: BIB, target: TN25}
  - {at: 120, release: BIB, target: TN25}
  - {at: 125, frames: repeated, target: sections, for_s: 3, by_s: 0.2, share: 0.5}
  - {at: 600, reverse: 3}
  - {at: 615, normal: 3}
  - {at: 620, stop: controller}
  - {at: 623, start: controller}
