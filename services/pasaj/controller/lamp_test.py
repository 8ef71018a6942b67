"""A lamp test on request. An LED is checked only while it is lit (BAT 89), so a repair needs a train, or this."""

import math
from collections.abc import Iterable

from pasaj.v1 import command_pb2, equipment_pb2
from pasaj.v1 import crossing_pb2 as pb
from pasaj.wire.commands import accepted, refused
from pasaj.wire.logic import Moment

LASTS_S = 5.0  # a few flashes, and less than the least delay before booms are lowered
REST_S = 30.0  # since the reds were last on, so that tests cannot keep them flashing or stop traffic that is moving off


class LampTest:
    """It only says whether the warning lamps are to be lit. Nothing else in the controller reads it."""

    def __init__(self) -> None:
        self.ends_s: float | None = None
        self._red_s = -math.inf  # when the reds were last known to be on
        self._was_red = False
        self._id = ""
        self._state = pb.LAMP_TEST_STATE_UNSPECIFIED
        self._lit: dict[str, bool] = {}  # the last finding of each lamp that was switched on

    def start(
        self, command: command_pb2.Command, hindrance: command_pb2.Reason | None, now_s: float
    ) -> command_pb2.CommandResult:
        if hindrance is not None:
            return refused(command, hindrance)
        if self.ends_s is not None or self._was_red or now_s < self._red_s + REST_S:
            return refused(command, command_pb2.REASON_TOO_SOON)
        self.ends_s, self._id, self._state, self._lit = now_s + LASTS_S, command.id, pb.LAMP_TEST_STATE_RUNNING, {}
        return accepted(command)

    def advance(self, hindered: bool, lamps: Iterable[equipment_pb2.LampProof], moment: Moment) -> None:
        """While it runs."""
        self._lit |= {lamp.id: lamp.current for lamp in lamps if lamp.switched_on}
        if hindered:
            self.ends_s, self._state = None, pb.LAMP_TEST_STATE_INTERRUPTED
        elif self.ends_s is not None and moment.reached(self.ends_s):
            self.ends_s, self._state = None, pb.LAMP_TEST_STATE_DONE

    def note_red(self, red: bool, now_s: float) -> None:
        if red or self._was_red:
            self._red_s = now_s
        self._was_red = red

    def report(self, lamps: Iterable[str]) -> pb.LampTest | None:
        if not self._state:
            return None
        found = [(name, self._lit.get(name)) for name in lamps]
        lit, failed, untested = ([name for name, now in found if now is each] for each in (True, False, None))
        return pb.LampTest(id=self._id, state=self._state, lit=lit, failed=failed, untested=untested)
