// The line, drawn from its layout. Signals stand on the right of the trains that they face.

import { byId, html, show, svg } from "./dom.js";
import { scale } from "./scale.js";
import { icon, lampState, lampSymbol, sectionSymbol, signalHead } from "./symbols.js";
import { ARROWS, kilometrePost, roadState } from "./words.js";

const [LEFT, RIGHT, TOP, TRACK] = [68, 30, 34, 92];
const FONT = 13; // the size that those go with; the diagram grows with the page's text
const trackY = (number) => TOP + TRACK * (number + 0.5);
const at = (x, y, attributes, ...children) => svg("g", { transform: `translate(${x} ${y})`, ...attributes }, children);

export function diagram(layout) {
  const holder = byId("diagram");
  let status = null;
  let things = []; // each an element, and the function that gives its content for a status
  const draw = () => things.forEach(([element, content]) => show(element, content(status)));

  function lay() {
    const zoom = parseFloat(getComputedStyle(holder).fontSize) / FONT;
    const left = LEFT + 8 * Math.max(...layout.tracks.map((track) => track.id.length));
    const { x, marks } = scale(layout, left, holder.clientWidth / zoom - left - RIGHT - 1);
    const bottom = TOP + TRACK * layout.tracks.length;
    things = [
      ...layout.crossings.map((crossing) => road(crossing, x, bottom)),
      ...layout.tracks.flatMap((track, number) => trackThings(layout, track, x, trackY(number))),
    ];
    const [width, height] = [x(marks.at(-1)) + RIGHT, bottom + 26];
    const size = { viewBox: `0 0 ${width} ${height}`, width: width * zoom, height: height * zoom };
    holder.replaceChildren(svg("svg", size, hatching(), posts(marks, x, bottom), things.map(([element]) => element)));
    draw();
  }

  new ResizeObserver(lay).observe(byId("top"));
  show(byId("legend"), legend());
  return (fresh) => {
    status = fresh;
    draw();
  };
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

function trackThings(layout, track, x, y) {
  const own = (approach) => approach.track === track.id && !track.signals.some(({ id }) => id === approach.fault_signal);
  return [
    trackName(track, y),
    ...track.sections.map((each) => section(each, x, y)),
    ...track.signals.map((each) => signal(each, x, y)),
    ...layout.crossings.flatMap((each) => each.approaches.filter(own).map((way) => faultSignal(each, way, x, y))),
  ];
}

function trackName(track, y) {
  const content = (status) => {
    const direction = status ? status.blocks.get(track.id)?.direction : "unknown";
    const text = direction === "unknown" ? "block ?" : `${ARROWS[direction]} ${direction}`;
    return [
      svg("title", {}, direction ? `Track ${track.id}: block direction ${direction}` : `Track ${track.id}`),
      svg("text", { class: "name", y: direction ? -3 : 4 }, `Track ${track.id}`),
      direction && svg("text", { y: 13 }, text),
    ];
  };
  return [at(12, y, { class: "track", "data-track": track.id }), content];
}

function section({ id, start_m, end_m }, x, y) {
  const content = (status) => {
    const { state, faults } = status?.sections.get(id) ?? { state: "unknown", faults: [] };
    const lines = [`Section ${id}, ${Math.round(end_m - start_m)} m: ${state}`, ...faults.map((each) => each.text)];
    return [svg("title", {}, lines.join("\n")), sectionSymbol(x(end_m) - x(start_m), id, state, faults.length > 0)];
  };
  return [at(x(start_m), y, { "data-section": id }), content];
}

function signal({ id, at_m, facing }, x, y) {
  const side = facing === "up" ? 1 : -1;
  const content = (status) => {
    const { aspect, stopped_by } = status?.signals.get(id) ?? { aspect: "unknown", stopped_by: [] };
    const idle = aspect === "stop" && stopped_by.some((cause) => cause.kind === "against_block");
    return [
      svg("title", {}, [`Signal ${id}: ${aspect}`, ...stopped_by.map((cause) => cause.text)].join("\n")),
      svg("path", { class: "mast", d: `M0 -5V5M0 0H${8 * side}` }),
      at(13 * side, 0, {}, signalHead(idle ? "idle" : aspect)),
      svg("text", { x: 9 * side, y: side > 0 ? 19 : -11 }, id),
    ];
  };
  return [at(x(at_m), y + 21 * side, { class: "signal", "data-signal": id }), content];
}

function faultSignal(crossing, approach, x, y) {
  const side = approach.direction === "up" ? 1 : -1;
  const content = (status) => {
    const lamps = status?.crossings.get(crossing.id).approaches.map((each) => each.fault_signal);
    const state = lampState(lamps?.find((lamp) => lamp.id === approach.fault_signal));
    return [svg("title", {}, `Fault signal ${approach.fault_signal}: ${state}`), lampSymbol("fault_signal", state)];
  };
  return [at(x(crossing.at_m) - 19 * side, y + 21 * side, {}), content];
}

function legend() {
  const entry = (text, symbol, ...size) => html("span", {}, icon(symbol, text, ...size), text);
  return [
    ["free", "occupied", "unknown"].map((state) => entry(state, sectionSymbol(30, "", state, false), 30, 0)),
    ["stop", "caution", "clear"].map((aspect) => entry(aspect, signalHead(aspect))),
    entry("stop, against the block", signalHead("idle")),
    entry("fault signal dark", lampSymbol("fault_signal", "dark")),
    entry("lit: stop", lampSymbol("fault_signal", "lit")),
    entry("lamp failed", lampSymbol("red", "failed")),
    html("span", { class: "aside" }, "Not to scale"),
  ];
}
