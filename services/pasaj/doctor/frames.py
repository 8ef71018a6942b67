"""Checks of what was heard: MACs, digests, and what each node says of its links."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pasaj.doctor.brokers import Visit
from pasaj.doctor.finding import Finding, about, count
from pasaj.doctor.site import Site
from pasaj.hosts.keys import accepted
from pasaj.v1 import link_pb2 as pb
from pasaj.wire.link import KeyRing
from pasaj.wire.observer import Observer, Seen

_UNSOUND = (pb.REJECTION_FORGED, pb.REJECTION_MALFORMED)  # the age of a frame cannot be judged afterwards


class Heard:
    """Nodes have the names that a user gives them."""

    def __init__(self, sites: Sequence[Site], visits: Sequence[Visit]) -> None:
        self.offsets_s: dict[str, float] = {}  # each node's wall clock less ours
        self._proved: set[str] = set()
        self._forged: dict[str, None] = {}
        self._digests: dict[str, str] = {}  # those that are not ours
        self._strange: set[str] = set()
        self._health: dict[str, tuple[str, pb.Health]] = {}
        for site in sites:
            observer = Observer(site.network, {node: KeyRing(accepted(held)) for node, held in site.keys.items()})
            frames = [(at_s, t, frame) for v in visits for t, some in v.frames[site].items() for frame, at_s in some]
            for at_s, topic, frame in sorted(frames):
                self._see(site, observer.see(topic, frame, at_s), at_s)

    def _see(self, site: Site, seen: Seen, at_s: float) -> None:
        if seen.channel is None:
            self._strange.add(seen.topic if seen.topic.isprintable() else ascii(seen.topic))
            return
        sender, envelope = seen.channel.sender, seen.envelope
        name = site.prefix + sender
        if envelope is None or not envelope.digest:
            self._forged[f"{name} (not a frame)"] = None
            return
        # A frame is only ever late, so the greatest is the truest.
        self.offsets_s[name] = max(self.offsets_s.get(name, -math.inf), envelope.unix_ms / 1000 - at_s)
        if envelope.digest != site.network.digest:
            self._digests[name] = f"{name} ({envelope.digest[:8].hex()}, not {site.network.digest.hex()})"
            return
        for receiver in seen.channel.receivers:
            if receiver in seen.rejected and seen.rejected[receiver].cause in _UNSOUND:
                self._forged[f"{name} to {receiver}"] = None
            elif any((sender, receiver) in site.keys.get(node, ()) for node in (sender, receiver)):
                self._proved.add(name)
        if isinstance(seen.message, pb.Health):
            self._health[name] = site.prefix, seen.message

    def check_macs(self) -> Iterator[Finding]:
        advice = "The sender has another key than this folder, or is not who it says: give both ends their files again"
        yield from about(sorted(self._forged), "keys", "problem", "frames fail their MAC", advice)
        if self._proved and not self._forged:
            yield Finding("keys", "ok", f"the frames of {count(len(self._proved), 'node')} have the right MACs")
        elif not self._forged:
            yield Finding("keys", "unchecked", "no frame of this line file was heard whose key is here")

    def check_digests(self) -> Iterator[Finding]:
        advice = "Restart them with this file"
        if len(self._digests) == len(self.offsets_s):
            advice = "No node that is heard runs this file, so it may be the wrong one"
        yield from about(sorted(self._digests.values()), "line", "problem", "heard with another line file", advice)
        advice = "Stop the node that sends it, or bring this file up to date"
        yield from about(sorted(self._strange), "line", "problem", "heard on a topic that the line file lacks", advice)
        if not self.offsets_s:
            yield Finding("line", "unchecked", "no node was heard, so no digest was compared")
        elif not self._digests:
            yield Finding("line", "ok", f"the same digest at the {count(len(self.offsets_s), 'node')} heard")

    def check_links(self) -> Iterator[Finding]:
        """A broker may hold a topic back without refusing it, and only its receiver can tell."""
        deaf, lost = [], defaultdict(list)
        sound = self.offsets_s.keys() - self._digests.keys()
        for name, (prefix, health) in sorted(self._health.items()):
            deaf += [f"{name} misses {peer}" for peer in health.silent if prefix + peer in sound]
            for broker in filter(str.isprintable, health.lost_brokers):
                lost[broker].append(name)
        advice = "Unless one has just started, check the keys of both, and their rights and brokers"
        yield from about(deaf, "nodes", "problem", "a node does not hear one that is running", advice)
        for broker, names in lost.items():
            yield from about(names, "nodes", "problem", f"not connected to their broker {broker}", "See their logs")
