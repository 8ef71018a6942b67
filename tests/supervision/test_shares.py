"""The limits on requests and connections, and that a dispatcher's command gets past a client that has reached them."""

import contextlib
import json
import socket

import pytest

from pasaj.supervision.api import connection, gate, listening, operator, stream
from pasaj.supervision.api.shares import READING, SAVED_S, SENDING, Client, Share, Shares
from pasaj.supervision.dispatch import Dispatch
from pasaj.wire.commands import MOST_UNDER_WAY
from supervision.people import person, quick_hashes, token  # noqa: F401
from supervision.rig import TOKEN, Rig
from support.live import until

HEAD = f"HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\nContent-Type: application/json\r\n"
SWITCH = f"POST /api/v1/route-setting/commands {HEAD}"
UNFINISHED = f"{SWITCH}Content-Length: 99\r\n\r\n{{"


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with contextlib.closing(Rig(tmp_path_factory.mktemp("shares") / "supervision.db")) as rig:
        rig.say_all_is_well()
        yield rig


@pytest.fixture
def send(rig, caplog):
    """Opens a connection to the rig, and sends this much on it."""

    def send(text=""):
        client = stack.enter_context(socket.create_connection(("127.0.0.1", rig.port), timeout=30))
        client.sendall(text.encode())
        return client

    with contextlib.ExitStack() as stack:
        yield send
    assert not caplog.get_records("call")


def last_words(client):
    """The status and error with which the service closes the connection, if it gives any."""
    received = b""
    with contextlib.suppress(ConnectionResetError):
        while more := client.recv(65536):
            received += more
    head, _, body = received.partition(b"\r\n\r\n")
    return (int(head.split()[1]), json.loads(body)["error"]) if received else None


def test_fifty_desks_behind_one_login_stay_within_a_share_and_a_flood_does_not():
    def admitted(client, count):
        with contextlib.ExitStack() as stack:
            return [stack.enter_context(shares.take(client, READING)) for _ in range(count)].count(None)

    now_s, desks, flood = 0, Client("link", "here", False), Client("link", "here", True)
    shares, flooded = Shares(lambda: now_s), 0
    with contextlib.ExitStack() as streams:
        assert [streams.enter_context(shares.take(desks, READING)) for _ in range(50)] == [None] * 50
        for now_s in range(31):  # noqa: B007
            flooded += sum(admitted(flood, 100) for _ in range(5))
            assert admitted(desks, 50) == 50
        assert admitted(desks, 100) == READING.at_once - 50
    assert flooded == pytest.approx((30 + SAVED_S) * READING.each_second, abs=1)
    assert stream.MOST_STREAMS - READING.at_once >= 50
    assert SENDING.at_once < MOST_UNDER_WAY
    assert READING.at_once + SENDING.at_once < listening.MOST_CONNECTIONS / 2


def test_a_program_past_its_rate_is_refused_while_its_owner_commands(rig, monkeypatch):
    browser, program = person(rig, "north"), token(rig, "north", "script")
    monkeypatch.setattr(gate, "READING", Share(0.5, 9))
    refusal = until(lambda: (answer := rig.api.get("/session", headers=program)).is_error and answer)
    assert (refusal.status_code, refusal.json()["error"]) == (429, "too_many_requests")
    assert refusal.headers["retry-after"] == "1"
    assert rig.stranger.get("/api/v1/session", headers=browser).status_code == 200
    for headers in (browser, program):
        answer = rig.stranger.post("/api/v1/route-setting/commands", json={"name": "on"}, headers=headers)
        assert answer.json()["result"] == "accepted"
    rig.skipped_s += 2
    assert rig.api.get("/session", headers=program).status_code == 200  # on the connection that was rested


