"""Roles, areas and tokens, as `pasaj user` changes them under a running service."""

import sqlite3
from contextlib import closing
from datetime import timedelta
from functools import partial

import pytest

from pasaj.files.errors import UserError
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.tokens import make_token
from supervision.people import PASSWORD, log_in, pasaj_user, person, quick_hashes, session, token  # noqa: F401
from supervision.rig import messages
from support.live import http_client, until


@pytest.fixture
def user(tmp_path):
    return partial(pasaj_user, tmp_path)


def grant(rig, headers):
    found = session(rig, headers)
    return found.get("role"), found.get("areas")


def ends_the_stream(rig, headers, change):
    with rig.stranger.stream("GET", "/api/v1/stream", headers=headers) as response:
        received = messages(response)
        assert next(received)[0] == "status"
        change()
        return until(lambda: next(received, None) is None)


def test_a_change_of_rights_reaches_a_running_session_and_restarts_its_stream(rig, user):
    def switch():
        return rig.stranger.post("/api/v1/route-setting/commands", json={"name": "off"}, headers=night).json()

    night = person(rig, "night")
    assert switch()["result"] == "accepted"
    assert ends_the_stream(rig, night, lambda: user("change", "night", "--area", "TN17", "--area", "TN22"))
    assert switch() == {"error": "outside_area", "message": "The whole line is outside your areas: TN17, TN22"}
    assert ends_the_stream(rig, night, lambda: user("change", "night", "--role", "maintainer"))
    assert switch() == {"error": "not_permitted", "message": "A maintainer may not operate"}
    assert grant(rig, night) == ("maintainer", ["TN17", "TN22"])
    assert session(rig, night)["rights"] == ["view", "acknowledge", "shelve", "maintain"]
    assert user("change", "night", "--everywhere") == "Changed night: maintainer everywhere\n"


def test_a_new_password_ends_the_sessions_but_not_the_tokens(rig, user):
    night, program = person(rig, "night"), token(rig, "night", "program")
    assert ends_the_stream(rig, night, lambda: user("change", "night", "--password", password="another one"))
    assert session(rig, night) == {}
    assert rig.stranger.post("/login", json={"name": "night", "password": PASSWORD}).status_code == 401
    assert session(rig, log_in(rig, "night", "another one")) == session(rig, program) != {}


def test_removing_a_user_ends_sessions_streams_and_tokens_for_good(rig, user):
    night, program = person(rig, "night"), token(rig, "night", "program")
    assert ends_the_stream(rig, night, lambda: user("remove", "night"))
    assert session(rig, person(rig, "night"))["user"] == "night"
    assert session(rig, night) == session(rig, program) == {}


def test_a_command_whose_body_arrives_after_its_senders_removal_is_refused(rig, user):
    def slow_body():
        yield b'{"name": '
        user("remove", "night")
        until(lambda: not session(rig, night))
        yield b'"off"}'

    night = person(rig, "night") | {"Content-Type": "application/json"}
    with http_client(base_url=rig.url, headers=night) as client:
        answer = client.post("/api/v1/route-setting/commands", content=slow_body())
    assert (answer.json()["error"], rig.supervisor.route_setter.on) == ("not_logged_in", True)


def test_a_token_is_stored_as_a_hash_acts_for_its_owner_and_is_revoked_alone(rig, user):
    user("add", "night")
    first, second = token(rig, "night", "first"), token(rig, "night", "second", "--days", "30")
    rig.stranger.post("/api/v1/route-setting/commands", json={"name": "off"}, headers=first)
    assert rig.events(1, kind="route_setting")[0]["user"] == "night"
    listed = user("token", "list")
    assert [line.split("\t")[-1].split()[0] for line in listed.splitlines()] == ["never", "expires"]
    with closing(sqlite3.connect(rig.database)) as database:
        stored = "".join(database.iterdump())
    assert "$argon2id$" in stored
    assert PASSWORD not in stored
    assert first["Authorization"].removeprefix("Bearer pasaj_") not in stored + listed
    assert ends_the_stream(rig, first, lambda: user("token", "revoke", "night", "first"))
    assert (session(rig, first), session(rig, second)["user"]) == ({}, "night")


def test_a_token_never_has_more_rights_than_its_owner_or_than_it_was_made_with(rig, user):
    user("add", "night", "--area", "TN17", "--area", "TN22")
    whole, part = token(rig, "night", "whole"), token(rig, "night", "part", "--role", "viewer", "--area", "TN17")
    user("change", "night", "--role", "maintainer", "--area", "TN22", "--area", "TN26")
    until(lambda: grant(rig, whole) == ("maintainer", ["TN22"]))
    assert grant(rig, part) == ("viewer", [])
    user("change", "night", "--role", "administrator", "--everywhere")
    until(lambda: grant(rig, whole) == ("dispatcher", ["TN17", "TN22"]))
    assert grant(rig, part) == ("viewer", ["TN17"])


def test_an_expired_token_is_refused(start, user, tmp_path):
    user("add", "night")
    engine = open_database(tmp_path / "supervision.db")
    secrets = [make_token(engine, "night", f"{days} days", lifetime=timedelta(days)) for days in (0, 1)]
    engine.dispose()
    rig = start()
    assert [session(rig, {"Authorization": f"Bearer {each}"}).get("user") for each in secrets] == [None, "night"]
    assert "\texpired " in user("token", "list").splitlines()[0]


def test_users_are_listed_and_bad_input_is_named(user):
    with pytest.raises(UserError, match="no such file"):
        user("list")
    user("add", "depot", "--role", "maintainer", "--area", "TN17")
    user("token", "add", "depot", "meter")
    for words, cause in [
        (("add", "depot"), "exists already"),
        (("add", "Link"), "kept for logins by the link"),
        (("add", " "), "a user's name is 1 to 64 printable"),
        (("add", "night", "--area", ""), "an area's id is 1 to 100 printable"),
        (("remove", "depto"), "the nearest is 'depot'"),
        (("change", "depot"), "nothing to change"),
        (("change", "depot", "--area", "TN22", "--everywhere"), "not both"),
        (("change", "link", "--role", "viewer"), "no user 'link'"),
        (("token", "add", "depot", "meter"), "has a token 'meter' already"),
        (("token", "add", "depot", "a\tb"), "a token's label is"),
        (("token", "add", "depot", "more", "--role", "dispatcher"), "'depot' is maintainer in TN17"),
        (("token", "add", "depot", "more", "--area", "TN22"), "more rights than its owner"),
        (("token", "revoke", "depot", "metre"), "the nearest is 'meter'"),
    ]:
        with pytest.raises(UserError, match=cause):
            user(*words)
    with pytest.raises(UserError, match="a password is 8"):
        user("change", "depot", "--role", "viewer", "--password", password="short")
    assert user("list") == "depot\tmaintainer in TN17\n"
