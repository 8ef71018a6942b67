// The symbols of the diagram. Each state differs in shape as well as in colour.

import { svg } from "./dom.js";
import { textWidth } from "./scale.js";

/** A piece of track. On the open line it points the way of the `block`. */
export function bar(from, to, tone, label, block) {
  const half = ["occupied", "unknown"].includes(tone) ? 9 : 7;
  const [back, front] = [block === "down" ? 6 : 0, block === "up" ? 6 : 0];
  const d = `M${from} 0L${from + back} ${-half}H${to - front}L${to} 0L${to - front} ${half}H${from + back}Z`;
  const text = label && svg("text", { x: (from + to + (back - front) / 2) / 2, y: 4 }, label);
  return svg("g", { class: `section ${tone}` }, svg("path", { d }), text);
}

function tag(name, text, half) {
  const width = textWidth(text) + 6;
  const box = svg("rect", { x: -width / 2, y: -half, width, height: 2 * half, rx: 2 });
  return svg("g", { class: name }, box, svg("text", { y: half / 2 }, text));
}

/** Its frame repeats the `state` of the section, which it may cover. */
export const trainTag = (number, state) => tag(`train on-${state}`, number, 8);

const LIES = { normal: "+", reverse: "−", moving: "↔", "not proved": "!", unknown: "?" };

export const pointTag = (id, state, locked) =>
  tag(`point ${state.replace(" ", "-")} ${locked ? "locked" : ""}`, `${id}${LIES[state]}`, 6.5);

const ARMS = { stop: "M-4 0H4", idle: "M-3 0H3", caution: "M-3 3L3 -3", clear: "M0 -4V4", shunt: "M-3 -3L3 3" };

/** The mark in the head lies as a semaphore's arm would. `idle` is stop, only because the block is set the other way. */
export function signalHead(aspect, shunting = false) {
  const mark = aspect in ARMS ? svg("path", { d: ARMS[aspect] }) : svg("text", { y: 4 }, "?");
  const square = { x: -6, y: -6, width: 12, height: 12, rx: 1.5 };
  const glass = shunting ? svg("rect", square) : svg("circle", { r: aspect === "idle" ? 5.5 : 7.5 });
  return svg("g", { class: `head ${aspect}` }, glass, mark);
}

/** A crossing has a fault. */
export function flag(severity) {
  const outline = svg("path", { d: severity === "major" ? "M-9 -9H9V9H-9Z" : "M0 -10L10 9H-10Z" });
  return svg("g", { class: `warn ${severity}` }, outline, svg("text", { y: severity === "major" ? 4.5 : 7 }, "!"));
}

/** "lit", "dark", "failed" or "unknown". */
export function lampState(lamp) {
  if (!lamp || lamp.lit === null) return "unknown";
  return lamp.failed ? "failed" : lamp.lit ? "lit" : "dark";
}

export function lampSymbol(role, state) {
  const glass = role === "fault_signal" ? svg("path", { d: "M0 -7L7 0L0 7L-7 0Z" }) : svg("circle", { r: 6.5 });
  const marks = {
    lit: svg("circle", { class: "core", r: 2 }),
    failed: svg("path", { class: "cross", d: "M-6 -6L6 6M6 -6L-6 6" }),
    unknown: svg("text", { y: 3.5 }, "?"),
  };
  return svg("g", { class: `lamp ${role} ${state}` }, glass, marks[state]);
}

/** A symbol by itself, to stand in a line of text. */
export function icon(symbol, label, width = 18, left = -width / 2) {
  const attributes = { class: "icon", width, height: 20, viewBox: `${left} -10 ${width} 20`, role: "img" };
  return svg("svg", attributes, svg("title", {}, label), symbol);
}
