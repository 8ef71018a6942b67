"""The settings that join NATS servers into a cluster."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from pasaj.files.errors import UserError
from pasaj.hosts.accounts import make_login
from pasaj.hosts.broker import Listener
from pasaj.hosts.ports import ip_address
from pasaj.hosts.state import State
from pasaj.hosts.tls import host_names

_PORT = 6222
_FEWEST = 3  # of two, one alone would have no majority, and could take no new client


class Member(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def read_members(addresses: Sequence[str]) -> list[Member]:
    members = []
    for address in addresses:
        try:
            url = urlsplit(f"//{address}")
            if not url.hostname or url.port == 0 or url.netloc != address or "@" in address:
                raise ValueError(address)
        except ValueError:
            raise UserError(f"--cluster: '{address}' is not of the form HOST[:PORT]") from None
        host_names([url.hostname], "--cluster")
        members.append(Member(url.hostname, url.port or _PORT))
    if members and len(set(members)) < max(_FEWEST, len(members)):
        raise UserError(f"--cluster: give at least {_FEWEST} members, each with an address or port of its own")
    return members


def broker_ports(members: Sequence[Member], ports: list[int], listen: str) -> list[int]:
    """One for each broker, if they can all listen and reach each other."""
    if members and len(ports) not in (1, len(members)):
        raise UserError(f"--broker-port: give one for all {len(members)} members of the cluster, or one for each")
    anywhere = ip_address(listen).is_unspecified
    if len({each.host for each in members}) > 1 and not anywhere:
        raise UserError(f"--listen: members on several machines cannot all listen on {listen}; give 0.0.0.0 or ::")
    ports = ports * (len(members) // len(ports) or 1)
    hosts = [each.host for each in members] or ([] if anywhere else [listen] * len(ports))
    taken = [*members, *map(Member, hosts, ports)]
    if twice := [each for each in taken if taken.count(each) > 1]:
        raise UserError(f"--broker-port: {twice[0]} would be used twice; give each broker a port of its own")
    return ports


def cluster_settings(state: State, members: Sequence[Member], number: int, listener: Listener) -> dict[str, object]:
    login = make_login(state.folder / "broker", "cluster", "cluster")
    cluster: dict[str, object] = {
        "name": "pasaj",
        "host": listener.address,
        "port": members[number].port,
        "authorization": {"user": login.user, "password": login.password},
        "routes": [f"nats-route://{login.user}:{login.password}@{each}" for each in members if each != members[number]],
    }
    if listener.certificate:
        cluster["tls"] = listener.nats_tls | {"ca_file": str(state.authority)}
    return {"server_name": f"pasaj-{number + 1}", "cluster": cluster}
