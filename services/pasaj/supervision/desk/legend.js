// What the diagram's symbols mean. A line without stations has fewer.

import { html } from "./dom.js";
import { texts } from "./language.js";
import { bar, flag, icon, lampSymbol, pointTag, signalHead, trainTag } from "./symbols.js";
import { STATES } from "./terms.js";

const T = texts({
  block: ["block direction", "orientarea blocului"],
  route: ["route", "parcurs"],
  overlap: ["overlap", "drum de alunecare"],
  shunting: ["shunting", "manevră"],
  train: ["train", "tren"],
  idle: ["against the block", "contra blocului"],
  noShunting: ["no shunting", "manevră oprită"],
  normal: ["point normal", "macaz pe plus"],
  reverse: ["reverse, locked", "pe minus, înzăvorât"],
  dark: ["fault signal dark", "semnal de avarie stins"],
  lit: ["lit: stop", "aprins: oprire"],
  failed: ["lamp failed", "bec ars"],
  minor: ["minor fault", "deranjament minor"],
  major: ["major", "major"],
  scale: ["Not to scale", "Fără scară"],
});

const entry = (text, symbol, ...size) => html("span", {}, icon(symbol, text, ...size), text);
const track = (text, tone, label, block) => entry(text, bar(1, 25, tone, label, block), 26, 0);

export function legend(layout) {
  const inStations = (...entries) => layout.stations.length > 0 && entries;
  const undetected = layout.tracks.some((each) => each.sections.some((section) => !section.detected));
  return [
    track(STATES.free, "free"),
    track(STATES.occupied, "occupied"),
    track(STATES.unknown, "unknown", "?"),
    undetected && track(STATES.undetected, "undetected"),
    layout.stretches.length > 0 && track(T.block, "free", "", "up"),
    inStations(...["route", "overlap", "shunting"].map((tone) => track(T[tone], `free ${tone}`))),
    entry(T.train, trainTag("12", "occupied"), 26),
    ["stop", "caution", "clear"].map((aspect) => entry(STATES[aspect], signalHead(aspect))),
    entry(T.idle, signalHead("idle")),
    inStations(
      entry(T.noShunting, signalHead("stop", true)),
      entry(STATES.shunt, signalHead("shunt", true)),
      entry(T.normal, pointTag("", "normal", false)),
      entry(T.reverse, pointTag("", "reverse", true)),
      entry(STATES["not proved"], pointTag("", "not proved", false)),
    ),
    ["dark", "lit"].map((state) => entry(T[state], lampSymbol("fault_signal", state))),
    entry(T.failed, lampSymbol("red", "failed")),
    ["minor", "major"].map((severity) => entry(T[severity], flag(severity), 20)),
    html("span", { class: "aside" }, T.scale),
  ];
}
