import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest
from typer.testing import CliRunner

from pasaj.cli.user import app
from pasaj.files.errors import UserError
from pasaj.supervision.login import sessions
from supervision.rig import TOKEN, messages, until

ANA = {"name": "Ana Pârvu", "password": "correct horse"}


@pytest.fixture
def user(tmp_path):
    """Runs `pasaj user`."""

    def run(*words, password=ANA["password"]):
        words = [*words, "--state", str(tmp_path)]
        return CliRunner().invoke(app, words, input=f"{password}\n", catch_exceptions=False).output

    return run


def who(rig, cookies=None):
    rig.stranger.cookies.update(cookies)
    return rig.stranger.get("/api/v1/session").json().get("user")


def test_a_stranger_gets_only_the_page_health_and_the_description(rig):
    for path in ("/", "/static/main.js", "/healthz", "/openapi.json"):
        answer = rig.stranger.get(path)
        assert answer.status_code == 200
        assert answer.headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
    described = rig.stranger.get("/openapi.json").json()["paths"]
    closed = [(method, path) for path in described.keys() - {"/healthz", "/login"} for method in described[path]]
    assert len(closed) == 10
    for method, path in [*closed, ("get", "/docs")]:
        assert rig.stranger.request(method, path).json()["error"] == "not_logged_in"
    assert rig.api.get("/status", headers={"Authorization": "Bearer wrong"}).status_code == 401


def test_the_link_logs_in_with_a_cookie_that_is_stored_only_as_a_hash(rig):
    for wrong in ("", "wrong", "ș"):
        assert rig.stranger.get("/login", params={"token": wrong}).json()["error"] == "wrong_link"
    answer = rig.stranger.get("/login", params={"token": TOKEN})
    assert (answer.status_code, answer.headers["location"], who(rig)) == (303, "/", "link")
    assert {"HttpOnly", "SameSite=strict"} <= set(answer.headers["set-cookie"].split("; "))
    with closing(sqlite3.connect(rig.database)) as database:
        stored = "".join(database.iterdump())
    assert 'INSERT INTO "login"' in stored
    assert answer.cookies[f"pasaj_{rig.port}"] not in stored
    assert TOKEN not in stored


def test_a_password_logs_in_and_names_the_sender_of_a_command(rig, user):
    user("add", ANA["name"])
    for wrong in ({"password": "wrong"}, {"name": "nobody"}, {"name": "link", "password": TOKEN}):
        assert rig.stranger.post("/login", json=ANA | wrong).json()["error"] == "wrong_password"
    assert rig.stranger.post("/login", json=ANA).status_code == 204
    rig.stranger.post("/api/v1/crossings/TN17/commands", json={"name": "BIB"})
    assert rig.events(1, kind="command")[0]["user"] == ANA["name"]
    cookies = dict(rig.stranger.cookies)
    rig.stranger.post("/logout")
    assert who(rig, cookies) is None
    recorded = [(each["name"], each["value"]) for each in rig.events(3, kind="login", subject=ANA["name"])]
    assert recorded == [("login", "refused"), ("login", "accepted"), ("logout", "accepted")]


def test_attempts_are_limited_for_a_minute(rig, user):
    user("add", ANA["name"])
    assert [rig.stranger.post("/login", json=ANA | {"password": "wrong"}).status_code for _ in range(5)] == [401] * 5
    assert rig.stranger.post("/login", json=ANA).status_code == 429
    rig.skipped_s += 60
    assert rig.stranger.post("/login", json=ANA).status_code == 204


def test_sessions_survive_a_restart_but_the_links_end_with_its_token(start, user):
    user("add", ANA["name"])
    rig = start()
    by_link = dict(rig.stranger.get("/login", params={"token": TOKEN}).cookies)
    by_password = dict(rig.stranger.post("/login", json=ANA).cookies)
    for token, expected in (TOKEN, "link"), ("another token", None):
        rig.stop()
        rig = start(port=rig.port, token=token)
        assert (who(rig, by_link), who(rig, by_password)) == (expected, ANA["name"])


def test_a_session_expires(rig, monkeypatch):
    monkeypatch.setattr(sessions, "LIFETIME", timedelta(seconds=1))
    assert who(rig, dict(rig.stranger.get("/login", params={"token": TOKEN}).cookies)) == "link"
    until(lambda: who(rig) is None)


def test_removing_a_user_ends_the_session_and_its_stream(rig, user):
    user("add", ANA["name"])
    rig.stranger.post("/login", json=ANA)
    with rig.stranger.stream("GET", "/api/v1/stream") as response:
        received = messages(response)
        assert next(received)[0] == "status"
        user("remove", ANA["name"])
        until(lambda: next(received, None) is None)
    assert who(rig) is None


def test_a_post_from_another_origin_is_refused_even_on_this_host(rig):
    def answer(headers):
        return rig.stranger.post("/api/v1/crossings/TN17/commands", json={"name": "BAF"}, headers=headers).status_code

    rig.stranger.get("/login", params={"token": TOKEN})
    elsewhere = [{"Origin": "http://127.0.0.1:1"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}]
    assert [answer(headers) for headers in elsewhere] == [403] * 3
    assert rig.commands == []
    assert answer({"Origin": rig.url}) == 200


def test_users_are_listed_and_bad_input_is_named(user):
    with pytest.raises(UserError, match="no such file"):
        user("list")
    user("add", "ion")
    for words, password, cause in [
        (("add", "ion"), "long enough", "exists already"),
        (("add", "Link"), "long enough", "kept for logins by the link"),
        (("add", " "), "long enough", "printable"),
        (("add", "ana"), "short", "a password is 8"),
        (("remove", "ioan"), "", "the nearest is 'ion'"),
    ]:
        with pytest.raises(UserError, match=cause):
            user(*words, password=password)
    assert user("list") == "ion\n"
