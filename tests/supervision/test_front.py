"""The desk's address, names and certificate. Nothing here binds a socket."""

import socket

import pytest
from cryptography.hazmat.primitives import serialization
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.files.errors import UserError
from pasaj.hosts import tls
from pasaj.hosts.front import read_front
from pasaj.supervision.api.front import Front
from supervision.rig import EXAMPLES


@pytest.fixture(autouse=True)
def no_sockets(monkeypatch):
    for method in ("bind", "connect"):
        monkeypatch.setattr(socket.socket, method, lambda *_: pytest.fail("it used a socket"))


@pytest.fixture
def certificate(tmp_path):
    tls.issue("desk", tmp_path / "ca.pem", tmp_path / "desk.pem", tls.host_names(["Gară.example", "::1"], "--desk"))
    return tmp_path / "desk.pem"


@pytest.mark.parametrize("command", ["up --state=state", "run supervision --state=state", "desk --database=record.db"])
@pytest.mark.parametrize("address", ["0.0.0.0", "::", "192.0.2.1"])
def test_beyond_loopback_is_refused_without_tls_or_the_flag(command, address, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("logging.basicConfig", lambda **_: None)
    words = [*command.split(), str(EXAMPLES / "single-track.yaml"), "--listen", address]
    with pytest.raises(UserError, match=f"--listen: {address} is beyond loopback; .* --allow-plaintext"):
        CliRunner().invoke(app, words, catch_exceptions=False)
    assert not list(tmp_path.iterdir())


def test_the_link_has_the_scheme_and_a_name_that_will_work(certificate):
    for options, expected in [
        (("127.0.0.1", [], None, None, False), "http://127.0.0.1:1"),
        (("::", [], None, None, True), "http://[::1]:1"),
        (("0.0.0.0", ["Desk.example"], None, None, True), "http://desk.example:1"),
        (("0.0.0.0", [], certificate, None, False), "https://xn--gar-cpa.example:1"),
    ]:
        assert read_front(*options).link(1, "T") == f"{expected}/login?token=T"


def test_it_answers_to_its_own_names_and_to_addresses():
    own = ["desk.example", "DESK.example.:8300", "a.cfr.example", "localhost:1", "192.0.2.1:1", "[::1]:8300"]
    others = ["", "[", "example", "a.desk.example", "cfr.example", "a.b.cfr.example", "127.0.0.1.example"]
    assert list(filter(Front(names=("desk.example", "*.cfr.example")).answers_to, own + others)) == own


def test_a_wrong_certificate_or_key_is_named(certificate, tmp_path):
    key, locked = certificate.with_suffix(".key"), tmp_path / "locked.key"
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.BestAvailableEncryption(b"x")
    locked.write_bytes(serialization.load_pem_private_key(key.read_bytes(), None).private_bytes(*form))
    for files, message in [
        ((None, key), "--key needs --certificate"),
        ((tmp_path, None), "--certificate: .*: no such file"),
        ((key, None), "desk.key: not a certificate"),
        ((tmp_path / "ca.pem", None), "ca.pem: names no host"),
        ((certificate, tmp_path / "lost.key"), "lost.key: no such file"),
        ((certificate, tmp_path / "ca.key"), "ca.key: not a usable key .*mismatch"),
        ((certificate, certificate), "desk.pem: not a usable key"),
        ((certificate, locked), "locked.key: has a password"),
    ]:
        with pytest.raises(UserError, match=message):
            read_front("127.0.0.1", [], *files, False)


def test_a_certificate_near_its_end_and_a_key_that_others_can_read_are_warned_of(monkeypatch, request, caplog):
    monkeypatch.setitem(tls._DAYS, "desk", 29)
    certificate = request.getfixturevalue("certificate")
    certificate.with_suffix(".key").chmod(0o644)
    assert read_front("127.0.0.1", [], certificate, None, False).tls
    assert [each.rpartition("; ")[2] for each in caplog.messages] == ["renew it", "give it mode 600"]