def test_a_client_that_fills_every_place_keeps_no_dispatcher_from_a_command(rig, send, monkeypatch):
    dispatcher = person(rig, "south") | {"Connection": "close"}
    monkeypatch.setattr(listening, "MOST_CONNECTIONS", 40)
    monkeypatch.setattr(connection, "PATIENCE_S", 300)
    held = [send(UNFINISHED) for _ in range(SENDING.at_once)]
    until(lambda: rig.api.post("/notes").status_code == 429)
    held += [send("GET / HT") for _ in range(80)]
    assert last_words(held[0]) == (503, "too_many_connections")
    proposal = rig.stranger.post("/api/v1/crossings/TN17/commands", json={"name": "BIB"}, headers=dispatcher).json()
    answer = rig.stranger.post(
        f"/api/v1/commands/{proposal['id']}/confirm", json={"reason": "Work"}, headers=dispatcher
    )
    assert (answer.json()["result"], len(rig.commands)) == ("accepted", 1)


def test_a_newcomer_is_refused_only_while_every_connection_is_being_answered(start, monkeypatch):
    monkeypatch.setattr(listening, "MOST_CONNECTIONS", 1)
    rig = start()
    with rig.api.stream("GET", "/stream"), socket.create_connection(("127.0.0.1", rig.port), timeout=30) as newcomer:
        assert last_words(newcomer) == (503, "too_many_connections")


def test_slow_requests_end_and_a_stream_does_not(rig, send, monkeypatch):
    monkeypatch.setattr(connection, "PATIENCE_S", 1)
    reader, silent = send(f"GET /api/v1/stream {HEAD}\r\n"), send()
    slow = [
        send("GET / HTTP/1.1\r\nX: "),
        send(UNFINISHED),
        send("POST /notes HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n"),
    ]
    trickling = send("GET / HTTP/1.1\r\nX: ")
    with pytest.raises(ConnectionError):
        until(lambda: trickling.sendall(b"x"))
    assert list(map(last_words, [silent, *slow])) == [
        None,
        (408, "too_slow"),
        (408, "too_slow"),
        (401, "not_logged_in"),
    ]
    rig.report(faults=[{"kind": "FAULT_KIND_MAINS", "part": "afterwards"}])
    with reader.makefile() as lines:
        assert any("afterwards" in line for line in lines)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("GET / HTTP/1.1\r\nX: " + "x" * 30_000, (400, "bad_request")),
        ("GET / HTTP/1.1\r\n" + "X: x\r\n" * 2_000, (413, "too_large")),
        (f"{SWITCH}Transfer-Encoding: chunked\r\n\r\n" + "1\r\n \r\n" * 2_000, (413, "too_large")),
        (f"{SWITCH}Transfer-Encoding: chunked\r\n\r\nffffff\r\n" + " " * 70_000, (413, "too_large")),
        ("Bună ziua\r\n\r\n", (400, "bad_request")),
    ],
    ids=["a header", "headers", "chunks", "a chunk", "no request"],
)
def test_what_has_no_end_is_cut_short(send, monkeypatch, text, expected):
    monkeypatch.setattr(connection, "PATIENCE_S", 300)
    assert last_words(send(text)) == expected


def test_a_command_does_not_wait_for_all_of_a_clients_reads(rig, send, monkeypatch):
    """All arrive at one moment, the command last."""
    order = []

    def note(name, owner, method):
        real = getattr(owner, method)
        monkeypatch.setattr(owner, method, lambda *given: (order.append(name), real(*given))[1])

    note("read", operator, "describe")
    note("command", Dispatch, "switch_route_setting")
    *readers, sender = clients = [send("HEAD /static/api.js HTTP/1.1\r\nHost: localhost\r\n\r\n") for _ in range(51)]
    assert all(client.recv(65536) for client in clients)
    with rig.frozen():
        for reader in readers:
            reader.sendall(f"GET /api/v1/session {HEAD}\r\n".encode())
        sender.sendall(f'{SWITCH}Content-Length: 14\r\n\r\n{{"name": "on"}}'.encode())
    until(lambda: len(order) == 51)
    assert order.index("command") < 25
