# An invented station of four tracks on a double line, with a crossover at each end and a crossing inside it.
# X signals face up, Y signals down.
#
#                                     ,-|Y4---4C----X4|-,
#         XF>                   3    5/ |YII  IIC  XII|  \6   4          <Y
# II  <-----|-----|-╫-|------|--+--|-+--|-------------|---+-|-+-------|----|-----
# I   ->----|-----|-╫-|--+--'|-----|-+--|-------------|---+-|--`---+--|----|-----
#          X>      TN31  1           7\ |YI    IC   XI|  /8        2     <YF
#                                      `|Y3---3C----X3|-'
format: 1
name: Stația Câmpu Lung (inventată)
speed_kmh: 120
tracks:
  - id: I
    direction: up
    sections:
      - {id: AW3, from: 26+300, to: 27+800}
      - {id: AW2, from: 27+800, to: 29+300}
      - {id: AW1, from: 29+300, to: 30+800}
      - {id: 011, from: 30+800, to: 31+030}
      - {id: 013, from: 31+030, to: 31+070}
      - {id: 1-7SI, from: 31+070, to: 31+400}
      - {id: IC, from: 31+400, to: 32+150}
      - {id: 2-8SI, from: 32+150, to: 32+480}
      - {id: 012, from: 32+480, to: 32+700}
      - {id: AE1, from: 32+700, to: 34+200}
      - {id: AE2, from: 34+200, to: 35+700}
    signals:
      - {id: B11, at: 27+800, facing: up}
      - {id: B13, at: 29+300, facing: up}
      - {id: X, at: 30+800, facing: up, kind: entry}
      - {id: XI, at: 32+150, facing: up, kind: exit}
      - {id: B15, at: 34+200, facing: up}
      - {id: YF, at: 32+700, facing: down, kind: entry}
      - {id: YI, at: 31+400, facing: down, kind: exit}
  - id: II
    direction: down
    sections:
      - {id: BW3, from: 26+300, to: 27+800}
      - {id: BW2, from: 27+800, to: 29+300}
      - {id: BW1, from: 29+300, to: 30+800}
      - {id: 021, from: 30+800, to: 31+030}
      - {id: 023, from: 31+030, to: 31+070}
      - {id: 3-5SI, from: 31+070, to: 31+400}
      - {id: IIC, from: 31+400, to: 32+150}
      - {id: 4-6SI, from: 32+150, to: 32+480}
      - {id: 022, from: 32+480, to: 32+700}
      - {id: BE1, from: 32+700, to: 34+200}
      - {id: BE2, from: 34+200, to: 35+700}
    signals:
      - {id: B22, at: 34+200, facing: down}
      - {id: Y, at: 32+700, facing: down, kind: entry}
      - {id: YII, at: 31+400, facing: down, kind: exit}
      - {id: B24, at: 29+300, facing: down}
      - {id: XF, at: 30+800, facing: up, kind: entry}
      - {id: XII, at: 32+150, facing: up, kind: exit}
stations:
  - id: CL
    name: Câmpu Lung
    from: 30+800
    to: 32+700
    tracks:
      - id: 3
        sections: [{id: 3C, from: 31+400, to: 32+150}]
        signals: [{id: X3, at: 32+150, facing: up, kind: exit}, {id: Y3, at: 31+400, facing: down, kind: exit}]
      - id: 4
        sections: [{id: 4C, from: 31+400, to: 32+150}]
        signals: [{id: X4, at: 32+150, facing: up, kind: exit}, {id: Y4, at: 31+400, facing: down, kind: exit}]
    points:
      - {id: 1, track: I, tip: 31+100, fouling: 31+150, crossover: 3, turnout: 1/9 R300}
      - {id: 3, track: II, tip: 31+260, fouling: 31+210, crossover: 1, turnout: 1/9 R300}
      - {id: 5, track: II, tip: 31+320, fouling: 31+370, to: 4, turnout: 1/9 R300}
      - {id: 7, track: I, tip: 31+320, fouling: 31+370, to: 3, turnout: 1/9 R300}
      - {id: 6, track: II, tip: 32+230, fouling: 32+180, to: 4, turnout: 1/9 R300}
      - {id: 8, track: I, tip: 32+230, fouling: 32+180, to: 3, turnout: 1/9 R300}
      - {id: 4, track: II, tip: 32+290, fouling: 32+340, crossover: 2, turnout: 1/9 R300}
      - {id: 2, track: I, tip: 32+450, fouling: 32+400, crossover: 4, turnout: 1/9 R300}
crossings:
  - {id: TN31, kind: bat2, at: 31+050, width_m: 8}
