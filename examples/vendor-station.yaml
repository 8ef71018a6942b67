# The invented station of station.yaml, worked by another maker's interlocking. Vendor "alfa" has the station, so it
# commands TN20 inside it, and it is given TN22 on the open line. Vendor "beta" stands for the next station, beyond the
# file's end, which only watches TN22. docs/vendors.md explains the keys.
format: 1
id: valea-mica
name: Stația Valea Mică (inventată)
speed_kmh: 100
tracks:
  - id: II
    sections:
      - {id: W3, from: 15+600, to: 17+000}
      - {id: W2, from: 17+000, to: 18+500}
      - {id: W1, from: 18+500, to: 20+000}
      - {id: 023, from: 20+000, to: 20+230}
      - {id: 024, from: 20+230, to: 20+270}
      - {id: 1SI, from: 20+270, to: 20+420}
      - {id: IIC, from: 20+420, to: 21+180}
      - {id: 2SI, from: 21+180, to: 21+300}
      - {id: 025, from: 21+300, to: 21+520}
      - {id: E1, from: 21+520, to: 22+580}
      - {id: E2, from: 22+580, to: 22+620}
      - {id: E3, from: 22+620, to: 23+000}
      - {id: E4, from: 23+000, to: 24+400}
      - {id: E5, from: 24+400, to: 25+800}
      - {id: E6, from: 25+800, to: 27+000}
    signals:
      - {id: B1, at: 17+000, facing: up}
      - {id: B3, at: 18+500, facing: up}
      - {id: X, at: 20+000, facing: up, kind: entry}
      - {id: M1, at: 20+270, facing: up, kind: shunting}
      - {id: XII, at: 21+180, facing: up, kind: exit}
      - {id: B5, at: 23+000, facing: up}
      - {id: B7, at: 24+400, facing: up}
      - {id: B2, at: 24+400, facing: down}
      - {id: B4, at: 23+000, facing: down}
      - {id: Y, at: 21+520, facing: down, kind: entry}
      - {id: M2, at: 21+300, facing: down, kind: shunting}
      - {id: YII, at: 20+420, facing: down, kind: exit}
      - {id: B6, at: 18+500, facing: down}
      - {id: B8, at: 17+000, facing: down}
stations:
  - id: VM
    name: Valea Mică
    from: 20+000
    to: 21+520
    tracks:
      - id: 1
        speed_kmh: 60
        sections:
          - {id: 1C, from: 20+420, to: 21+180}
        signals:
          - {id: X1, at: 21+180, facing: up, kind: exit}
          - {id: Y1, at: 20+420, facing: down, kind: exit}
      - id: 3
        buffer_stops: [up]
        sections:
          - {id: 3C, from: 20+420, to: 20+700, detected: false}
        signals:
          - {id: M3, at: 20+420, facing: down, kind: shunting}
    points:
      - {id: 1, track: II, tip: 20+290, fouling: 20+340, to: 1, turnout: 1/9 R300}
      - {id: 3, track: II, tip: 20+350, fouling: 20+400, to: 3}
      - {id: 2, track: II, tip: 21+280, fouling: 21+230, to: 1, turnout: 1/9 R300}
crossings:
  - {id: TN20, kind: bat2, at: 20+250, width_m: 8}
  - {id: TN22, kind: bat2, at: 22+600, width_m: 7}
vendors:
  - {id: alfa, stations: [VM], commands: [TN22]}
  - {id: beta, watches: [TN22]}
