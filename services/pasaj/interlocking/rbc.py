"""The RBC adapter (WD 6)."""

from collections.abc import Mapping

from pasaj.interlocking.guard import Guard
from pasaj.v1 import rbc_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.logic import Actions, Moment, News
from pasaj.wire.topics import Network


class RbcAdapter:
    def __init__(self, network: Network, guards: Mapping[str, Guard]) -> None:
        self._channel = network.channel(topics.RESTRICTIONS, "interlocking")
        self._guards = guards
        self._heard = False

    def hear(self, news: News | None) -> None:
        self._heard = news is not None

    def act(self, actions: Actions, moment: Moment) -> pb.RbcOverview:
        actions.publish[self._channel] = pb.Restrictions()
        return pb.RbcOverview(heard=self._heard)
