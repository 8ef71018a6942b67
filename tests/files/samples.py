"""Sound files for tests to spoil. Tests name their lines by number."""

LINE = """\
format: 1
name: Periș, gară
speed_kmh: 100
tracks:
  - id: I
    sections:
      - {id: S1, from: 0+000, to: 1+500}
      - {id: S2, from: 1+500, to: 2+700}
      - {id: S3, from: 2+700, to: 3+100}
      - {id: S4, from: 3+100, to: 6+000}
    signals:
      - {id: X1, at: 1+500, facing: up}
      - {id: X2, at: 2+700, facing: up}
crossings:
  - {id: TN, kind: bat2, at: 3+000, width_m: 8}
"""

SCENARIO = """\
format: 1
duration_s: 400
trains:
  - {id: R1, track: I, direction: up, at: 5, speed_kmh: 100, length_m: 200}
  - {id: R2, track: I, direction: down, at: 200, speed_kmh: 80, length_m: 400}
events:
  - {at: 30, fault: mains, target: TN}
"""


def changed(text, old, new):
    assert text.count(old) == 1, old
    return text.replace(old, new)
