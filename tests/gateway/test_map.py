"""The I/O map, as people write it."""

from pathlib import Path

import pytest

from gateway.rig import Rig, in_hut
from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.gateway.iomap import read_map, template
from pasaj.wire.topics import Network
from support.command import pasaj, write
from support.lines import single

EXAMPLES = Path(__file__).parents[2] / "examples"
LINE, MAP = EXAMPLES / "single-track.yaml", EXAMPLES / "gateway/single-track.yaml"


def test_the_example_is_what_the_command_prints_and_passes_its_check():
    assert MAP.read_text("utf-8").endswith(pasaj("gateway", LINE, "--template").stdout or "nothing")
    assert "every wire of the node field." in pasaj("gateway", LINE, MAP, "--check").stdout


def test_a_huts_template_has_only_its_own_wires_whatever_its_ids(tmp_path):
    line = single(id='TN "Gară": 1')
    line["tracks"][0]["sections"][0] |= {"id": "023 #a", "concentrator": "h"}
    network = Network(read_plan(write(tmp_path / "line.yaml", line | {"gateways": ["h"]})))
    hut, rest = (read_map(write(tmp_path / "map.yaml", template(network, hut)), network) for hut in ("h", None))
    assert {name.split(".")[0] for module in hut.modules for name in module.inputs} == {"023 #a"}
    assert not any(name.startswith("023") for module in rest.modules for name in module.inputs)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("TN42.road1.red2.dark: 1", "TN42.road1.red2.dark: 0", "address 0 is already that of 'TN42.road1.red1.dark'"),
        ("TN42.road1.red2.dark", "TN42.road1.red2.drak", "the nearest is 'TN42.road1.red2.dark'"),
        ("TN42.road1.red2.dark", "TN42.mains", "'TN42.mains' belongs in the inputs, not the coils"),
        ("S1.transmitting", "TN42.mains", "'TN42.mains' is already on module 'TN42'"),
        ("TN42.road1.red2.dark: 1", "TN42.road1.red2.dark: 70000", "65535"),
        ("TN42.road1.red2.dark: 1", "TN42.road1.red2.dark:", "whole number"),
        ("scale: 0.01", "scale: 0", "scale: must be greater than 0"),
        ("host: 127.0.0.1", "host: 127.0.0.1:502", "the port has a key of its own"),
        ("{holding_register: 0}", "{holding_register: 0, coil: 99}", "not both"),
        ("id: circuits-1", "id: TN42", "there is already a module 'TN42'"),
        ("format: 1", "hut: north\nformat: 1", "no hut 'north'"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, cause):
    text = MAP.read_text("utf-8")
    number = text[: text.index(old)].count("\n") + 1
    with pytest.raises(UserError) as error:
        read_map(write(tmp_path / "map.yaml", text.replace(old, new, 1)), Network(read_plan(LINE)))
    assert any(f"map.yaml:{number}: " in each and cause in each for each in str(error.value).splitlines())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("TN42.booms.trailed", "#", "'TN42.booms.trailed' is missing from the inputs"),
        ("watchdog:", "#", "module 'TN42' needs a watchdog"),
        ("holding_register: 0", "coil: 0", "address 0 is already that of the watchdog"),
        ("port: 5021", "port: 5020", "has the host, port and unit of 'TN42'"),
    ],
)
def test_a_map_that_is_incomplete_or_at_odds_with_itself_is_refused(tmp_path, old, new, cause):
    with pytest.raises(UserError, match=rf"map.yaml:\d+: .*{cause}"):
        read_map(write(tmp_path / "map.yaml", MAP.read_text("utf-8").replace(old, new, 1)), Network(read_plan(LINE)))


def test_a_registers_count_is_multiplied_by_its_scale(tmp_path):
    def edit(text):
        return text.replace("battery_v: {address: 0, scale: 0.01}", "battery_v: {address: 0x10, scale: 0.5}")

    rig = Rig(tmp_path, in_hut(single()), edit, settle_s=1)
    assert rig.bench.read(rig.map.modules[0], 1)["registers"][16] == 54
    assert rig.crossing.supply.battery_v == 27


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_map_as_people_save_it_is_the_clean_one(tmp_path, encoding):
    text, network = MAP.read_text("utf-8"), Network(read_plan(LINE))
    typed = "# Staţia, în cabină\n" + text.replace("{address: 0, scale: 0.01}", "{address: 0, scale: '0,01'}")
    (tmp_path / "map.yaml").write_bytes(typed.replace("\n", "\r\n").encode(encoding))
    assert "0,01" in typed
    assert read_map(tmp_path / "map.yaml", network) == read_map(MAP, network)


def test_the_command_needs_a_map_or_a_template():
    done = pasaj("gateway", LINE)
    assert (done.returncode, done.stderr) == (2, "give either a MAP, or --template to print one\n")
