"""One real CrossingControl before its referee. Both ways of exploring work it through this."""

from functools import cache

from evidence.explore import referee
from evidence.explore.abstraction import NOW_S, Abstraction, Fields, Frozen, expire
from evidence.explore.referee import Record, Said, Told
from evidence.explore.scopes import Scope, build
from evidence.explore.world import Drive
from pasaj.controller import messages
from pasaj.controller.crossing import CrossingControl
from pasaj.controller.logic import Controller
from pasaj.controller.stored import Stored, StoredCrossing
from pasaj.v1 import command_pb2, equipment_pb2
from pasaj.wire.latches import Latches
from pasaj.wire.logic import Moment, News
from pasaj.wire.topics import Network


class Rig:
    def __init__(self, kind: str, scope: Scope, with_tracking: bool) -> None:
        plan, self.parts = build(kind, scope)
        self._network, self.record = Network(plan), Record()
        self.control = self._start(None)
        self.abstraction = Abstraction(self.control, self.parts.tracks * with_tracking, scope.sections.split())
        absent = {"entry", "exit", *(() if self.parts.pairs else ("boom",))} - set(self.parts.pairs)
        self.faults = [fault for fault in scope.faults if fault.split()[0] not in absent]
        self.first = self.abstraction.freeze(self.control)
        self._restarted, self.judge = cache(self._restart), referee.judge

    def restart(self, fields: Frozen, record: Record, torn: bool) -> tuple[Frozen, Record]:
        stopped = (False,) * len(self.control.signals)
        record = Record(bib=record.bib or torn, baf=record.baf or torn, may_proceed=stopped)
        return self._restarted(fields.stored, fields.failed, torn), record

    def expire(self, timer: str) -> None:
        expire(self.abstraction.timers(), timer)
        if timer == "lamp test":
            self.record = self.record._replace(lamp_test=False)
        elif timer == "opening wait" and self.record.wait == "running":
            self.record = self.record._replace(wait="over")
        elif timer.endswith("of warning"):
            self.record = self.record._replace(warned_s=self.control.sequence.warning_since_s)

    def hear_proofs(self, proofs: equipment_pb2.CrossingProofs | None, warned_s: float) -> None:
        self.control.hear_proofs(proofs, News(None, round((NOW_S - warned_s) * 1000), 0, NOW_S, NOW_S))
        self.record = referee.heard(self.record, proofs, warned_s)

    def command(self, button: str, pressed: bool) -> None:
        if button == "lamp test":
            self.control.test_lamps(command_pb2.Command(lamp_test=True), NOW_S)
            self.record = self.record._replace(lamp_test=True)
            return
        self.control.command(command_pb2.Command(button=getattr(command_pb2, f"BUTTON_{button}"), release=not pressed))
        bib, baf, bdb = self.record[:3]
        if button == "BDB":
            roads = {track[len(track) // 2] for track in self.parts.tracks}
            bdb = bdb or roads.isdisjoint(self.record.demands)
        bib, baf = pressed if button == "BIB" else bib, pressed if button == "BAF" else baf
        self.record = self.record._replace(bib=bib, baf=baf, bdb=bdb and not bib)

    @property
    def assumed_orders(self) -> frozenset[str]:
        """Ruling C9: those of a silent interlocking."""
        return frozenset(["activate"] if self.control._depends_on_routes else [])

    def decide(self, told: Told) -> Drive | None:
        control = self.control
        decision = control.decide(Moment(NOW_S))
        outputs, status = messages.outputs(control, decision), messages.status(control, decision)
        drive = None if outputs is None else Drive.of(outputs)
        dark = any(each.fault_signal_may_proceed for each in status.approaches)
        said = Said(
            warning=status.warning,
            drive=drive,
            secured=status.secured,
            may_proceed=tuple([each.guarding_may_proceed for each in status.approaches]),
            fault_signal_dark=dark or bool(drive and drive.dark_fault_signals),
            may_clear=status.signals_may_clear,
            warned_s=status.warning_since_ms / 1000 if status.HasField("warning_since_ms") else None,
            taas_s=control.crossing.taas_s,
            count_begun=control.opening.ends_s >= NOW_S + control.crossing.opening_wait_s,
        )
        record = self.judge(self.parts, self.record, told, said)
        # These may end sooner than they have to, which leaves the referee stricter.
        testing = control.lamp_test.ends_s is not None
        self.record = record._replace(bdb=record.bdb and control.bdb, lamp_test=record.lamp_test and testing)
        return said.drive

    def _start(self, latches: str | None) -> CrossingControl:
        return Controller(self._network, "controller", latches, NOW_S)._controls["TN"]

    def _restart(self, stored: Fields, failed: Fields, torn: bool) -> Frozen:
        latches, (bib, baf, lost_trains), (lamps, signals) = Latches(Stored, None), stored, map(sorted, failed)
        latches.state.crossings["TN"] = StoredCrossing(
            bib=bib, baf=baf, lost_trains=lost_trains, failed_lamps=lamps, failed_fault_signals=signals
        )
        return self.abstraction.freeze(self._start("torn" if torn else latches.to_store()))
