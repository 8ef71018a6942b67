// A crossing's equipment, lamp by lamp (BAT 6).

import { html, svg } from "./dom.js";
import { icon, lampState, lampSymbol } from "./symbols.js";
import { ARROWS } from "./words.js";

const BOOM_ANGLES = { up: -90, raising: -45, lowering: -45, down: 0 };

const entry = (name, ...content) => [html("dt", {}, name), html("dd", {}, content)];
const group = (...content) => html("span", { class: "group" }, content);
const quiet = (text) => html("span", { class: "quiet" }, text);
const unknown = () => html("span", { class: "unknown" }, "unknown");

export function equipment(layout, crossing) {
  if (!crossing?.supply) {
    return ["Booms", "Road lights", "Fault signals", "Supply"].map((name) => entry(name, unknown()));
  }
  const pairs = ["entry", "exit"].filter((pair) => crossing[`${pair}_booms`]);
  const lampsOf = (unit) => crossing.lamps.filter((lamp) => lamp.id.startsWith(`${unit}.`)).map(lampIcon);
  const units = new Set(crossing.lamps.filter((lamp) => lamp.role !== "boom").map((lamp) => lamp.id.split(".")[0]));
  const booms = pairs.map((pair) => group(quiet(pair), lampsOf(pair), boom(crossing[`${pair}_booms`])));
  const lights = [...units].map((unit) => group(quiet(unit.replace("road", "").replace("pre", "P")), lampsOf(unit)));
  const guarded = crossing.approaches.filter((each) => each.fault_signal);
  const faultSignals = guarded.map(({ track, direction, fault_signal: lamp }) => {
    const own = lamp.id === `${layout.id}.${track}.${direction}`; // else a block signal serves as one
    return group(quiet(`${own ? track : lamp.id}${ARROWS[direction]}`), lampIcon(lamp));
  });
  return [
    entry("Booms", layout.kind === "sat" ? quiet("none") : booms),
    entry("Road lights", lights, crossing.road_bell && group("bell rings")),
    entry("Fault signals", faultSignals.length > 0 ? faultSignals : quiet("none in a station")),
    entry("Supply", supply(crossing.supply)),
  ];
}

function lampIcon(lamp) {
  return icon(lampSymbol(lamp.role, lampState(lamp)), `${lamp.id}: ${lampState(lamp)}`, 15);
}

function boom(state) {
  if (state === "unknown") return unknown();
  const arm = svg("path", { d: "M0 0H13", transform: `rotate(${BOOM_ANGLES[state]})` });
  const symbol = svg("g", { class: "boom-arm", transform: "translate(-6 5)" }, arm, svg("circle", { r: 2.5 }));
  return [icon(symbol, `booms ${state}`, 26), state];
}

function supply({ mains, rectifier, on_battery, battery_v, charge_percent }) {
  const bad = (text) => html("b", {}, text);
  return [
    group(mains ? "mains" : bad("mains lost")),
    !rectifier && group(bad("rectifier off")),
    group(on_battery ? bad("on battery") : quiet("battery"), `${battery_v.toFixed(1)} V, ${charge_percent} %`),
  ];
}
