// What the diagram's symbols mean. A line without stations has fewer.

import { html } from "./dom.js";
import { bar, icon, lampSymbol, pointTag, signalHead, trainTag } from "./symbols.js";

const entry = (text, symbol, ...size) => html("span", {}, icon(symbol, text, ...size), text);
const track = (text, tone, label, block) => entry(text, bar(1, 25, tone, label, block), 26, 0);

export function legend(layout) {
  const inStations = (...entries) => layout.stations.length > 0 && entries;
  const undetected = layout.tracks.some((each) => each.sections.some((section) => !section.detected));
  return [
    track("free", "free"),
    track("occupied", "occupied"),
    track("unknown", "unknown", "?"),
    undetected && track("no detection", "undetected"),
    layout.stretches.length > 0 && track("block direction", "free", "", "up"),
    inStations(track("route", "free route"), track("overlap", "free overlap"), track("shunting", "free shunting")),
    entry("train", trainTag("12", "occupied"), 26),
    ["stop", "caution", "clear"].map((aspect) => entry(aspect, signalHead(aspect))),
    entry("against the block", signalHead("idle")),
    inStations(
      entry("no shunting", signalHead("stop", true)),
      entry("shunt", signalHead("shunt", true)),
      entry("point normal", pointTag("", "normal", false)),
      entry("reverse, locked", pointTag("", "reverse", true)),
      entry("not proved", pointTag("", "not proved", false)),
    ),
    entry("fault signal dark", lampSymbol("fault_signal", "dark")),
    entry("lit: stop", lampSymbol("fault_signal", "lit")),
    entry("lamp failed", lampSymbol("red", "failed")),
    html("span", { class: "aside" }, "Not to scale"),
  ];
}
