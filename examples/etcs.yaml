# An invented single track under ETCS level 2, with no lineside signals but the crossing's own.
format: 1
name: Linie ETCS (inventată)
speed_kmh: 120
train_control: [etcs]
block: none
tracks:
  - id: I
    sections:
      - {id: S1, from: 56+400, to: 57+580}
      - {id: S2, from: 57+580, to: 58+800}
      - {id: S3, from: 58+800, to: 59+980}
      - {id: S4, from: 59+980, to: 60+020}
      - {id: S5, from: 60+020, to: 61+200}
      - {id: S6, from: 61+200, to: 62+420}
      - {id: S7, from: 62+420, to: 63+600}
crossings:
  - {id: TN60, kind: bat2, at: 60+000, width_m: 8}
rbc:
  order: speed_restriction
  speed_kmh: 20
  nid_c: 336
  simulated: true
  balise_groups:
    - {id: 1201, track: I, at: 56+600}
    - {id: 1202, track: I, at: 58+200}
    - {id: 1203, track: I, at: 59+700}
    - {id: 1204, track: I, at: 61+800}
    - {id: 1205, track: I, at: 63+400}
