# The layout is invented: no public list of this line's crossings, sections, signals or points was found.
# The stops' positions are running sums of the distances in the 2025-26 timetable published by
# S.C. Informatica Feroviară S.A. on data.gov.ro. They are not official kilometre posts.
format: 1
id: demo
name: Linia 300, Buftea – Periș
note: The crossings, signals and station layouts are invented. The trains are those of the real timetable.
speed_kmh: 140
train_control: [indusi, etcs]
tracks:
  - id: I
    direction: up
    sections:
      - {id: 101, from: 14+200, to: 14+400}
      - {id: 102, from: 14+400, to: 16+000}
      - {id: B011, from: 16+000, to: 16+220}
      - {id: B11SI, from: 16+220, to: 16+360}
      - {id: B13SI, from: 16+360, to: 16+500}
      - {id: BIC, from: 16+500, to: 17+250}
      - {id: B14SI, from: 17+250, to: 17+380}
      - {id: B013, from: 17+380, to: 17+420}
      - {id: B12SI, from: 17+420, to: 17+580}
      - {id: B012, from: 17+580, to: 17+800}
      - {id: 103, from: 17+800, to: 19+200}
      - {id: 104, from: 19+200, to: 20+600}
      - {id: 105, from: 20+600, to: 22+000}
      - {id: 106, from: 22+000, to: 22+280}
      - {id: 107, from: 22+280, to: 22+320}
      - {id: 108, from: 22+320, to: 23+500}
      - {id: 109, from: 23+500, to: 25+000}
      - {id: 110, from: 25+000, to: 26+380}
      - {id: 111, from: 26+380, to: 26+420}
      - {id: 112, from: 26+420, to: 26+600}
      - {id: 113, from: 26+600, to: 27+900}
      - {id: 114, from: 27+900, to: 28+680}
      - {id: 115, from: 28+680, to: 28+720}
      - {id: 116, from: 28+720, to: 29+300}
      - {id: P011, from: 29+300, to: 29+520}
      - {id: P11SI, from: 29+520, to: 29+660}
      - {id: P13SI, from: 29+660, to: 29+800}
      - {id: PIC, from: 29+800, to: 30+550}
      - {id: P14SI, from: 30+550, to: 30+680}
      - {id: P12SI, from: 30+680, to: 30+880}
      - {id: P012, from: 30+880, to: 31+100}
      - {id: 117, from: 31+100, to: 32+200}
      - {id: 118, from: 32+200, to: 33+400}
    signals:
      - {id: BX, at: 16+000, facing: up, kind: entry}
      - {id: BXI, at: 17+250, facing: up, kind: exit}
      - {id: X119, at: 19+200, facing: up}
      - {id: X120, at: 20+600, facing: up}
      - {id: X122, at: 22+000, facing: up, serves: TN22}
      - {id: X123, at: 23+500, facing: up}
      - {id: X125, at: 25+000, facing: up}
      - {id: X126, at: 26+600, facing: up}
      - {id: X127, at: 27+900, facing: up}
      - {id: PX, at: 29+300, facing: up, kind: entry}
      - {id: PXI, at: 30+550, facing: up, kind: exit}
      - {id: BYI, at: 16+500, facing: down, kind: exit}
      - {id: BYF, at: 17+800, facing: down, kind: entry}
      - {id: Y119, at: 19+200, facing: down}
      - {id: Y120, at: 20+600, facing: down}
      - {id: Y122, at: 22+000, facing: down}
      - {id: Y123, at: 23+500, facing: down}
      - {id: Y125, at: 25+000, facing: down}
      - {id: Y126, at: 26+600, facing: down, serves: TN26}
      - {id: Y127, at: 27+900, facing: down}
      - {id: PYI, at: 29+800, facing: down, kind: exit}
      - {id: PYF, at: 31+100, facing: down, kind: entry}
  - id: II
    direction: down
    sections:
      - {id: 201, from: 14+200, to: 14+400}
      - {id: 202, from: 14+400, to: 16+000}
      - {id: B021, from: 16+000, to: 16+220}
      - {id: B21SI, from: 16+220, to: 16+360}
      - {id: B23SI, from: 16+360, to: 16+500}
      - {id: BIIC, from: 16+500, to: 17+250}
      - {id: B24SI, from: 17+250, to: 17+380}
      - {id: B023, from: 17+380, to: 17+420}
      - {id: B22SI, from: 17+420, to: 17+580}
      - {id: B022, from: 17+580, to: 17+800}
      - {id: 203, from: 17+800, to: 19+200}
      - {id: 204, from: 19+200, to: 20+600}
      - {id: 205, from: 20+600, to: 22+000}
      - {id: 206, from: 22+000, to: 22+280}
      - {id: 207, from: 22+280, to: 22+320}
      - {id: 208, from: 22+320, to: 23+500}
      - {id: 209, from: 23+500, to: 25+000}
      - {id: 210, from: 25+000, to: 26+380}
      - {id: 211, from: 26+380, to: 26+420}
      - {id: 212, from: 26+420, to: 26+600}
      - {id: 213, from: 26+600, to: 27+900}
      - {id: 214, from: 27+900, to: 28+680}
      - {id: 215, from: 28+680, to: 28+720}
      - {id: 216, from: 28+720, to: 29+300}
      - {id: P021, from: 29+300, to: 29+520}
      - {id: P21SI, from: 29+520, to: 29+660}
      - {id: P23SI, from: 29+660, to: 29+800}
      - {id: PIIC, from: 29+800, to: 30+550}
      - {id: P24SI, from: 30+550, to: 30+680}
      - {id: P22SI, from: 30+680, to: 30+880}
      - {id: P022, from: 30+880, to: 31+100}
      - {id: 217, from: 31+100, to: 32+200}
      - {id: 218, from: 32+200, to: 33+400}
    signals:
      - {id: BXF, at: 16+000, facing: up, kind: entry}
      - {id: BXII, at: 17+250, facing: up, kind: exit}
      - {id: X219, at: 19+200, facing: up}
      - {id: X220, at: 20+600, facing: up}
      - {id: X222, at: 22+000, facing: up, serves: TN22}
      - {id: X223, at: 23+500, facing: up}
      - {id: X225, at: 25+000, facing: up}
      - {id: X226, at: 26+600, facing: up}
      - {id: X227, at: 27+900, facing: up}
      - {id: PXF, at: 29+300, facing: up, kind: entry}
      - {id: PXII, at: 30+550, facing: up, kind: exit}
      - {id: BYII, at: 16+500, facing: down, kind: exit}
      - {id: BY, at: 17+800, facing: down, kind: entry}
      - {id: Y219, at: 19+200, facing: down}
      - {id: Y220, at: 20+600, facing: down}
      - {id: Y222, at: 22+000, facing: down}
      - {id: Y223, at: 23+500, facing: down}
      - {id: Y225, at: 25+000, facing: down}
      - {id: Y226, at: 26+600, facing: down, serves: TN26}
      - {id: Y227, at: 27+900, facing: down}
      - {id: PYII, at: 29+800, facing: down, kind: exit}
      - {id: PY, at: 31+100, facing: down, kind: entry}
