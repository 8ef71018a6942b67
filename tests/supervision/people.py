"""`pasaj user`, and clients of the people that it makes."""

import pytest
from argon2 import PasswordHasher, profiles
from typer.testing import CliRunner

from pasaj.cli.user import app
from pasaj.supervision.store import users
from support.live import http_client, until

PASSWORD = "correct horse"


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """For the modules that import it. test_login.py runs argon2 at its real cost."""
    monkeypatch.setattr(users, "_hasher", PasswordHasher.from_parameters(profiles.CHEAPEST))


def pasaj_user(state, *words, password=PASSWORD):
    words = [*words, "--state", str(state)]
    result = CliRunner().invoke(app, words, input=f"{password}\n", catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def session(rig, headers):
    """Empty for a stranger."""
    answer = rig.stranger.get("/api/v1/session", headers=headers)
    return answer.json() if answer.status_code == 200 else {}


def log_in(rig, name, password=PASSWORD):
    """The headers of a new session."""
    with http_client() as client:
        answer = client.post(f"{rig.url}/login", json={"name": name, "password": password})
    assert answer.status_code == 204, answer.text
    return {"Cookie": answer.headers["set-cookie"].partition(";")[0]}


def person(rig, name, *options):
    pasaj_user(rig.database.parent, "add", name, *options)
    return log_in(rig, name)


def token(rig, name, label, *options):
    """The headers of a new token, once the service knows it."""
    secret = pasaj_user(rig.database.parent, "token", "add", name, label, *options).strip()
    headers = {"Authorization": f"Bearer {secret}"}
    until(lambda: session(rig, headers))
    return headers
