"""Broker accounts: one for each node, with the rights that the topic table gives it, and one that only watches."""

import json
import re
import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pasaj.files.errors import UserError
from pasaj.hosts.private import read_private, write_private
from pasaj.wire.topics import Network

WATCHER = "watch"
_PLAIN = re.compile(r"[\w.@-]{1,256}", re.ASCII)  # these go into the brokers' configuration files unquoted


@dataclass(frozen=True)
class Login:
    user: str
    password: str = field(repr=False)


class Rights(NamedTuple):
    write: list[str]
    read: list[str]


def rights_of(network: Network, name: str) -> Rights:
    """A node may also read what it writes, so that its maker can watch it."""
    if name == WATCHER:
        return Rights([], [f"pasaj/v1/{network.plan.line.id}/#"])
    sent = [channel.name for channel in network.sent_by(name)]
    return Rights(sent, [*sent, *(channel.name for channel in network.heard_by(name))])


def read_login(folder: Path, name: str) -> Login | None:
    path = folder / f"{name}.json"
    content = read_private(path)
    if content is None:
        return None
    try:
        file = json.loads(content)
        if file["format"] != 1 or not (_PLAIN.fullmatch(file["user"]) and _PLAIN.fullmatch(file["password"])):
            raise ValueError(name)
    except (ValueError, KeyError, TypeError, RecursionError):
        raise UserError(f"{path}: not an account file of format 1; delete it and run 'pasaj init'") from None
    return Login(file["user"], file["password"])


def make_login(folder: Path, name: str, user: str) -> Login:
    """Unless there is one."""
    if (login := read_login(folder, name)) is None:
        login = Login(user, secrets.token_hex(24))
        content = {"format": 1, "user": login.user, "password": login.password}
        write_private(folder / f"{name}.json", json.dumps(content, indent=1) + "\n")
    return login


def make_accounts(folder: Path, network: Network) -> dict[Login, Rights]:
    """Keeps the logins that exist. A node that has left the line keeps its file, and loses its account."""
    accounts: dict[Login, Rights] = {}
    for name in (*network.nodes, WATCHER):
        login = make_login(folder, name, f"{network.plan.line.id}.{name}")
        if any(login.user == other.user for other in accounts):
            raise UserError(f"{folder / name}.json: another node has the user {login.user}; delete this file")
        accounts[login] = rights_of(network, name)
    return accounts
