# An invented single track without block signals: fault signals and inductors guard the crossing.
format: 1
name: Linie simplă (inventată)
speed_kmh: 100
speeds:
  - {from: 43+100, to: 43+600, kmh: 70}
block: none
tracks:
  - id: I
    sections:
      - {id: S1, from: 38+600, to: 39+800}
      - {id: S2, from: 39+800, to: 41+000}
      - {id: S3, from: 41+000, to: 41+980}
      - {id: S4, from: 41+980, to: 42+020}
      - {id: S5, from: 42+020, to: 43+000}
      - {id: S6, from: 43+000, to: 44+100}
      - {id: S7, from: 44+100, to: 45+300}
crossings:
  - {id: TN42, kind: bat2, at: 42+000, width_m: 7}