stations:
  - id: Buftea
    from: 16+000
    to: 17+800
    tracks:
      - id: B3
        speed_kmh: 60
        sections:
          - {id: B3C, from: 16+500, to: 17+250}
        signals:
          - {id: BX3, at: 17+250, facing: up, kind: exit}
          - {id: BY3, at: 16+500, facing: down, kind: exit}
      - id: B4
        speed_kmh: 60
        sections:
          - {id: B4C, from: 16+500, to: 17+250}
        signals:
          - {id: BX4, at: 17+250, facing: up, kind: exit}
          - {id: BY4, at: 16+500, facing: down, kind: exit}
    points:
      - {id: B1, track: II, tip: 16+230, fouling: 16+280, crossover: B3, speed_kmh: 60}
      - {id: B3, track: I, tip: 16+350, fouling: 16+300, crossover: B1, speed_kmh: 60}
      - {id: B5, track: I, tip: 16+390, fouling: 16+440, to: B3, turnout: 1/9 R300}
      - {id: B7, track: II, tip: 16+390, fouling: 16+440, to: B4, turnout: 1/9 R300}
      - {id: B6, track: I, tip: 17+360, fouling: 17+310, to: B3, turnout: 1/9 R300}
      - {id: B8, track: II, tip: 17+360, fouling: 17+310, to: B4, turnout: 1/9 R300}
      - {id: B4, track: I, tip: 17+440, fouling: 17+490, crossover: B2, speed_kmh: 60}
      - {id: B2, track: II, tip: 17+560, fouling: 17+510, crossover: B4, speed_kmh: 60}
  - id: Periș
    from: 29+300
    to: 31+100
    tracks:
      - id: P3
        speed_kmh: 60
        sections:
          - {id: P3C, from: 29+800, to: 30+550}
        signals:
          - {id: PX3, at: 30+550, facing: up, kind: exit}
          - {id: PY3, at: 29+800, facing: down, kind: exit}
      - id: P4
        speed_kmh: 60
        sections:
          - {id: P4C, from: 29+800, to: 30+550}
        signals:
          - {id: PX4, at: 30+550, facing: up, kind: exit}
          - {id: PY4, at: 29+800, facing: down, kind: exit}
    points:
      - {id: P1, track: II, tip: 29+530, fouling: 29+580, crossover: P3, speed_kmh: 60}
      - {id: P3, track: I, tip: 29+650, fouling: 29+600, crossover: P1, speed_kmh: 60}
      - {id: P5, track: I, tip: 29+690, fouling: 29+740, to: P3, turnout: 1/9 R300}
      - {id: P7, track: II, tip: 29+690, fouling: 29+740, to: P4, turnout: 1/9 R300}
      - {id: P6, track: I, tip: 30+660, fouling: 30+610, to: P3, turnout: 1/9 R300}
      - {id: P8, track: II, tip: 30+660, fouling: 30+610, to: P4, turnout: 1/9 R300}
      - {id: P4, track: I, tip: 30+740, fouling: 30+790, crossover: P2, speed_kmh: 60}
      - {id: P2, track: II, tip: 30+860, fouling: 30+810, crossover: P4, speed_kmh: 60}
crossings:
  - {id: TN17, name: Buftea, kind: bat2, at: 17+400, width_m: 8}  # in the station
  - {id: TN22, name: Dârza, kind: sat, at: 22+300, width_m: 6, pre_signals: 2}
  - {id: TN26, name: Drumul județean, kind: bat4, at: 26+400, width_m: 10}
  - {id: TN28, name: Periș sud, kind: bat2, at: 28+700, width_m: 8}  # on the station's 1AD section
stops:  # by GTFS stop id
  10017: 0+000  # București Nord
  80036: 1+000  # București Băneasa, roughly
  30110: 9+455  # Chitila
  30146: 16+898  # Buftea
  30158: 20+951  # Dârza
  30172: 30+220  # Periș
  30184: 35+402  # Scroviștea
  30196: 39+723  # Crivina
  30225: 51+449  # Brazi
  30304: 58+977  # Ploiești Vest
  50017: 59+504  # Ploiești Sud
  50342: 128+000  # Buzău, roughly
