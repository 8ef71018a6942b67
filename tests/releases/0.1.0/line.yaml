# An invented line that uses most of the file's keys.
format: 1
id: kept
name: Linie păstrată (inventată)
note: A line for tests
time_zone: Europe/Bucharest
speed_kmh: 100
speeds: [{from: 27+500, to: 28+000, kmh: 80}]
gradient_permille: 2
gradients: [{from: 15+600, to: 17+000, permille: -4}]
dfu_m: 1220
train_control: [indusi, etcs]
block: automatic
reaction_s: 2.5
track_circuits:
  supply_hz: 75
  carrier_hz: 75
  carrier_tolerance_hz: 4
  code_period_s: 0.8
  code_tolerance_s: 0.07
  drop_v: "0,7"
  pick_up_v: 1.3
  highest_v: 5.5
tracks:
  - id: II
    direction: up
    sections:
      - {id: W3, from: 15600, to: 17+000, receivers: 2, code: 5}
      - {id: W2, from: 17+000, to: 18+500}
      - {id: W1, from: 18+500, to: 20+000}
      - {id: 023, from: 20+000, to: 20+230, single_rail: true}
      - {id: 024, from: 20+230, to: 20+270}
      - {id: 1SI, from: 20+270, to: 20+420}
      - {id: IIC, from: 20+420, to: 21+180}
      - {id: 2SI, from: 21+180, to: 21+300}
      - {id: 025, from: 21+300, to: 21+520}
      - {id: E1, from: 21+520, to: 23+000}
      - {id: E2, from: 23+000, to: 24+400}
      - {id: E3, from: 24+400, to: 25+780}
      - {id: E4, from: 25+780, to: 25+820, concentrator: hut}
      - {id: E5, from: 25+820, to: 26+180, concentrator: hut}
      - {id: E6, from: 26+180, to: 26+220, concentrator: hut}
      - {id: E7, from: 26+220, to: 27+500}
      - {id: E8, from: 27+500, to: 29+000}
      - {id: E9, from: 29+000, to: km 30+400}
    signals:
      - {id: B1, at: 17+000, facing: up, inductor_offset_m: -5}
      - {id: B3, at: 18+500, facing: up, speed_check_m: 100}
      - {id: X, at: 20+000, facing: up, kind: entry, overlap_m: 220}
      - {id: M1, at: 20+270, facing: up, kind: shunting}
      - {id: XII, at: 21+180, facing: up, kind: exit}
      - {id: B5, at: 23+000, facing: up}
      - {id: B7, at: 24+400, facing: up}
      - {id: B9, at: 27+500, facing: up}
      - {id: B10, at: 29+000, facing: down}
      - {id: B12, at: 27+500, facing: down}
      - {id: B2, at: 24+400, facing: down}
      - {id: B4, at: 23+000, facing: down}
      - {id: Y, at: 21+520, facing: down, kind: entry}
      - {id: YII, at: 20+420, facing: down, kind: exit}
      - {id: B6, at: 18+500, facing: down}
      - {id: B8, at: 17+000, facing: down}
stations:
  - id: VM
    name: Valea Mică
    from: 20+000
    to: 21+520
    release_delay_s: 10
    tracks:
      - id: 1
        speed_kmh: 60
        sections: [{id: 1C, from: 20+420, to: 21+180}]
        signals:
          - {id: X1, at: 21+180, facing: up, kind: exit}
          - {id: Y1, at: 20+420, facing: down, kind: exit}
      - id: 3
        buffer_stops: [up]
        sections: [{id: 3C, from: 20+420, to: 20+700, detected: false}]
        signals: [{id: M3, at: 20+420, facing: down, kind: shunting}]
    points:
      - {id: 1, track: II, tip: 20+290, fouling: 20+340, to: 1, turnout: 1/9 R300, speed_kmh: 40, throw_s: 3}
      - {id: 3, track: II, tip: 20+350, fouling: 20+400, to: 3}
      - {id: 2, track: II, tip: 21+280, fouling: 21+230, to: 1, turnout: 1/9 R300}
    routes:
      - {id: X-X1, speed_kmh: 30, overlap_hold_s: 90, approach: [W3]}
crossings:
  - {id: TN20, name: Strada Gării, kind: bat2, at: 20+250, width_m: 8, lowering_delay_s: 8, boom_travel_s: 9}
  - id: TN25
    kind: bat4
    at: 25+800
    width_m: 12
    lamps: filament
    road_signals: 4
    pre_signals: 2
    fault_signal_m: 60
    broken_order_delay_s: 10
    lost_train_hold_s: 20
    departure_limit_s: 500
    opening_wait_s: 120
    taas_s: 45
    battery_min_v: 22
    controller: hut
  - {id: TN26, kind: sat, at: 26+200, width_m: 6}
stops: {"10001": 20+800}
vendors:
  - {id: alfa, commands: [TN26], watches: [TN25]}
rbc:
  order: speed_restriction
  speed_kmh: 25
  stop_first: false
  acknowledge_m: 250
  nid_c: 336
  first_id: 130
  simulated: true
  balise_groups:
    - {id: 1201, track: II, at: 15+700}
    - {id: 1202, track: II, at: 20+100}
    - {id: 1203, track: II, at: 20+800}
    - {id: 1204, track: 1, at: 20+800, nominal: down}
    - {id: 1205, track: 3, at: 20+600}
    - {id: 1206, track: II, at: 22+000}
    - {id: 1207, track: II, at: 30+300, nid_c: 337}
