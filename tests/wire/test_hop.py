"""The two ends of a command's hop, each by itself."""

import math

import pytest

from pasaj.v1 import command_pb2 as pb
from pasaj.v1.route_pb2 import Obstacle
from pasaj.wire.commands import MOST_UNDER_WAY, Receiver, Sender, accepted, refused
from pasaj.wire.logic import News

pytestmark = pytest.mark.clause("BAT 9", "C7")

NEWS = News(None, sent_ms=1000, unix_ms=0, born_s=50, heard_s=50.5)


def command(name):
    return pb.Command(id=name, expires_ms=3000)  # at 52 s on the receiver's clock


def refusal(name, reason):
    return pb.CommandResult(id=name, verdict=pb.VERDICT_REFUSED, reason=reason)


def test_a_sender_refuses_until_the_receiver_is_heard_and_once_it_is_silent_or_busy():
    sender = Sender()
    sender.send(command("early"), 2)
    sender.hear([])
    for name in [*map(str, range(MOST_UNDER_WAY)), "busy"]:
        sender.send(command(name), 2)
    sender.hear(None)
    sender.send(command("late"), 2)
    reasons = {"early": pb.REASON_UNREACHABLE, "busy": pb.REASON_BUSY, "late": pb.REASON_UNREACHABLE}
    assert sender.take_results(0) == [refusal(*each) for each in reasons.items()]
    assert len(sender.listed) == MOST_UNDER_WAY


def test_a_sender_reports_each_answer_once_and_gives_up_when_none_can_come():
    sender, done = Sender(patience_s=0.5), pb.CommandResult(id="a", verdict=pb.VERDICT_ACCEPTED)
    sender.hear([])
    sender.send(command("a"), 12)
    sender.send(command("b"), 13)
    assert (sender.listed["a"].expires_ms, sender.deadline_s) == (12_000, 12.5)
    for _ in range(2):
        sender.hear([done, accepted(command("another's"))])
    assert (sender.take_results(13.49), sender.deadline_s) == ([done], 13.5)
    assert sender.take_results(13.5) == [pb.CommandResult(id="b", reason=pb.REASON_NO_ANSWER)]
    assert (sender.listed, sender.deadline_s) == ({}, math.inf)


@pytest.mark.parametrize(("now_s", "done"), [(51.99, [("a", 52)]), (52, [])])
def test_a_command_expires_at_the_earliest_moment_that_its_sender_can_have_meant(now_s, done):
    receiver, seen = Receiver(), []
    assert receiver.results == []
    receiver.hear([command("a")], NEWS)
    receiver.carry_out(now_s, lambda each, expires_s: seen.append((each.id, expires_s)))
    assert (seen, receiver.results) == (done, [] if done else [refusal("a", pb.REASON_EXPIRED)])


def test_later_answers_keep_their_obstacles_and_a_restart_keeps_the_verdicts():
    receiver, commands = Receiver(), [command("a"), command("b")]
    receiver.hear(commands, NEWS)
    assert receiver.results == []
    receiver.carry_out(51, lambda each, expires_s: None)
    results = [refused(each, pb.REASON_BUSY, [Obstacle(id=each.id)]) for each in commands]
    for result in results:
        receiver.answer(result)
    assert receiver.results == results
    assert [each.obstacles[0].id for each in results] == ["a", "b"]
    restarted = Receiver(receiver.answers)
    restarted.hear(commands, NEWS)
    restarted.carry_out(51, lambda each, expires_s: accepted(each))
    assert restarted.results == [refusal(name, pb.REASON_BUSY) for name in "ab"]
    restarted.hear(commands, None)
    assert restarted.results == []


def test_only_the_newest_answers_are_kept():
    receiver = Receiver()
    for number in range(200):
        receiver.answer(accepted(command(str(number))))
    assert list(receiver.answers) == [str(number) for number in range(200 - 2 * MOST_UNDER_WAY, 200)]
    assert set(receiver.answers.values()) == {(pb.VERDICT_ACCEPTED, pb.REASON_UNSPECIFIED)}
