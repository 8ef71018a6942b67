"""The packets that a line file gives, and the files that can give none."""

import json

import pytest

from etcs.lines import etcs
from pasaj.design.plan import read_plan
from pasaj.etcs.codec import decode_packet
from pasaj.files.errors import UserError
from pasaj.line.scenario import read_scenario
from support.command import pasaj, write
from support.lines import event, scenario, single, train
from support.run import plan_of

pytestmark = pytest.mark.clause("WD 6")


def decoded(packets, *keys):
    return [tuple(fields[key] for key in keys if key in fields) for fields in map(decode_packet, packets)]


def test_each_group_from_the_last_before_a_places_the_road():
    placements = plan_of(etcs()).placements["TN"]
    assert [each.nid_lrbg for each in placements] == [16384 + 2, 16384 + 3, 16384 + 4]
    assert [
        decoded(each.restricting, "NID_PACKET", "Q_DIR", "D_TSR", "L_TSR", "D_LX", "L_LX") for each in placements
    ] == [
        [(65, 1, 1495, 10), (88, 1, 1495, 10)],
        [(65, 1, 295, 10), (88, 1, 295, 10)],
        [(65, 0, 1495, 10), (88, 0, 1495, 10)],
    ]
    keys = ("NID_PACKET", "NID_TSR", "V_TSR", "NID_LX", "Q_LXSTATUS", "V_LX", "Q_STOPLX", "L_STOPLX")
    assert decoded(placements[0].restricting, *keys) == [(65, 127, 4), (88, 127, 1, 4, 1, 50)]
    assert decoded(placements[0].revoking, *keys) == [(66, 127), (88, 127, 0)]


def test_on_sight_covers_the_road_to_whole_metres_outwards():
    line = etcs((1500.4, 4500), order="on_sight", speed_kmh=15, acknowledge_m=250, first_id=200)
    first = plan_of(line).placements["TN"][0]
    keys = ("NID_PACKET", "D_MAMODE", "L_MAMODE", "M_MAMODE", "V_MAMODE", "L_ACKMAMODE", "NID_LX")
    assert decoded(first.restricting, *keys) == [(80, 1494, 11, 0, 3, 250), (88, 200)]
    assert decoded(first.revoking, "NID_PACKET", "Q_LXSTATUS") == [(88, 0)]


def far_away():
    line = etcs((1500, 39000))
    line["tracks"][0]["sections"].append({"id": "S8", "from": 6000, "to": 40000})
    return line


def too_many():
    line = etcs(first_id=254)
    return line | {"crossings": [*line["crossings"], {"id": "TN2", "kind": "sat", "at": 3100, "width_m": 5}]}


def group(**keys):
    return etcs(balise_groups=[{"id": 1, "track": "I", "at": 0}, {"id": 2, "track": "I", "at": 6000} | keys])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (etcs(speed_kmh=22), "22 does not fit V_TSR"),
        (etcs(nid_c=1024), "1024 does not fit NID_C"),
        (etcs(first_id=255), "255 does not fit an RBC's NID_TSR"),
        (group(id=16383), "16383 does not fit NID_BG"),
        (group(id=1), "another balise group with the id 1"),
        (group(track="II"), "no track 'II'"),
        (group(at=6001), r"does not reach 6\+001"),
        (etcs((2302, 4500)), r"TN, track I, up: trains need a balise group at or before point A, 2\+301.4"),
        (far_away(), "balise group 2 cannot place TN, in metres: D_TSR: 35995 does not fit"),
        (too_many(), "NID_TSR: 2 crossings need numbers up to 255"),
        (etcs() | {"train_control": ["indusi"]}, "needs 'etcs' in train_control"),
    ],
)
def test_what_cannot_be_sent_is_refused_when_the_file_is_read(tmp_path, line, cause):
    with pytest.raises(UserError, match=rf"line.yaml:\d+: .*{cause}"):
        read_plan(write(tmp_path / "line.yaml", line))


@pytest.mark.parametrize(
    ("line", "what", "cause"),
    [
        (single(), {"stop": "rbc"}, "the line has no 'rbc'"),
        (single(), {"lose_radio": "R1"}, "the line has no 'rbc'"),
        (etcs(), {"lose_radio": "R2"}, "no ETCS train 'R2'; the nearest is 'R1'"),
    ],
)
def test_events_need_an_rbc_and_a_train(tmp_path, line, what, cause):
    with pytest.raises(UserError, match=cause):
        read_scenario(write(tmp_path / "scenario.yaml", scenario(9, train(), event(1, **what))), plan_of(line).line)


def test_the_command_lists_them(tmp_path):
    listed = json.loads(pasaj("etcs", "packets", write(tmp_path / "line.yaml", etcs()), "--json").stdout)["placements"]
    assert [(each["crossing"], each["nid_lrbg"]) for each in listed] == [("TN", 16386), ("TN", 16387), ("TN", 16388)]
    assert decoded(map(bytes.fromhex, listed[0]["revoking"]), "NID_PACKET") == [(66,), (88,)]
