// The symbols of the diagram. Each state differs in shape as well as in colour.

import { svg } from "./dom.js";

export function sectionSymbol(width, label, state, faulty) {
  const half = state === "free" ? 7 : 10;
  return svg(
    "g",
    { class: `section ${state}` },
    svg("rect", { x: 1.5, y: -half, width: width - 3, height: 2 * half, rx: 1.5 }),
    svg("text", { x: width / 2, y: 4 }, `${faulty ? "! " : ""}${label}${state === "unknown" && !faulty ? "?" : ""}`),
  );
}

const ARMS = { stop: "M-4 0H4", idle: "M-3 0H3", caution: "M-3 3L3 -3", clear: "M0 -4V4" };

/** The mark in the head lies as a semaphore's arm would. `idle` is stop, only because the block is set the other way. */
export function signalHead(aspect) {
  const mark = aspect in ARMS ? svg("path", { d: ARMS[aspect] }) : svg("text", { y: 4 }, "?");
  return svg("g", { class: `head ${aspect}` }, svg("circle", { r: aspect === "idle" ? 5.5 : 7.5 }), mark);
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
