"""The running parts of supervision, for the routes that are built on them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from sqlalchemy import Engine

from pasaj.line.model import Line
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.view.layout import Layout, layout_of
from pasaj.supervision.watch import Watch
from pasaj.wire.logic import News
from pasaj.wire.topics import Channel, Network


@dataclass(frozen=True)
class Parts:
    network: Network
    engine: Engine
    journal: Journal
    book: AlarmBook
    register: Register
    dispatch: Dispatch
    watch: Watch
    now_s: Callable[[], float]
    latest: Mapping[Channel, News] = field(default_factory=dict)  # a silent channel is absent

    @property
    def line(self) -> Line:
        return self.network.plan.line

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.network.plan)
