// The line, drawn from its layout. Signals stand on the right of the trains that they face.

import { at, byId, html, show, svg } from "./dom.js";
import { legend } from "./legend.js";
import { extent, planOf } from "./plan.js";
import { rails } from "./rails.js";
import { scale, sign } from "./scale.js";
import { lampState, lampSymbol, signalHead } from "./symbols.js";
import { ARROWS, kilometrePost, roadState, stationName } from "./words.js";

const [LEFT, RIGHT, TOP, LANE, BESIDE] = [62, 30, 34, 60, 19];
const FONT = 13; // the size that those go with; the diagram grows with the page's text
const LEAST_ZOOM = 0.92; // it shrinks this far if that saves scrolling

export function diagram(layout) {
  const holder = byId("diagram");
  const plan = planOf(layout);
  const running = layout.tracks.filter((track) => track.station === null);
  const y = Object.assign((track) => TOP + LANE * (plan.lanes.get(track) + 0.5), { lane: LANE });
  const bottom = TOP + LANE * (Math.max(...plan.lanes.values()) + 1) + 4;
  const left = LEFT + 8 * Math.max(...running.map((track) => track.id.length));
  const [least, spread] = scale(plan.needs);
  let status = null;
  let things = []; // each an element, and the function that gives its content for a status
  let bands = [];
  const draw = () => things.forEach(([element, content]) => show(element, content(status)));

  function lay() {
    const fitting = (holder.clientWidth - 2) / (left + least + RIGHT);
    const scrolls = fitting < LEAST_ZOOM;
    const zoom = Math.min(parseFloat(getComputedStyle(holder).fontSize) / FONT, scrolls ? Infinity : fitting);
    const x = spread(left, holder.clientWidth / zoom - left - RIGHT - 1);
    for (const jump of jumps) jump.hidden = !scrolls;
    const joints = [...new Set(plan.sections.flatMap((each) => [each.start_m, each.end_m]))].sort((a, b) => a - b);
    bands = plan.stations.map((station) => band(station, x, bottom));
    things = [
      ...layout.crossings.map((crossing) => road(crossing, x, bottom)),
      ...layout.tracks.flatMap((track) => signals(layout, track, x, y(track.id))),
      ...running.map((track) => trackName(layout, track, x, y(track.id))),
      ...rails(layout, plan, x, y),
    ];
    const [width, height] = [x(joints.at(-1)) + RIGHT, bottom + 24];
    const size = { viewBox: `0 0 ${width} ${height}`, width: width * zoom, height: height * zoom };
    const scrolled = holder.scrollLeft;
    holder.replaceChildren(svg("svg", size, hatching(), bands, posts(joints, x, bottom), things.map(([each]) => each)));
    holder.scrollLeft = scrolled;
    draw();
  }

  const jumps = layout.stations.map((station, index) => {
    const onclick = () => bands[index].scrollIntoView({ inline: "center", block: "nearest" });
    return html("button", { onclick }, `Show ${stationName(station)}`);
  });
  byId("line-tools").append(...jumps);
  new ResizeObserver(lay).observe(byId("top"));
  show(byId("legend"), legend(layout));
  return (fresh) => {
    status = fresh;
    draw();
  };
}

function band(station, x, bottom) {
  const [from, to] = [x(station.start_m), x(station.end_m)];
  const middle = (x(station.over.start_m) + x(station.over.end_m)) / 2;
  const ground = svg("rect", { x: from, y: 0, width: to - from, height: bottom, rx: 4 });
  return svg("g", { class: "band" }, ground, svg("text", { x: middle, y: 19 }, stationName(station)));
}

