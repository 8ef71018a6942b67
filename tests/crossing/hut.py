"""A controller's logic with no link, whose equipment obeys at once."""

from functools import cache

from pasaj.controller.logic import Controller
from pasaj.line.lamps import road_lamps
from pasaj.v1 import command_pb2, crossing_pb2, equipment_pb2, track_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import ORDERS, OUTPUTS, PROOFS, SECTIONS, STATUS, Network
from support.lines import double
from support.run import act, plan_of


@cache
def network_of(kind="sat", line=double, **crossing):
    return Network(plan_of(line(kind, **crossing)))


SAT, BAT2 = network_of(), network_of("bat2")


class Hut:
    """Unless it is told otherwise, it has been at rest for a minute at 100 s."""

    def __init__(self, network=SAT, stored=None, settled=True, now_s=0):
        self.network, self.stored, self.now_s = network, stored, now_s
        self.logic = Controller(network, "controller", stored, now_s)
        self.outputs, self.status, self.results = equipment_pb2.CrossingOutputs(), None, []
        self.broken, self.told, self.proved = set(), {"guarding_at_stop": True}, {}
        self._lamps = [lamp.id for lamp in road_lamps(network.plan.line.crossings[0])]
        self._fault_signals = [each.fault_signal for each in network.plan.all_approaches if each.fault_signal]
        self._commands, self._proofs = 0, None
        if settled:
            self.hear(ORDERS, self._orders()).occupy("").wait(100)

    def hear(self, topic, message):
        sender = {SECTIONS: "concentrator", PROOFS: "field", ORDERS: "interlocking"}[topic]
        news = None if message is None else News(message, int(self.now_s * 1000), 0, self.now_s, self.now_s)
        self.logic.hear(self.network.channel(topic, sender), news)
        return self

    def occupy(self, *steps, silent=""):
        for step in steps:
            states = {True: track_pb2.OCCUPANCY_OCCUPIED, False: track_pb2.OCCUPANCY_FREE}
            heard = (each.id for each in self.network.plan.line.sections if each.id not in silent.split())
            reports = [{"id": name, "occupancy": states[name in step.split()]} for name in heard]
            self.hear(SECTIONS, track_pb2.Sections(sections=reports)).settle()
        return self

    def order(self, **keys):
        self.told |= keys
        return self.hear(ORDERS, self._orders()).settle()

    def press(self, button=None, **keys):
        """The reason why it is refused, or "accepted"."""
        self._commands += 1
        name, expires_ms = f"{self.now_s} {self._commands}", int(self.now_s * 1000) + 2000
        command = {"id": name, "crossing": "TN", "button": button and f"BUTTON_{button}", "expires_ms": expires_ms}
        (result,) = self.hear(ORDERS, self._orders(commands=[command | keys])).settle().results
        return command_pb2.Reason.Name(result.reason).removeprefix("REASON_").lower() if result.reason else "accepted"

    def prove(self, *broken, **keys):
        self.broken = set(broken)
        self.proved |= keys
        return self.settle()

    def panel(self, *buttons):
        return self.prove(*self.broken, panel=dict.fromkeys(buttons, True))

    def wait(self, seconds):
        """Only the deadlines that it asked for wake it."""
        end_s = self.now_s + seconds
        while self._deadline_s <= end_s:
            self.now_s = self._deadline_s
            self.settle()
        self.now_s = end_s
        return self

    def settle(self):
        while (proofs := self.act()._equipment()) != self._proofs:
            self._proofs = proofs
            self.hear(PROOFS, equipment_pb2.Proofs(crossings=[proofs]))
        return self

    def act(self):
        actions = act(self.logic, self.now_s)
        self.stored, self._deadline_s = actions.store or self.stored, actions.deadline_s
        status, outputs = (actions.publish[self.network.channel(topic, "controller")] for topic in (STATUS, OUTPUTS))
        (self.status,), self.results = status.crossings, status.results
        self.outputs = outputs.crossings[0] if outputs.crossings else equipment_pb2.CrossingOutputs()
        return self

    @property
    def demands(self):
        named = (f"{crossing_pb2.DemandKind.Name(each.kind)} {each.part}" for each in self.status.demands)
        return [each.removeprefix("DEMAND_KIND_").lower().strip() for each in named]

    @property
    def road(self):
        """What road users see and hear."""
        on = {lamp.id for lamp in self.outputs.lamps}
        shown = {"red": "road1.red1" in on, "white": "road1.white" in on, "bell": self.outputs.bell_strikes_per_minute}
        return " ".join(name for name, each in shown.items() if each)

    @property
    def signals(self):
        """A letter for each of I up, I down, II up and II down: `S` for stop with the fault signal lit, `s` for stop
        alone, `f` for the fault signal alone."""
        return "".join("Ssf."[2 * a.guarding_may_proceed + a.fault_signal_may_proceed] for a in self.status.approaches)

    def _orders(self, **keys):
        return crossing_pb2.Orders(crossings=[{"id": "TN", **self.told}], **keys)

    def _equipment(self):
        outputs = self.outputs
        on = {lamp.id for lamp in outputs.lamps} | set(self._fault_signals) - set(outputs.dark_fault_signals)

        def lamps(names):
            return [{"id": name, "switched_on": name in on, "current": name not in self.broken} for name in names]

        sound = {"booms_seated": True, "supply": {"mains": True, "rectifier": True, "battery_v": 27}}
        for pair, up in (("entry_booms", outputs.entry_booms_up), ("exit_booms", outputs.exit_booms_up)):
            sound[pair] = {"up_contact": up, "down_contact": not up}
        proofs = {"lamps": lamps(self._lamps), "fault_signals": lamps(self._fault_signals), **sound, **self.proved}
        return equipment_pb2.CrossingProofs(id="TN", **proofs)
