# The layout is invented: no public list of this line's crossings, sections or signals was found.
# The stops' positions are running sums of the distances in the 2025-26 timetable published by
# S.C. Informatica Feroviară S.A. on data.gov.ro. They are not official kilometre posts.
format: 1
id: demo
name: Linia 300, Buftea – Periș
note: The crossings, sections and signals are invented. The trains are those of the real timetable.
speed_kmh: 140
train_control: [indusi, etcs]
tracks:
  - id: I
    direction: up
    sections:
      - {id: 101, from: 14+000, to: 14+400}
      - {id: 102, from: 14+400, to: 15+500}
      - {id: 103, from: 15+500, to: 17+000}
      - {id: 104, from: 17+000, to: 17+380}
      - {id: 105, from: 17+380, to: 17+420}
      - {id: 106, from: 17+420, to: 18+700}
      - {id: 107, from: 18+700, to: 20+400}
      - {id: 108, from: 20+400, to: 21+900}
      - {id: 109, from: 21+900, to: 22+280}
      - {id: 110, from: 22+280, to: 22+320}
      - {id: 111, from: 22+320, to: 23+500}
      - {id: 112, from: 23+500, to: 25+100}
      - {id: 113, from: 25+100, to: 26+380}
      - {id: 114, from: 26+380, to: 26+420}
      - {id: 115, from: 26+420, to: 26+700}
      - {id: 116, from: 26+700, to: 28+200}
      - {id: 117, from: 28+200, to: 29+700}
      - {id: 118, from: 29+700, to: 30+400}
      - {id: 119, from: 30+400, to: 31+100}
      - {id: 120, from: 31+100, to: 32+600}
      - {id: 121, from: 32+600, to: 34+000}
    signals:
      - {id: X115, at: 15+500, facing: up}
      - {id: X117, at: 17+000, facing: up, serves: TN17}
      - {id: X118, at: 18+700, facing: up}
      - {id: X120, at: 20+400, facing: up}
      - {id: X121, at: 21+900, facing: up}
      - {id: X123, at: 23+500, facing: up}
      - {id: X125, at: 25+100, facing: up}
      - {id: X126, at: 26+700, facing: up}
      - {id: X128, at: 28+200, facing: up}
      - {id: X129, at: 29+700, facing: up}
      - {id: X131, at: 31+100, facing: up}
      - {id: X132, at: 32+600, facing: up}
      - {id: Y115, at: 15+500, facing: down}
      - {id: Y117, at: 17+000, facing: down}
      - {id: Y118, at: 18+700, facing: down}
      - {id: Y120, at: 20+400, facing: down}
      - {id: Y121, at: 21+900, facing: down}
      - {id: Y123, at: 23+500, facing: down}
      - {id: Y125, at: 25+100, facing: down}
      - {id: Y126, at: 26+700, facing: down, serves: TN26}
      - {id: Y128, at: 28+200, facing: down}
      - {id: Y129, at: 29+700, facing: down}
      - {id: Y131, at: 31+100, facing: down}
      - {id: Y132, at: 32+600, facing: down}
  - id: II
    direction: down
    sections:
      - {id: 201, from: 14+000, to: 14+400}
      - {id: 202, from: 14+400, to: 15+500}
      - {id: 203, from: 15+500, to: 17+000}
      - {id: 204, from: 17+000, to: 17+380}
      - {id: 205, from: 17+380, to: 17+420}
      - {id: 206, from: 17+420, to: 18+700}
      - {id: 207, from: 18+700, to: 20+400}
      - {id: 208, from: 20+400, to: 21+900}
      - {id: 209, from: 21+900, to: 22+280}
      - {id: 210, from: 22+280, to: 22+320}
      - {id: 211, from: 22+320, to: 23+500}
      - {id: 212, from: 23+500, to: 25+100}
      - {id: 213, from: 25+100, to: 26+380}
      - {id: 214, from: 26+380, to: 26+420}
      - {id: 215, from: 26+420, to: 26+700}
      - {id: 216, from: 26+700, to: 28+200}
      - {id: 217, from: 28+200, to: 29+700}
      - {id: 218, from: 29+700, to: 30+400}
      - {id: 219, from: 30+400, to: 31+100}
      - {id: 220, from: 31+100, to: 32+600}
      - {id: 221, from: 32+600, to: 34+000}
    signals:
      - {id: X215, at: 15+500, facing: up}
      - {id: X217, at: 17+000, facing: up, serves: TN17}
      - {id: X218, at: 18+700, facing: up}
      - {id: X220, at: 20+400, facing: up}
      - {id: X221, at: 21+900, facing: up}
      - {id: X223, at: 23+500, facing: up}
      - {id: X225, at: 25+100, facing: up}
      - {id: X226, at: 26+700, facing: up}
      - {id: X228, at: 28+200, facing: up}
      - {id: X229, at: 29+700, facing: up}
      - {id: X231, at: 31+100, facing: up}
      - {id: X232, at: 32+600, facing: up}
      - {id: Y215, at: 15+500, facing: down}
      - {id: Y217, at: 17+000, facing: down}
      - {id: Y218, at: 18+700, facing: down}
      - {id: Y220, at: 20+400, facing: down}
      - {id: Y221, at: 21+900, facing: down}
      - {id: Y223, at: 23+500, facing: down}
      - {id: Y225, at: 25+100, facing: down}
      - {id: Y226, at: 26+700, facing: down, serves: TN26}
      - {id: Y228, at: 28+200, facing: down}
      - {id: Y229, at: 29+700, facing: down}
      - {id: Y231, at: 31+100, facing: down}
      - {id: Y232, at: 32+600, facing: down}
crossings:
  - {id: TN17, name: Buftea, kind: bat2, at: 17+400, width_m: 8}
  - {id: TN22, name: Dârza, kind: sat, at: 22+300, width_m: 6, pre_signals: 2}
  - {id: TN26, name: Periș sud, kind: bat4, at: 26+400, width_m: 10}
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
