import sqlite3
from contextlib import closing
from datetime import timedelta
from functools import partial

import pytest

from pasaj.supervision.login import sessions
from pasaj.supervision.login.attempts import Attempts
from supervision.people import PASSWORD, pasaj_user
from supervision.rig import TOKEN
from support.live import until

NIGHT = {"name": "Tură de noapte", "password": PASSWORD}
SWITCH = "/api/v1/route-setting/commands"


@pytest.fixture
def user(tmp_path):
    return partial(pasaj_user, tmp_path)


def who(rig, cookies=None):
    rig.stranger.cookies.update(cookies)
    return rig.stranger.get("/api/v1/session").json().get("user")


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
    user("add", NIGHT["name"])
    for wrong in ({"password": "wrong"}, {"name": "nobody"}, {"name": "link", "password": TOKEN}):
        assert rig.stranger.post("/login", json=NIGHT | wrong).json()["error"] == "wrong_password"
    assert rig.stranger.post("/login", json=NIGHT).status_code == 204
    rig.stranger.post(SWITCH, json={"name": "off"})
    assert rig.events(1, kind="route_setting")[0]["user"] == NIGHT["name"]
    cookies = dict(rig.stranger.cookies)
    rig.stranger.post("/logout")
    assert who(rig, cookies) is None
    recorded = [(each["name"], each["value"]) for each in rig.events(3, kind="login", subject=NIGHT["name"])]
    assert recorded == [("login", "refused"), ("login", "accepted"), ("logout", "accepted")]
    assert {each["subject"] for each in rig.events(5, kind="login")} == {NIGHT["name"], "?"}


def test_attempts_are_limited_for_a_minute(rig, user):
    user("add", NIGHT["name"])
    assert [rig.stranger.post("/login", json=NIGHT | {"password": "wrong"}).status_code for _ in range(5)] == [401] * 5
    assert rig.stranger.post("/login", json=NIGHT).status_code == 429
    rig.skipped_s += 60
    assert rig.stranger.post("/login", json=NIGHT).status_code == 204


def test_sessions_survive_a_restart_but_the_links_end_with_its_token(start, user):
    user("add", NIGHT["name"])
    rig = start()
    by_link = dict(rig.stranger.get("/login", params={"token": TOKEN}).cookies)
    rig.stranger.cookies.clear()
    by_password = dict(rig.stranger.post("/login", json=NIGHT).cookies)
    for token, expected in (TOKEN, "link"), ("another token", None):
        rig.stop()
        rig = start(port=rig.port, token=token)
        assert (who(rig, by_link), who(rig, by_password)) == (expected, NIGHT["name"])


def test_a_session_expires(rig, monkeypatch):
    monkeypatch.setattr(sessions, "LIFETIME", timedelta(seconds=1))
    assert who(rig, dict(rig.stranger.get("/login", params={"token": TOKEN}).cookies)) == "link"
    until(lambda: who(rig) is None)


def test_logging_in_ends_the_session_that_the_browser_held(rig, user):
    user("add", NIGHT["name"])
    before = dict(rig.stranger.get("/login", params={"token": TOKEN}).cookies)
    rig.stranger.post("/login", json=NIGHT)
    assert (who(rig), who(rig, before)) == (NIGHT["name"], None)


def test_one_address_cannot_lock_a_name_out_but_guessing_is_bounded():
    def admitted(tries):
        return sum(attempts.admit(name, address) for name, address in tries)

    attempts = Attempts(lambda: 0)
    assert admitted([("night", "here")] * 99) == 5
    assert admitted((f"name {n}", "here") for n in range(99)) == 20 - 5
    assert admitted(("night", f"address {n}") for n in range(99)) == 20 - 5
    assert admitted((f"name {n}", f"address {n}") for n in range(999)) == 200 - 35


def test_a_post_from_another_origin_is_refused_even_on_this_host(rig):
    def answer(path, headers):
        return rig.stranger.post(path, json={"name": "off"}, headers=headers)

    rig.stranger.get("/login", params={"token": TOKEN})
    elsewhere = [{"Origin": each} for each in ("http://127.0.0.1:1", "null", "http://[")]
    elsewhere += [{"Sec-Fetch-Site": each, "Origin": rig.url} for each in ("same-site", "cross-site")]
    for path in (SWITCH, "/login", "/logout"):
        assert {answer(path, headers).json()["error"] for headers in elsewhere} == {"cross_origin"}
    assert rig.supervisor.route_setter.on
    assert answer(SWITCH, {"Origin": rig.url}).status_code == 200


def test_a_form_cannot_pass_for_json(rig):
    rig.stranger.get("/login", params={"token": TOKEN})
    for headers in ({"Content-Type": "text/plain"}, {}):
        assert rig.stranger.post(SWITCH, content='{"name": "off"}', headers=headers).status_code == 422
    assert rig.supervisor.route_setter.on
