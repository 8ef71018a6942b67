# An invented single track with one crossing. Every line file in this folder is run.
format: 1
id: example
name: Linie de probă (inventată)
speed_kmh: 100
block: none
tracks:
  - id: I
    sections:
      - {id: S1, from: 8+600, to: 9+800}
      - {id: S2, from: 9+800, to: 11+980}
      - {id: S3, from: 11+980, to: 12+020}
      - {id: S4, from: 12+020, to: 14+200}
      - {id: S5, from: 14+200, to: 15+400}
crossings:
  - {id: TN12, kind: bat2, at: 12+000, width_m: 7}
