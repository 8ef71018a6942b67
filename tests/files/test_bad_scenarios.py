"""A wrong scenario is refused with file, line and cause."""

import pytest

from files.samples import SCENARIO, changed

EVENT = "fault: mains, target: TN"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("duration_s", "duration", 2, "the nearest is 'duration_s'"),
        ("duration_s: 400", "duration_s: 0", 2, "greater than 0"),
        ("duration_s: 400", "duration_s: 3,600", 2, "could be 3600 or 3.600"),
        ("id: R2", "id: R1", 5, "another train with the id 'R1'"),
        ("R2, track: I", "R2, track: II", 5, "no track 'II'; the nearest is 'I'"),
        ("direction: down", "direction: left", 5, "must be 'up' or 'down'"),
        ("at: 200", "at: -1", 5, "greater than or equal to 0"),
        ("length_m: 400", "length_m: 5001", 5, "less than or equal to 5000"),
        (EVENT, "target: TN", 7, "exactly one of the keys"),
        (EVENT, "occupy: S1, vacate: S1", 7, "exactly one of the keys"),
        (EVENT, "fault: mains", 7, "'fault' needs a target"),
        (EVENT, "occupy: S1, target: TN", 7, "'occupy' takes no target"),
        (EVENT, "vacate: S11", 7, "no section 'S11'; the nearest is 'S1'"),
        (EVENT, "repair: main, target: TN", 7, "unknown fault 'main'; the nearest is 'mains'"),
        (EVENT, "fault: mains, target: S1", 7, "no crossing 'S1'"),
        (EVENT, "fault: lost_shunt, target: TN", 7, "no section 'TN'"),
        (EVENT, "fault: exit_booms_stuck, target: TN", 7, "no crossing with exit booms 'TN'"),
        (EVENT, "fault: yellow_lamp, target: TN", 7, "no crossing with pre-signals 'TN'"),
        (EVENT, "fault: fault_signal_lamp, target: TN.I.dwn", 7, "the nearest is 'TN.I.down'"),
        (EVENT, "command: BIB, target: TM", 7, "no crossing 'TM'"),
        (EVENT, "release: BDB, target: TN", 7, "must be 'BIB' or 'BAF'"),
        (EVENT, "stop: field", 7, "not 'field'"),
    ],
)
def test_a_mistake_is_named_with_its_line(scenario_of, refusal, old, new, line, cause):
    message = refusal(scenario_of, changed(SCENARIO, old, new))
    assert message.startswith(f"scenario.yaml:{line}: ")
    assert cause in message


@pytest.mark.parametrize("event", ["command: bib, target: TN", "stop: Controller"])
def test_the_field_alone_cannot_play_commands_or_stop_services(scenario_of, refusal, event):
    text = changed(SCENARIO, EVENT, event)
    assert scenario_of(text).events[0].action.subject in ("BIB", "controller")
    assert refusal(scenario_of, text, field_only=True).startswith("scenario.yaml:7: ")
