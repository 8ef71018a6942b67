"""Checks of one broker: the way to it, its certificate, and the accounts. It gathers the frames for other checks."""

import asyncio
import os
import secrets
import ssl
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pasaj.doctor.finding import Finding, about, count
from pasaj.doctor.site import Site
from pasaj.files.errors import UserError
from pasaj.hosts.accounts import WATCHER, rights_of
from pasaj.hosts.mqtt import Broker, Connection, cause_of
from pasaj.hosts.ports import is_loopback
from pasaj.wire.topics import HEALTH, HEARTBEAT_S

_LISTEN_S = HEARTBEAT_S * HEALTH.every_beats + 0.6  # the rarest topic comes once in that
_PATIENCE_S = 4.0
_MOST_LOGINS = 64  # besides those that listen: the broker may be carrying a railway
_RENEW_DAYS = 30
_ACCOUNTS = "Run 'pasaj init' on the broker's machine, restart the broker, and copy the account files from there"

Frames = dict[str, list[tuple[bytes, float]]]  # each topic's first and last, with our wall clock at their arrival


class Visit:
    def __init__(self, broker: Broker, sites: Sequence[Site]) -> None:
        authority = sites[0].authority
        self.broker = replace(broker, authority=authority) if authority.exists() else broker
        self.frames: dict[Site, Frames] = {site: {} for site in sites}
        self.findings: list[Finding] = []
        self._audible: dict[Site, set[str]] = {site: set() for site in sites}  # nodes whose topics we have asked for
        self._failed: dict[str, list[str]] = defaultdict(list)  # accounts, by cause
        self._refused: list[str] = []
        self._admitted = 0
        self._reached = self._hangs = False

    async def run(self) -> None:
        self.findings.append(await self._reach())
        if not self._reached:
            return
        sites = list(self.frames)
        await asyncio.gather(*(self._log_in(site, name, _LISTEN_S) for site in sites for name in site.listeners))
        heard = {site: self._heard(site) for site in sites}
        rest = [(site, n) for site in sites for n in site.nodes if n not in site.listeners and site.has_account(n)]
        rest.sort(key=lambda each: each[1] in heard[each[0]])
        most = 0 if self._hangs else _MOST_LOGINS
        await asyncio.gather(*(self._log_in(site, name, 0) for site, name in rest[:most]))
        self.findings += [*self._of_accounts(len(rest[most:])), *self._of_nodes(heard)]

    async def _reach(self) -> Finding:
        broker = self.broker
        try:
            async with asyncio.timeout(_PATIENCE_S):
                _, writer = await asyncio.open_connection(broker.host, broker.port, ssl=broker.tls_context())
        except UserError as error:
            return Finding("broker", "problem", str(error), advice="Copy it again from where 'pasaj init' ran")
        except ssl.SSLCertVerificationError as error:
            text = f"{broker} has a certificate that is not trusted: {error.verify_message.rstrip('.')}"
            advice = "Check tls/ca.pem and this machine's date, or run 'pasaj init --tls HOST' and restart the broker"
            return Finding("broker", "problem", text, advice=advice)
        except OSError as error:
            plain = error.errno and error.errno > 0 and not isinstance(error, ssl.SSLError)
            cause = os.strerror(error.errno or 0) if plain else str(error) or "it hangs up, or does not answer"
            advice = f"Start it, or check --broker{', that this port speaks TLS,' * broker.tls} and the network"
            return Finding("broker", "problem", f"{broker} cannot be reached: {cause}", advice=advice)
        certificate = writer.get_extra_info("peercert")
        writer.transport.abort()
        self._reached = True
        if certificate:
            return self._of_certificate(ssl.cert_time_to_seconds(certificate["notAfter"]))
        if is_loopback(broker.host):
            return Finding("broker", "ok", f"{broker} is reached, on loopback")
        return Finding("broker", "remark", f"{broker} is reached without TLS", advice="Passwords travel in clear")

    def _of_certificate(self, end_s: float) -> Finding:
        day = time.strftime("%Y-%m-%d", time.gmtime(end_s))
        if end_s - time.time() > _RENEW_DAYS * 86_400:
            return Finding("broker", "ok", f"{self.broker} is reached over TLS, and its certificate ends on {day}")
        advice = "Run 'pasaj init' again with the same options, and restart the broker"
        return Finding("broker", "problem", f"the certificate of {self.broker} ends on {day}", advice=advice)

    async def _log_in(self, site: Site, name: str, listen_s: float) -> None:
        """Under a client id of our own, so that the broker drops no node for us."""
        try:
            (broker,) = site.brokers_for(name, [self.broker])
        except UserError:  # the check of the keys names the file
            return
        frames: Frames = self.frames[site] if listen_s else {}

        def receive(topic: str, content: bytes) -> None:
            frames.setdefault(topic, [])[1:] = [(content, time.time())]

        topics = rights_of(site.network, name).read
        connection = Connection(broker, f"pasaj-doctor-{secrets.token_hex(8)}", topics, receive, lambda: None)
        try:
            async with asyncio.timeout(_PATIENCE_S) as limit, connection.session() as session:
                limit.reschedule(None)
                refused = session.ready.result()
                if (await asyncio.wait([session.ended], timeout=listen_s))[0]:
                    raise ConnectionError(session.ended.result())
        except OSError as error:
            self._hangs |= isinstance(error, TimeoutError)
            self._failed[cause_of(error)].append(site.prefix + name + " (no account file)" * (not broker.user))
            return
        self._admitted += not refused
        self._refused += [f"{site.prefix}{name} ({count(len(refused), 'topic')})"] * bool(refused)
        if listen_s and len(refused) < len(topics):
            self._audible[site] |= {c.sender for c in site.network.channels if name == WATCHER or c.name in topics}

    def _heard(self, site: Site) -> set[str]:
        return {each.sender for each in site.network.channels if each.name in self.frames[site]}

    def _of_accounts(self, untried: int) -> Iterator[Finding]:
        broker = self.broker
        for cause, names in self._failed.items():
            refusal = cause in ("not authorised", "wrong user or password")
            advice = _ACCOUNTS if refusal else "Check that this is its MQTT port, and whether it needs mqtts://"
            yield from about(sorted(names), "broker", "problem", f"{broker} gives no login ({cause})", advice)
        yield from about(sorted(self._refused), "broker", "problem", f"{broker} refuses topics to", _ACCOUNTS)
        if self._admitted and not (self._failed or self._refused):
            yield Finding("broker", "ok", f"{broker} takes {count(self._admitted, 'login')} and refuses no topic")
        if untried:
            advice = "Try one with --node"
            yield Finding("broker", "unchecked", f"{count(untried, 'account')} not tried on {broker}", advice=advice)

    def _of_nodes(self, heard: dict[Site, set[str]]) -> Iterator[Finding]:
        broker, total = self.broker, sum(map(len, heard.values()))
        nodes = [(site, node) for site in heard for node in site.network.nodes if node not in heard[site]]
        silent = [site.prefix + node for site, node in nodes if node in self._audible[site]]
        if total:
            yield Finding("nodes", "ok", f"{count(total, 'node')} heard on {broker}")
        text = f"not heard on {broker}" if total else f"nothing is heard on {broker}, as when all is stopped"
        yield from about(silent, "nodes", "problem", text, "Start each, or see its log, its --broker and its rights")
        unknown = [site.prefix + node for site, node in nodes if node not in self._audible[site]]
        yield from about(unknown, "nodes", "unchecked", f"no login at hand can hear on {broker}")
