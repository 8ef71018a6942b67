"""A whole line or network on one machine: the embedded broker, and each service as a process of its own."""

import http.client
import logging
import secrets
import shutil
import signal
import ssl
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from pasaj.hosts import processes
from pasaj.hosts.broker import broker_command
from pasaj.hosts.lines import Lines
from pasaj.hosts.ports import LOOPBACK, listen
from pasaj.hosts.state import State
from pasaj.supervision.api.front import Front
from pasaj.wire.topics import SERVICES

log = logging.getLogger(__name__)

LINK_TOKEN_VARIABLE = "PASAJ_LINK_TOKEN"
_POLL_S = 0.1
_SLOW_START_S, _SLOW_LINE_S = 20.0, 3.0


def run_line(
    lines: Lines,
    state: State,
    front: Front,
    ports: tuple[int, int],
    options: Mapping[str, Sequence[str]],
    announce: Callable[[str], None],
) -> None:
    """Until SIGINT, SIGTERM or SIGHUP. `ports` are the desk's and the broker's, `options` are each service's own, and
    `announce` gets the login link once every service is heard. The vendors' stand-ins run if `options` names them."""
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, frame: signals.append(number))
    with (
        state.lock("up"),
        listen(ports[0], "--port", front.address) as desk,
        tempfile.TemporaryDirectory(prefix="pasaj-") as scratch,
    ):
        _, accounts = state.make_secrets(lines)
        with listen(ports[1], "--broker-port") as probe:
            address = f"mqtt://{LOOPBACK}:{probe.getsockname()[1]}"
            command = broker_command(Path(scratch), probe.getsockname()[1], accounts)
            broker = processes.Child("broker", command)
        log.info("the broker is at %s and its accounts are in %s", address, state.folder)
        token, port = secrets.token_urlsafe(24), desk.getsockname()[1]
        copy = _copy(lines, Path(scratch, "lines"))
        services = []
        for service in filter(lines.nodes, dict.fromkeys(("supervision", "field", *SERVICES, *options))):
            command = [sys.executable, "-P", "-m", "pasaj", "run", service, str(copy), "--state", str(state.folder)]
            child = processes.Child(service, [*command, "--broker", address, *options.get(service, ())])
            if service == "supervision":
                child.command = [*child.command, "--listen-fd", str(desk.fileno())]
                child.environment, child.descriptors = {LINK_TOKEN_VARIABLE: token}, [desk.fileno()]
            services.append(child)
        try:
            announce_by_s: float | None = time.monotonic() + _SLOW_START_S + _SLOW_LINE_S * (len(lines.files) - 1)
            while not signals:
                for child in (broker, *services):
                    child.keep_running()
                if announce_by_s is not None and (_healthy(front, port) or time.monotonic() > announce_by_s):
                    announce(front.link(port, token))
                    announce_by_s = None
                time.sleep(_POLL_S)
        finally:
            processes.end(services)
            processes.end([broker])


def _copy(lines: Lines, folder: Path) -> Path:
    """A restarted service must not pick up an edit."""
    folder.mkdir()
    copies = [shutil.copyfile(path, folder / path.name) for path in lines.files.values()]
    return folder if lines.many else copies[0]


def _healthy(front: Front, port: int) -> bool:
    connection = http.client.HTTPConnection(front.own_address, port, timeout=0.5)
    if front.tls:
        unchecked = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # the socket is our own, and we send no secret
        unchecked.check_hostname, unchecked.verify_mode = False, ssl.CERT_NONE
        connection = http.client.HTTPSConnection(front.own_address, port, timeout=0.5, context=unchecked)
    try:
        connection.request("GET", "/healthz")
        return connection.getresponse().status == http.client.OK
    except (OSError, http.client.HTTPException):
        return False
    finally:
        connection.close()