function hatching() {
  const size = { id: "hatch", width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return svg("pattern", size, svg("rect", { width: 6, height: 6 }), svg("path", { d: "M1 0V6" }));
}

function posts(marks, x, bottom) {
  let free = -Infinity;
  return marks.map((mark) => {
    if (x(mark) < free) return null;
    free = x(mark) + 50;
    const label = svg("text", { y: 19 }, kilometrePost(mark));
    return at(x(mark), bottom, { class: "post" }, svg("path", { d: "M0 2V7" }), label);
  });
}

function road(crossing, x, bottom) {
  const content = (status) => {
    const state = status?.crossings.get(crossing.id);
    const [tone, word, more] = roadState(state);
    const faulty = state && state.severity !== "none";
    const label = `${crossing.id} · ${word}`;
    const width = 8 * label.length + 20;
    const bars = ["closed", "warning"].includes(tone) && svg("path", { d: `M-14 ${TOP}h28M-14 ${bottom - 4}h28` });
    return svg(
      "g",
      { class: `road ${tone}` },
      svg("title", {}, `${crossing.id} ${crossing.name}: ${word}, ${more}`),
      svg("rect", { class: "way", x: -8, y: 22, width: 16, height: bottom - 21 }),
      bars,
      svg("rect", { class: "plate", x: -width / 2, y: 3, width, height: 22, rx: 3 }),
      svg("text", { y: 18.5 }, label),
      faulty && at(width / 2 + 14, 14, { class: `flag ${state.severity}` }, flag(state.severity)),
    );
  };
  return [at(x(crossing.at_m), 0, {}), content];
}

function flag(severity) {
  const outline = severity === "major" ? "M-10 -10H10V10H-10Z" : "M0 -11L11 10H-11Z";
  return [svg("path", { d: outline }), svg("text", { y: severity === "major" ? 4.5 : 7 }, "!")];
}

function signals(layout, track, x, y) {
  const own = ({ track: id, fault_signal }) =>
    id === track.id && fault_signal && !track.signals.some((each) => each.id === fault_signal);
  return [
    ...track.signals.map((each) => signal(each, x, y)),
    ...layout.crossings.flatMap((each) => each.approaches.filter(own).map((way) => faultSignal(each, way, x, y))),
  ];
}

/** With the block direction of the stretch that begins there. */
function trackName(layout, track, x, y) {
  const stretch = layout.stretches.find((each) => each.sections[0] === track.sections[0].id);
  const content = (status) => {
    const direction = stretch && (status?.blocks.get(stretch.id).direction ?? "unknown");
    return [
      svg("text", { class: "name", y: direction ? -3 : 4 }, `Track ${track.id}`),
      direction && svg("text", { y: 13 }, direction === "unknown" ? "block ?" : `${ARROWS[direction]} ${direction}`),
    ];
  };
  return [at(x(extent(track)[0]) - LEFT - 8 * track.id.length + 12, y, { class: "track" }), content];
}

function signal({ id, kind, at_m, facing }, x, y) {
  const side = sign(facing);
  const content = (status) => {
    const present = status?.signals.get(id) ?? { aspect: "unknown", stopped_by: [] };
    const { aspect, speed_kmh, next_speed_kmh, stopped_by } = present;
    const idle = aspect === "stop" && stopped_by.some((cause) => cause.kind === "against_block");
    const proceeds = ["caution", "clear"].includes(aspect);
    const speeds = proceeds ? [["now", "At most", speed_kmh], ["next", "At the next signal", next_speed_kmh]] : [];
    const shown = speeds.filter(([, , kmh]) => kmh);
    const lines = [
      `Signal ${id} (${kind}): ${aspect}`,
      ...shown.map(([, words, kmh]) => `${words} ${kmh} km/h`),
      ...stopped_by.map((cause) => cause.text),
    ];
    const figure = ([name, , kmh], index) => {
      const place = { x: 22 * side, y: shown.length > 1 ? 9 * index - 1 : 3.5 };
      return svg("text", { class: `speed ${name}`, ...place }, String(kmh));
    };
    return [
      svg("title", {}, lines.join("\n")),
      svg("path", { class: "mast", d: `M0 -5V5M0 0H${8 * side}` }),
      at(13 * side, 0, {}, signalHead(idle ? "idle" : aspect, kind === "shunting")),
      svg("text", { class: "name", x: -3 * side, y: 3.5 }, id),
      shown.map(figure),
    ];
  };
  return [at(x(at_m), y + BESIDE * side, { class: `signal ${kind} ${facing}`, "data-signal": id }), content];
}

function faultSignal(crossing, approach, x, y) {
  const side = sign(approach.direction);
  const content = (status) => {
    const lamps = status?.crossings.get(crossing.id).approaches.map((each) => each.fault_signal);
    const state = lampState(lamps?.find((lamp) => lamp?.id === approach.fault_signal));
    return [svg("title", {}, `Fault signal ${approach.fault_signal}: ${state}`), lampSymbol("fault_signal", state)];
  };
  return [at(x(crossing.at_m) - 19 * side, y + BESIDE * side, {}), content];
}
