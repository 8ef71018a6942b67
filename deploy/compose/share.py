"""Runs a command that changes /secrets, then gives each service's volume the secrets of its own nodes and no others."""

import secrets
import subprocess
import sys
from pathlib import Path

from pasaj.hosts.private import write_private
from pasaj.wire.topics import service_of

SECRETS, SHARES = Path("/secrets"), Path("/shares")


def give(path: Path, content: str) -> None:
    if not path.exists() or path.read_text() != content:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_private(path, content)


if status := subprocess.call(sys.argv[1:]):
    sys.exit(status)

for path in [*SECRETS.glob("lines/*/keys/*.json"), *SECRETS.glob("lines/*/accounts/*.json")]:
    share = SHARES / ("field" if path.stem == "rbc" else service_of(path.stem))  # the field may simulate the RBC
    if share.exists():
        give(share / path.relative_to(SECRETS), path.read_text())
        give(share / "tls/ca.pem", (SECRETS / "tls/ca.pem").read_text())

password = SHARES / "postgres/password"
if not password.exists():
    give(password, secrets.token_hex(24))
password.chmod(0o644)  # PostgreSQL is another user, and no other service has this volume
give(SHARES / "supervision/pgpass", f"*:*:pasaj:pasaj:{password.read_text()}\n")
