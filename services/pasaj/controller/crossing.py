"""One crossing: whether to warn, what the road sees, and what the railway is told."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from pasaj.controller.equipment import Equipment, Findings
from pasaj.controller.lamp_test import LampTest
from pasaj.controller.opening import Opening, Request
from pasaj.controller.protection import MajorFaults, Signals
from pasaj.controller.sequence import Sequence
from pasaj.controller.stored import StoredCrossing
from pasaj.controller.tracking import TrackWatch
from pasaj.design.plan import Plan
from pasaj.line import cfr
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import command_pb2, equipment_pb2, fault_pb2, track_pb2
from pasaj.v1 import crossing_pb2 as pb
from pasaj.wire.commands import accepted, refused
from pasaj.wire.faults import severity_of
from pasaj.wire.logic import Moment, News


class Decision(NamedTuple):
    demands: list[pb.Demand]
    faults: list[fault_pb2.Fault]
    alarms: list[fault_pb2.Fault]
    opening: pb.Opening
    secured: bool
    may_clear: bool
    red: bool
    white: bool
    bell: bool


class CrossingControl:
    def __init__(self, plan: Plan, crossing: Crossing, stored: StoredCrossing, now_s: float) -> None:
        self.crossing = crossing
        self.stored = stored
        approaches = plan.approaches[crossing.id]
        self.tracks = [TrackWatch(crossing, site) for site in plan.sites(crossing.id)]
        for track in (each for each in self.tracks if each.name in stored.lost_trains):
            track.resume_lost_train(now_s)
        watches = {name: track for track in self.tracks for name in track.site.roads}
        # Without their rows, which would keep the whole line's plan in memory.
        self.signals = [Signals(replace(approach, rows=()), watches[approach.track]) for approach in approaches]
        filament = crossing.lamps == "filament"
        self.equipment = Equipment(
            crossing,
            Findings((lamp.id for lamp in road_lamps(crossing)), stored.failed_lamps, filament),
            Findings(filter(None, (each.fault_signal for each in approaches)), stored.failed_fault_signals, filament),
        )
        self.sequence = Sequence(crossing)
        self.opening = Opening(crossing.opening_wait_s)
        self.lamp_test = LampTest()
        self._major_faults = MajorFaults(crossing)
        self._reaction_s = plan.line.reaction_s
        self._depends_on_routes = plan.depends_on_routes(crossing.id)
        self._orders: pb.CrossingOrders | None = None
        self._activations = 0
        self._bdb_occupations: int | None = None  # those at the moment of a BDB that is in force
        self._closed_by_panel = False
        self._next_train_until_s = 0.0

    @property
    def bdb(self) -> bool:
        return self._bdb_occupations is not None

    # Inputs

    def hear_sections(self, occupancies: Mapping[str, track_pb2.Occupancy], now_s: float) -> None:
        on_road = [track.occupied_roads for track in self.tracks]
        after_train = any(track.wheels_on_road for track in self.tracks)
        for track in self.tracks:
            track.observe(occupancies, now_s)
        if any(roads - track.occupied_roads for track, roads in zip(self.tracks, on_road, strict=True)):  # BAT 77
            by_route_s = self._orders.next_train_ms / 1000 if self._orders else 0.0
            wait_s = max(by_route_s, *(track.next_train_s(after_train) for track in self.tracks))
            self._next_train_until_s = max(self._next_train_until_s, now_s + wait_s)

    def hear_proofs(self, proofs: equipment_pb2.CrossingProofs | None, news: News | None) -> None:
        self.equipment.sense(proofs)
        if proofs is None or news is None:
            self.sequence.lose()
        else:
            self.sequence.sense(proofs, news)

    def hear_orders(self, orders: pb.CrossingOrders | None) -> None:
        was_activated, before, self._orders = self._activated, self._orders, orders
        if before is None or orders is None:  # ruling C8: a train may have come unseen, as in a silent section
            counted = was_activated or self._activated
        else:
            counted = before.occupations != orders.occupations
        self._activations += counted or (self._activated and not was_activated)

    def command(self, command: command_pb2.Command) -> command_pb2.CommandResult:
        """BAT 9, ruling C7."""
        if command.button == command_pb2.BUTTON_BIB:
            self.stored.bib = not command.release
            if self.stored.bib:
                self._bdb_occupations = None
        elif command.button == command_pb2.BUTTON_BAF:
            self.stored.baf = not command.release
        elif command.button != command_pb2.BUTTON_BDB or command.release:
            return refused(command, command_pb2.REASON_NOT_SUPPORTED)
        elif self.stored.bib:
            return refused(command, command_pb2.REASON_BIB_LATCHED)
        elif any(track.occupied_roads for track in self.tracks):
            return refused(command, command_pb2.REASON_ROAD_SECTION_OCCUPIED)
        else:
            self._bdb_occupations = self._occupations
        self.stored.latches_lost &= self.stored.bib or self.stored.baf
        return accepted(command)

    def test_lamps(self, command: command_pb2.Command, now_s: float) -> command_pb2.CommandResult:
        warning = self.sequence.warning_since_s is not None
        return self.lamp_test.start(command, self._against_test(warning, now_s), now_s)

    # The decision

    def decide(self, moment: Moment) -> Decision:
        equipment, sequence, panel = self.equipment, self.sequence, self.equipment.panel
        for track in self.tracks:
            track.advance(moment)
        alarms = [alarm for track in self.tracks for alarm in track.alarms(moment)]
        train_lost = any(alarm.kind == fault_pb2.FAULT_KIND_TRAIN_LOST for alarm in alarms)
        if self.stored.latches_lost:
            alarms.append(fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_LATCHES_LOST))
        demands, opening = self._demands(train_lost, moment)
        warning = bool(demands)
        sequence.drive(warning, moment)

        faults = [*equipment.faults(), *(() if equipment.proofs is None else sequence.faults(moment))]
        major = severity_of(faults) == fault_pb2.SEVERITY_MAJOR
        secured = warning and sequence.down and equipment.reds_proved and not major
        may_clear = self._may_clear(secured, moment)
        cancelled = self.stored.baf or self.bdb or (panel.key_turned and (panel.open or not secured))  # C7, C10
        stop = self._major_faults.stop_signals(faults, sequence.warning_since_s, sequence.closing, moment)
        for signals in self.signals:
            failed = signals.approach.fault_signal in equipment.fault_signals.failed  # BAT 25 a
            signals.update(major or cancelled or failed, stop or cancelled or failed, may_clear)

        self._remember()
        testing = self._testing(warning, moment)
        red = warning or not sequence.up or testing  # BAT 41, 62
        self.lamp_test.note_red(red or panel.lamp_test, moment.now_s)
        unsound = equipment.trailed or bool(equipment.blind_signals) or self._orders is None  # BAT 42
        bell = warning and (not sequence.pairs or not sequence.down or equipment.trailed)  # BAT 39, 48, 59
        white = not (red or unsound or cancelled)
        return Decision(demands, faults, alarms, opening, secured, may_clear, red or panel.lamp_test, white, bell)

    @property
    def _activated(self) -> bool:
        """Ruling C9: without the interlocking, a crossing that depends on it must assume a train."""
        return self._depends_on_routes if self._orders is None else self._orders.activate

    @property
    def _occupations(self) -> int:
        return self._activations + sum(track.occupations for track in self.tracks)

    def _automatic_demands(self, moment: Moment) -> Iterator[pb.Demand]:
        for track in self.tracks:
            yield from track.demands(moment)
        if not moment.reached(self._next_train_until_s):
            yield pb.Demand(kind=pb.DEMAND_KIND_NEXT_TRAIN)
        for signals in self.signals:
            name = signals.approach.fault_signal
            if name in self.equipment.fault_signals.failed and signals.train_leaving:  # BAT 25 b
                yield pb.Demand(kind=pb.DEMAND_KIND_FAILED_FAULT_SIGNAL, part=name)
        if self._activated:
            yield pb.Demand(kind=pb.DEMAND_KIND_ACTIVATED if self._orders else pb.DEMAND_KIND_INTERLOCKING_SILENT)
        elif self._orders and self._orders.route_locked and self.sequence.warning_since_s is not None:  # ruling R1
            yield pb.Demand(kind=pb.DEMAND_KIND_ROUTE_LOCKED)

    def _demands(self, train_lost: bool, moment: Moment) -> tuple[list[pb.Demand], pb.Opening]:
        """Closing by hand wins over opening by hand, and that over automatic operation."""
        panel = self.equipment.panel
        # An occupation that BDB has set aside ends with no delay, unless the crossing has a hold for lost trains.
        if self.bdb and self.opening.opened and self.crossing.lost_train_hold_s is None:
            for track in self.tracks:
                track.drop_delays()
        automatic = list(self._automatic_demands(moment))
        if not automatic or self._bdb_occupations != self._occupations:
            self._bdb_occupations = None
        self._closed_by_panel = panel.key_turned and (panel.close or self._closed_by_panel)
        closers = {
            pb.DEMAND_KIND_BIB: self.stored.bib,
            pb.DEMAND_KIND_EQUIPMENT: self.equipment.out_of_control,
            pb.DEMAND_KIND_PANEL: self._closed_by_panel and (panel.close or not panel.open),
        }
        demands = [pb.Demand(kind=kind) for kind, closes in closers.items() if closes]
        asked = (self.stored.baf or self.bdb or panel.open) and not demands
        opening = self.opening.decide(self._request(automatic, train_lost) if asked else None, moment)
        if opening == pb.OPENING_GRANTED:
            self._closed_by_panel = False
            return [], opening
        if opening == pb.OPENING_COUNTING or (asked and self._closed_by_panel):
            demands.append(pb.Demand(kind=pb.DEMAND_KIND_OPENING_WAIT))
        return automatic + demands, opening

    def _request(self, automatic: list[pb.Demand], train_lost: bool) -> Request:
        lit = self.equipment.fault_signals.lit
        warning = self.sequence.warning_since_s is not None
        return Request(
            signals_proved=self._orders is not None
            and self._orders.guarding_at_stop
            and all(each.approach.fault_signal in (None, *lit) for each in self.signals if each.train_coming),
            train_near=bool(automatic) or (warning and train_lost) or bool(self._orders and self._orders.route_locked),
            occupations=self._occupations,
            road_open=not warning and self.sequence.up,
        )

    def _may_clear(self, secured: bool, moment: Moment) -> bool:
        """Ruling C3: with a train in a warning distance, only if secured, and if the train will still get its 50 s."""
        runs_s = [run_s for track in self.tracks if (run_s := track.least_run_s()) is not None]
        if not runs_s and not self._activated:
            return True
        since_s = self.sequence.warning_since_s
        run_s = 0.0 if self._activated else max(0.0, min(runs_s) - self._reaction_s)
        return secured and since_s is not None and moment.reached(since_s + cfr.LEAST_WARNING_S - run_s)

    def _testing(self, warning: bool, moment: Moment) -> bool:
        test, proofs = self.lamp_test, self.equipment.proofs
        if test.ends_s is not None:
            test.advance(self._against_test(warning, moment.now_s) is not None, proofs.lamps if proofs else (), moment)
        return test.ends_s is not None

    def _against_test(self, warning: bool, now_s: float) -> command_pb2.Reason | None:
        """What refuses a lamp test also ends it."""
        orders = self._orders
        if orders is None or self.equipment.out_of_control:
            return command_pb2.REASON_UNREACHABLE
        by_route = orders.activate or orders.route_locked or orders.next_train_ms
        if by_route or any(track.train_near(now_s) for track in self.tracks):
            return command_pb2.REASON_TRAIN_NEAR
        by_hand = self.stored.bib or self.stored.baf or self.bdb or self.equipment.panel.key_turned
        return command_pb2.REASON_NOT_AT_REST if warning or by_hand or not self.sequence.up else None

    def _remember(self) -> None:
        self.stored.failed_lamps = sorted(self.equipment.lamps.failed)
        self.stored.failed_fault_signals = sorted(self.equipment.fault_signals.failed)
        if self.crossing.lost_train_hold_s is not None:  # a restart takes longer than the default delay anyway
            self.stored.lost_trains = [track.name for track in self.tracks if track.holds_lost_train]
