"""Self-tests on request, over the link."""

import pytest

from pasaj.concentrator.requests import Requests
from pasaj.v1 import command_pb2, self_test_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.logic import News
from support.lines import event, fault, single, train
from support.run import Run

pytestmark = pytest.mark.clause("TC 3.3.1", "TC 3.4.2", "TC 7.4")


def ask(played, section):
    heard, host = [], played.host
    request = track_pb2.SelfTestRequest(id=f"at {host.now_s}", section=section)
    host.nodes["supervision"].logic.self_tests.submit(request, host.now_s, lambda *answer: heard.append(answer))
    host.poke("supervision")
    played.until(played.now_s + 3)
    ((result, found),) = heard
    return found.passed if found else command_pb2.Reason.Name(result.reason)


def test_each_request_gets_one_answer_whatever_becomes_of_it():
    played = Run(
        single(), fault("track_supply", 0, "S7"), event(12, stop="concentrator"), event(20, start="concentrator")
    )
    assert [ask(played.until(1), "S3"), ask(played, "S7")] == [True, False]
    played.cut.add("tests")
    assert ask(played, "S3") == "REASON_NO_ANSWER"
    played.cut.clear()
    assert [ask(played.until(15), "S3"), ask(played.until(23), "S3")] == ["REASON_UNREACHABLE", True]


def test_a_request_is_run_once_and_never_after_its_expiry():
    ran = []
    requests = Requests(lambda request: ran.append(request.id) or track_pb2.SelfTestResult(id=request.id))
    listed = [
        {"id": "late", "expires_ms": 900},
        {"id": "x" * 999, "expires_ms": 9000},
        {"id": "good", "expires_ms": 9000},
    ]
    for now_s in (51, 52):
        requests.hear(News(self_test_pb2.SelfTestRequests(requests=listed), 0, 0, 50, now_s))
        findings = requests.answer(now_s)
        assert [each.reason for each in findings.results] == [command_pb2.REASON_EXPIRED, 0]
        assert ran == [each.id for each in findings.tests] == ["good"]


def test_a_flood_of_requests_runs_two_tests_a_second_and_changes_nothing_on_the_railway(monkeypatch):
    plain, flooded = (Run(single("bat4"), train(at=1, speed_kmh=72)) for _ in range(2))
    host, channel, ran = flooded.host, flooded.network.channel(topics.TESTS, "supervision"), []
    requests = host.nodes["concentrator"].logic._requests
    test = requests._test
    monkeypatch.setattr(requests, "_test", lambda request: ran.append(request) or test(request))
    for tenth in range(100):
        flooded.until(tenth / 10)
        listed = [{"id": f"{tenth}.{n}", "section": "S3", "expires_ms": 2**64 - 1} for n in range(100)]
        step = host.nodes["supervision"].offer(channel, self_test_pb2.SelfTestRequests(requests=listed), host.now_s)
        host.deliver(step.frames)
    assert 15 <= len(ran) <= 21
    assert len(requests._found) < len(ran) / 2  # old findings are let go
    assert flooded.until(70).lines == plain.until(70).lines
