"""How desks reach the service: where it listens, with what certificate, and by which names."""

import ipaddress
import ssl
from dataclasses import dataclass
from urllib.parse import urlsplit


@dataclass(frozen=True)
class Front:
    address: str = "127.0.0.1"
    tls: ssl.SSLContext | None = None
    names: tuple[str, ...] = ()  # in lower case; one may begin with "*."

    @property
    def own_address(self) -> str:
        """By which this machine reaches it."""
        return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.address, self.address)

    def link(self, port: int, token: str) -> str:
        host = next((name for name in self.names if "*" not in name), self.own_address)
        shown = f"[{host}]" if ":" in host else host
        return f"{'https' if self.tls else 'http'}://{shown}:{port}/login?token={token}"

    def answers_to(self, host_header: str) -> bool:
        """A stranger can point a name of their own at us, and their page is then of our origin. Not so an address."""
        try:
            host = (urlsplit(f"//{host_header}").hostname or "").removesuffix(".")
            if host not in ("localhost", *self.names) and f"*.{host.partition('.')[2]}" not in self.names:
                ipaddress.ip_address(host)
        except ValueError:
            return False
        return True
