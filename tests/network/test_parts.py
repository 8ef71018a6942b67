"""What a network needs of the single parts: its folder, its areas of control, and its way out of a silence."""

import pytest

from pasaj.files.errors import UserError
from pasaj.hosts.intake import Intake
from pasaj.hosts.lines import Lines, scenarios_for
from pasaj.hosts.state import State
from pasaj.supervision.login.roles import Grant
from support.command import pasaj, write
from support.live import short_line


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "lines").mkdir()
    write(folder / "a.yaml", short_line(id="a"))
    write(folder / "b.YML", short_line(id="b"))
    for other in ("README.md", "a.yaml~", ".#a.yaml"):
        write(folder / other, "no line")
    return folder


def test_a_folders_line_files_are_a_network_and_each_line_has_its_own_state(folder, tmp_path):
    lines, state = Lines(folder), State(tmp_path / "state")
    assert list(lines.nodes("controller")) == ["a/controller", "b/controller"]
    made, accounts = state.make_secrets(lines)
    assert (made, len(accounts)) == (sum(len(each.pairs) for each in lines), 12)
    [alone] = Lines(folder / "b.YML")
    assert state.of_line(alone).keys_folder == tmp_path / "state/lines/b/keys"


def test_two_lines_with_one_id_an_empty_folder_and_a_stray_scenario_are_refused(folder, tmp_path):
    (traffic := tmp_path / "traffic").mkdir()
    with pytest.raises(UserError, match="traffic: this folder has no line file"):
        Lines(traffic)
    assert scenarios_for(folder, write(traffic / "b.yaml", {}).parent) == {folder / "b.YML": traffic / "b.yaml"}
    with pytest.raises(UserError, match=r"c\.yaml: .*lines has no line file of this name"):
        scenarios_for(folder, write(traffic / "c.yaml", {}).parent)
    with pytest.raises(UserError, match=r"c\.yaml: a\.yaml has the id 'A' too"):
        Lines(write(folder / "c.yaml", short_line(id="A")).parent)


def test_a_lone_lines_latches_are_not_passed_over(folder, tmp_path):
    State(tmp_path / "state").make_secrets(Lines(folder / "a.yaml"))
    with pytest.raises(UserError, match="holds the state of a lone line"):
        State(tmp_path / "state").make_secrets(Lines(folder))


def test_init_of_one_line_does_not_take_the_others_off_a_networks_broker(folder, tmp_path):
    state = ("--state", tmp_path / "state")
    assert pasaj("init", folder, *state).returncode == 0
    before, refused = (tmp_path / "state/broker/nats.conf").read_text(), pasaj("init", folder / "a.yaml", *state)
    assert (refused.returncode, "holds the state of a network" in refused.stderr) == (2, True)
    assert (tmp_path / "state/broker/nats.conf").read_text() == before


@pytest.mark.parametrize(
    ("areas", "alone", "on_a"),
    [
        (None, False, None),
        (("a/", "b/TN"), False, None),
        (("a/TN", "b/X", "b/", "Y"), False, ("TN",)),
        (("a/TN", "Y"), True, ("TN", "Y")),
        (("a",), True, ("a",)),
    ],
)
def test_an_area_names_its_line_unless_that_is_alone(areas, alone, on_a):
    assert Grant("dispatcher", areas).on("a", alone=alone) == Grant("dispatcher", on_a)


def test_a_token_has_what_both_it_and_its_user_have():
    token, user = Grant("dispatcher", ("a/TN", "b/", "c/")), Grant("dispatcher", ("a/", "b/X"))
    assert token.within(user).areas == ("a/TN", "b/X")


def test_nodes_come_out_of_a_silence_in_turn_and_one_alone_never_waits():
    intake = Intake()
    assert intake.admits("a", 100)
    intake.charge("a", 0.23)
    assert [intake.admits(*each) for each in [("a", 100), ("b", 100), ("c", 100.9), ("c", 101.1)]] == [1, 0, 0, 1]


def test_a_step_that_was_held_up_does_not_lock_the_others_out_for_long():
    intake = Intake()
    assert intake.admits("a", 100)
    intake.charge("a", 60)
    assert intake.admits("b", 102.1)


def test_nodes_that_fall_silent_at_every_beat_do_not_keep_another_waiting():
    intake, admitted = Intake(), set()
    for beat in range(20):
        for node in ("a", "b", "c", "behind them"):
            if intake.admits(node, 100 + beat / 2):
                intake.charge(node, 0.05)
                admitted.add(node)
    assert "behind them" in admitted
