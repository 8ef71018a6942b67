// What stands beside and across the track: crossings, signals and names. Signals are on the right of their trains.

import { at, svg } from "./dom.js";
import { texts } from "./language.js";
import { extent } from "./plan.js";
import { sign, textWidth } from "./scale.js";
import { flag, lampState, lampSymbol, signalHead } from "./symbols.js";
import { NAMES, STATES } from "./terms.js";
import { thing } from "./things.js";
import { ARROWS, crossingName, roadState, said } from "./words.js";

const BESIDE = 19;

const T = texts({
  now: ["At most", "Cel mult"],
  next: ["At the next signal", "La semnalul următor"],
  faultSignal: ["Fault signal", "Semnalul de avarie"],
  block: ["block ?", "bloc ?"],
  major: ["Major fault", "Deranjament major"],
  minor: ["Minor fault", "Deranjament minor"],
});

export function road(crossing, x, top, bottom) {
  const content = (read) => {
    const state = read("crossings", crossing.id);
    const [tone, word, more] = roadState(state);
    const faulty = ["minor", "major"].includes(state?.severity);
    const label = `${crossing.id} · ${word}`;
    const width = 8 * label.length + 12;
    const bars = ["closed", "warning"].includes(tone) && svg("path", { d: `M-14 ${top}h28M-14 ${bottom - 4}h28` });
    const shapes = svg(
      "g",
      { class: `road ${tone}` },
      svg("rect", { class: "lane", x: -8, y: 22, width: 16, height: bottom - 21 }),
      bars,
      svg("rect", { class: "plate", x: -width / 2, y: 3, width, height: 22, rx: 3 }),
      svg("text", { y: 18.5 }, label),
      faulty && at(width / 2 + 14, 14, {}, flag(state.severity)),
    );
    const causes = state?.closed_by.map((cause) => said(cause)) ?? [];
    return [[`${crossingName(crossing)}: ${word}, ${more}`, faulty && T[state.severity], ...causes], shapes];
  };
  const [half, label] = [4 * crossing.id.length + 52, `${NAMES.crossing} ${crossingName(crossing)}`];
  return thing([x(crossing.at_m), 0], [-half, 1, 2 * half, 26], content, { kind: "road", name: crossing.id, label });
}

export function signals(layout, track, x, y) {
  const starts = new Set(layout.stations.flatMap((station) => station.routes.map((route) => route.signal)));
  const names = new Set(track.signals.map((each) => each.id));
  const own = (way) => way.track === track.id && way.fault_signal && !names.has(way.fault_signal);
  return [
    ...track.signals.map((each) => signal(each, starts.has(each.id), x, y)),
    ...layout.crossings.flatMap((each) => each.approaches.filter(own).map((way) => faultSignal(each, way, x, y))),
  ];
}

/** With the block direction of the stretch that begins there. */
export function trackName(layout, track, x, y, room) {
  const stretch = layout.stretches.find((each) => each.sections[0] === track.sections[0].id);
  const content = (read) => {
    const direction = stretch && (read("blocks", stretch.id)?.direction ?? "unknown");
    const block = direction === "unknown" ? T.block : `${ARROWS[direction]} ${STATES[direction]}`;
    const name = svg("text", { class: "name", y: direction ? -3 : 4 }, `${NAMES.track} ${track.id}`);
    return [[], [name, direction && svg("text", { y: 13 }, block)]];
  };
  return thing([x(extent(track)[0]) - room + 10, y], [0, 0, room, 0], content, { style: "track" });
}

function signal({ id, kind, at_m, facing }, starts, x, y) {
  const [side, called] = [sign(facing), `${NAMES.signal} ${id}`];
  const content = (read) => {
    const { aspect, speed_kmh, next_speed_kmh, stopped_by } = read("signals", id) ?? { aspect: "unknown", stopped_by: [] };
    const idle = aspect === "stop" && stopped_by.some((cause) => cause.kind === "against_block");
    const speeds = ["caution", "clear"].includes(aspect) ? [["now", speed_kmh], ["next", next_speed_kmh]] : [];
    const shown = speeds.filter(([, kmh]) => kmh);
    const lines = [
      `${called}: ${STATES[aspect]}`,
      ...shown.map(([name, kmh]) => `${T[name]} ${kmh} km/h`),
      ...stopped_by.map((cause) => said(cause)),
    ];
    const figure = ([name, kmh], index) => {
      const place = { x: 22 * side, y: shown.length > 1 ? 10 * index - 1 : 3.5 };
      return svg("text", { class: `speed ${name}`, ...place }, String(kmh));
    };
    const shapes = [
      svg("path", { class: "mast", d: `M0 -5V5M0 0H${8 * side}` }),
      at(13 * side, 0, {}, signalHead(idle ? "idle" : aspect, kind === "shunting")),
      svg("text", { class: "name", x: -3 * side, y: 3.5 }, id),
      shown.map(figure),
    ];
    return [lines, shapes];
  };
  const behind = textWidth(id) + 6;
  const options = { kind: "signal", name: id, label: starts ? called : "", style: `signal ${kind} ${facing}` };
  return thing([x(at_m), y + BESIDE * side], [side > 0 ? -behind : -24, -8.5, behind + 24, 17], content, options);
}

function faultSignal(crossing, { direction, fault_signal: name }, x, y) {
  const side = sign(direction);
  const content = (read) => {
    const lamps = read("crossings", crossing.id)?.approaches.map((each) => each.fault_signal);
    const state = lampState(lamps?.find((lamp) => lamp?.id === name));
    return [[`${T.faultSignal} ${name}: ${STATES[state]}`], lampSymbol("fault_signal", state)];
  };
  return thing([x(crossing.at_m) - 19 * side, y + BESIDE * side], [-8, -8, 16, 16], content, { kind: "lamp", name });
}
