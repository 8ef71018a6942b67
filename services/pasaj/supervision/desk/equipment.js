// A crossing's equipment, lamp by lamp (BAT 6).

import { html, svg } from "./dom.js";
import { texts } from "./language.js";
import { icon, lampState, lampSymbol } from "./symbols.js";
import { ARROWS, decimal } from "./words.js";

const BOOM_ANGLES = { up: -90, raising: -45, lowering: -45, down: 0 };
const T = texts({
  entry: ["Entry booms", "Semibariere intrare"],
  exit: ["Exit booms", "Semibariere ieșire"],
  lights: ["Road lights", "Semnale rutiere"],
  bell: ["Road bell", "Sonerie rutieră"],
  faultSignals: ["Fault signals", "Semnale de avarie"],
  supply: ["Supply", "Alimentare"],
  battery: ["Battery", "Baterie"],
  latches: ["Latched", "Comenzi active"],
  panel: ["Local panel", "Panou local"],
  up: ["up", "ridicate"],
  raising: ["rising", "se ridică"],
  lowering: ["lowering", "coboară"],
  down: ["down", "coborâte"],
  lit: ["lit", "aprins"],
  dark: ["dark", "stins"],
  failed: ["failed", "defect"],
  unknown: ["unknown", "necunoscut"],
  rings: ["rings", "sună"],
  silent: ["silent", "nu sună"],
  none: ["none", "niciuna"],
  inStation: ["none in a station", "nu există în stație"],
  mains: ["mains", "rețea"],
  mainsLost: ["mains lost", "lipsă rețea"],
  rectifierOff: ["rectifier off", "redresor oprit"],
  onBattery: ["discharging", "se descarcă"],
  keyOut: ["key not turned", "cheie neacționată"],
  keyTurned: ["key turned", "cheie acționată"],
  close: ["close", "închidere"],
  open: ["open", "deschidere"],
  lamp_test: ["lamp test", "probă lămpi"],
});

const group = (...content) => html("span", { class: "group" }, content);
const quiet = (text) => html("span", { class: "quiet" }, text);
const marked = (text) => html("b", { class: "badge minor" }, text);
const unknown = () => html("span", { class: "hatched" }, T.unknown);

export function equipment(layout, crossing) {
  const pairs = { sat: [], bat2: ["entry"], bat4: ["entry", "exit"] }[layout.kind];
  const rows = [
    ...pairs.map((pair) => [T[pair], () => group(lampsOf(crossing, pair), boom(crossing[`${pair}_booms`]))]),
    [T.lights, () => lights(crossing)],
    [T.bell, () => (crossing.road_bell === null ? unknown() : crossing.road_bell ? T.rings : T.silent)],
    [T.faultSignals, () => faultSignals(layout, crossing)],
    [T.supply, () => supply(crossing.supply)],
    [T.battery, () => battery(crossing.supply)],
    [T.latches, () => ["bib", "bdb", "baf", "bis"].filter((each) => crossing[each]).join(", ").toUpperCase() || T.none],
    [T.panel, () => panel(crossing.panel)],
  ];
  return rows.map(([name, value]) => [html("dt", {}, name), html("dd", {}, crossing?.supply ? value() : unknown())]);
}

const lampIcon = (lamp) => icon(lampSymbol(lamp.role, lampState(lamp)), `${lamp.id}: ${T[lampState(lamp)]}`, 16);

const lampsOf = (crossing, unit) => crossing.lamps.filter((lamp) => lamp.id.startsWith(`${unit}.`)).map(lampIcon);

function lights(crossing) {
  const units = new Set(crossing.lamps.filter((lamp) => lamp.role !== "boom").map((lamp) => lamp.id.split(".")[0]));
  return [...units].map((unit) => group(quiet(unit.replace("road", "").replace("pre", "P")), lampsOf(crossing, unit)));
}

function faultSignals(layout, crossing) {
  const guarded = crossing.approaches.filter((each) => each.fault_signal);
  if (guarded.length === 0) return T.inStation;
  return guarded.map(({ track, direction, fault_signal: lamp }) => {
    const own = lamp.id === `${layout.id}.${track}.${direction}`; // else a block signal serves as one
    return group(quiet(`${own ? track : lamp.id}${ARROWS[direction]}`), lampIcon(lamp));
  });
}

function boom(state) {
  if (state === "unknown") return unknown();
  const arm = svg("path", { d: "M0 0H13", transform: `rotate(${BOOM_ANGLES[state]})` });
  const symbol = svg("g", { class: "boom-arm", transform: "translate(-6 5)" }, arm, svg("circle", { r: 2.5 }));
  return [icon(symbol, T[state], 26), T[state]];
}

const supply = ({ mains, rectifier }) => [mains ? group(T.mains) : marked(T.mainsLost), !rectifier && marked(T.rectifierOff)];

const battery = ({ on_battery, battery_v, charge_percent }) => [
  group(`${decimal(battery_v)} V · ${charge_percent} %`),
  on_battery && marked(T.onBattery),
];

function panel(present) {
  if (!present) return unknown();
  if (!present.key_turned) return T.keyOut;
  return [marked(T.keyTurned), ["close", "open", "lamp_test"].map((each) => present[each] && group(T[each]))];
}
