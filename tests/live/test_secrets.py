"""One run of `pasaj up` with the desk on TLS, in which every kind of secret is used."""

import base64
import json
import re
import socket
import ssl
import stat
import subprocess
from types import SimpleNamespace

import httpx
import pytest

from support.command import PASAJ, pasaj
from support.live import Lab, until

PASSWORD, MISTYPED = "correct horse", "correct hrose"
SWITCH = "/api/v1/route-setting/commands"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("secrets")) as lab:
        lab.state.mkdir(mode=0o755)  # as an operator may have made it
        made = pasaj("init", lab.line, "--state", lab.state, "--desk", "localhost", "--desk", "desk.example")
        up = lab.up("--certificate", lab.state / "desk/desk.pem")
        user = [*PASAJ, "user", "add", "north", "--state", lab.state]
        added = subprocess.run(user, input=PASSWORD, capture_output=True, text=True, check=True)
        token = pasaj("user", "token", "add", "north", "script", "--state", lab.state).stdout.strip()
        url, link = up.says(r"(https://localhost:\d+)/login\?token=(\S+)\n").groups()
        trust = ssl.create_default_context(cafile=lab.state / "desk/ca.pem")
        with httpx.Client(base_url=url, verify=trust, trust_env=False, timeout=30) as browser:
            said = made.stdout + made.stderr + added.stdout + added.stderr
            yield SimpleNamespace(lab=lab, up=up, url=url, link=link, token=token, browser=browser, said=said)


def test_the_desk_speaks_only_tls_and_only_as_its_certificate_names_it(run):
    browser, port = run.browser, run.browser.base_url.port
    with socket.create_connection(("127.0.0.1", port)):  # a handshake that never comes holds up no one
        cookie = browser.get("/login", params={"token": run.link}).headers["set-cookie"]
    assert cookie.startswith(f"__Host-pasaj_{port}=")
    assert {"Secure", "HttpOnly", "Path=/"} <= set(cookie.split("; "))

    def answer(host, origin):
        headers = {"Host": host, "Origin": origin, "Cookie": cookie.partition(";")[0], "X-Forwarded-Proto": "http"}
        return browser.post(SWITCH, json={"name": "on"}, headers=headers).json().get("error")

    assert answer("desk.example", "https://desk.example") is None
    assert answer("desk.example", "http://desk.example") == "cross_origin"
    assert answer("desk.example", run.url) == "cross_origin"
    assert answer("other.example", "https://other.example") == "wrong_host"
    assert "Secure" in browser.post("/logout").headers["set-cookie"].split("; ")
    with pytest.raises(httpx.ConnectError, match="CERTIFICATE_VERIFY_FAILED"):
        browser.get(f"https://127.0.0.1:{port}/", headers={"Connection": "close"})
    with pytest.raises(httpx.TransportError):
        browser.get(f"http://127.0.0.1:{port}/")
    assert not (run.lab.state / "tls").exists()  # so nodes trust whom they did before


def _stored_secrets(state):
    for path in state.glob("keys/*.json"):
        for key in re.findall(r"[0-9a-f]{64}", path.read_text()):
            yield from (("key", key), ("key", bytes.fromhex(key)), ("key", base64.b64encode(bytes.fromhex(key))))
    for path in state.glob("accounts/*.json"):
        yield "account", json.loads(path.read_text())["password"]
    for path in state.glob("*/*.key"):
        yield "certificate", path.read_text().splitlines()[2]


def test_secrets_are_only_in_their_own_files_of_mode_600_and_in_no_output(run):
    browser, lab = run.browser, run.lab
    for name, password in ("north", MISTYPED), (PASSWORD, "north"), ("north", [PASSWORD]), ("north", PASSWORD):
        answer = browser.post("/login", json={"name": name, "password": password})
    (cookie,) = answer.cookies.values()
    until(lambda: browser.get("/healthz").is_success)
    proposal = browser.post("/api/v1/crossings/TN/commands", json={"name": "BIB"}).json()
    assert browser.post(f"/api/v1/commands/{proposal['id']}/confirm", json={"reason": "Work"}).is_success
    assert browser.get("/api/v1/session", headers={"Authorization": f"Bearer {run.token}"}).is_success
    assert browser.get("/login", params={"token": f"{run.link}x"}).status_code == 401
    until(lambda: "Wrong link" in browser.get("/api/v1/events").text)
    secrets = [*_stored_secrets(lab.state), *(("login", each) for each in (PASSWORD, MISTYPED, cookie, run.token))]
    secrets.append(("login", run.link))

    def kinds(content):
        return {kind for kind, each in secrets if (each.encode() if isinstance(each, str) else each) in content}

    processes = subprocess.check_output(["ps", "-ww", "-o", "args=", "-p", ",".join(map(str, run.up.pids()))])
    (scratch,) = lab.folder.glob("pasaj-*")
    assert stat.S_IMODE(scratch.stat().st_mode) == 0o700
    assert {stat.S_IMODE(each.stat().st_mode) for each in lab.state.glob("supervision.db*")} == {0o600}
    assert run.up.end() == 0
    files = [each for each in lab.state.rglob("*") if each.is_file() and each.stat().st_size]
    assert {each.name for each in files if stat.S_IMODE(each.stat().st_mode) != 0o600} <= {"record.head"}  # a hash
    assert {(each.parent.name, kind) for each in files for kind in kinds(each.read_bytes())} == {
        *(("keys", "key"), ("accounts", "account"), ("broker", "account"), ("desk", "certificate"))
    }
    output = run.said + run.up.output.replace(f"{run.url}/login?token={run.link}\n", "", 1)
    assert kinds(output.encode() + processes + lab.trace_file.read_bytes()) == set()
    assert "Traceback" not in output
