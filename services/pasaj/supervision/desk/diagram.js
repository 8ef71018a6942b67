// The line, drawn from its layout, with its tools and its legend.

import { at, byId, html, option, show, svg } from "./dom.js";
import { texts } from "./language.js";
import { legend } from "./legend.js";
import { road, signals, trackName } from "./lineside.js";
import { picking } from "./picking.js";
import { planOf } from "./plan.js";
import { byPlace, rails } from "./rails.js";
import { scale } from "./scale.js";
import { viewport } from "./viewport.js";
import { crossingName, kilometrePost, stationName } from "./words.js";

const [LEFT, RIGHT, TOP, LANE] = [66, 30, 34, 60];
const FONT = 13; // the size that those go with; the diagram grows with the page's text
const [LEAST_ZOOM, MOST_ZOOM] = [0.85, 1.3]; // it shrinks this far if that saves scrolling, and grows this far into room
const NEAR = 3000; // things are drawn this far beyond the view

const T = texts({
  diagram: ["Line diagram", "Schema liniei"],
  keys: [
    "Arrows pan; + and − zoom; 0 fits. Tab enters the diagram: then arrows move, Enter chooses and Escape gives up.",
    "Săgețile deplasează; + și − schimbă scara; 0 încadrează. Tab intră în schemă: săgețile mută, Enter alege, Escape renunță.",
  ],
  in: ["Zoom in", "Mărește"],
  out: ["Zoom out", "Micșorează"],
  usual: ["Usual size", "Mărime obișnuită"],
  fit: ["Fit", "Încadrează"],
  goTo: ["Go to…", "Mergi la…"],
  stations: ["Stations", "Stații"],
  crossings: ["Crossings", "Treceri la nivel"],
});

export function diagram(layout, desk) {
  const holder = byId("diagram");
  const plan = planOf(layout);
  const running = layout.tracks.filter((track) => track.station === null);
  const y = Object.assign((track) => TOP + LANE * (plan.lanes.get(track) + 0.5), { lane: LANE });
  const bottom = TOP + LANE * (Math.max(...plan.lanes.values()) + 1) + 4;
  const left = LEFT + 8 * Math.max(...running.map((track) => track.id.length));
  const joints = [...new Set(plan.sections.flatMap((each) => [each.start_m, each.end_m]))].sort((a, b) => a - b);
  const { least, spread } = scale(plan.needs);
  const [view, picker, placed] = [viewport(holder, draw), picking(layout, holder, desk), byPlace(layout)];
  const size = html("button", { class: "size", title: T.usual, onclick: view.actions.usual });
  let [status, things, bands, laidFor] = [null, [], [], ""];

  function draw() {
    const near = view.span(NEAR);
    for (const each of things) each.draw(status, near);
    show(size, `${Math.round(100 * view.factor())}%`);
  }

  function lay() {
    const [room, usual] = [holder.offsetWidth - 2, parseFloat(getComputedStyle(holder).fontSize) / FONT];
    if (room < 0 || laidFor === `${room} ${usual}`) return;
    laidFor = `${room} ${usual}`;
    const fitting = room / (left + least + RIGHT);
    const zoom = fitting < LEAST_ZOOM * usual ? usual : Math.min(MOST_ZOOM * usual, fitting);
    const x = spread(left, room / zoom - left - RIGHT - 1);
    bands = plan.stations.map((station) => band(station, x, bottom));
    things = [
      ...layout.crossings.map((crossing) => road(crossing, x, TOP, bottom)),
      ...running.map((track) => trackName(layout, track, x, y(track.id), left)),
      ...rails(layout, plan, x, y),
      ...layout.tracks.flatMap((track) => signals(layout, track, x, y(track.id))),
    ];
    const [width, height, focused] = [x(joints.at(-1)) + RIGHT, bottom + 24, document.activeElement];
    const parts = [hatching(), [...bands, ...things].map((each) => each.element), posts(joints, x, bottom)];
    view.hold(svg("svg", { viewBox: `0 0 ${width} ${height}` }, parts), [width, height], zoom);
    picker.use(things, focused);
  }

  /** Brings a crossing, a station or a section to the middle, and points it out. */
  function reveal(id, kinds = ["road", "station", "section", "point", "signal"]) {
    lay();
    const all = [...bands, ...things].filter((each) => each.name === id);
    const found = kinds.map((kind) => all.find((each) => each.kind === kind)).find(Boolean);
    if (!found) return;
    view.centre(found.x, found.y);
    holder.querySelector(".revealed")?.classList.remove("revealed");
    found.element.classList.add("revealed");
    found.element.addEventListener("animationend", () => found.element.classList.remove("revealed"), { once: true });
  }

  const zoom = (name, text) => html("button", { "aria-label": T[name], title: T[name], onclick: view.actions[name] }, text);
  const tools = [zoom("out", "−"), size, zoom("in", "+"), zoom("fit", T.fit), jumps(layout, reveal)];
  byId("line-tools").prepend(html("span", { class: "view" }, tools));
  const described = { role: "group", tabindex: "0", "aria-label": T.diagram, "aria-description": T.keys };
  for (const [name, value] of Object.entries(described)) holder.setAttribute(name, value);
  show(byId("legend"), legend(layout));
  new ResizeObserver(() => requestAnimationFrame(lay)).observe(holder);
  lay();

  function part(fresh) {
    status = fresh && { ...fresh, ...placed(fresh) };
    draw();
    picker.update(fresh);
  }
  return Object.assign(part, { reveal: (id) => reveal(id) });
}

function jumps(layout, reveal) {
  const group = (label, kind, places, name) =>
    places.length > 0 && html("optgroup", { label }, places.map((each) => option(`${kind} ${each.id}`, name(each))));
  const onchange = () => select.value && reveal(select.value.replace(/^\w+ /, ""), [select.value.split(" ")[0]]);
  const select = html(
    "select",
    { "aria-label": T.goTo, onchange, onblur: () => (select.value = "") },
    option("", T.goTo),
    group(T.stations, "station", layout.stations, stationName),
    group(T.crossings, "road", layout.crossings, crossingName),
  );
  return select;
}

function band(station, x, bottom) {
  const [from, to] = [x(station.start_m), x(station.end_m)];
  const middle = (x(station.over.start_m) + x(station.over.end_m)) / 2;
  const ground = svg("rect", { x: from, y: 0, width: to - from, height: bottom, rx: 4 });
  const element = svg("g", { class: "band" }, ground, svg("text", { x: middle, y: 19 }, stationName(station)));
  return { element, kind: "station", name: station.id, x: (from + to) / 2, y: bottom / 2 };
}

function hatching() {
  const size = { id: "hatch", width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return svg("pattern", size, svg("rect", { width: 6, height: 6 }), svg("path", { d: "M1 0V6" }));
}

function posts(marks, x, bottom) {
  let free = -Infinity;
  return marks.map((mark) => {
    if (x(mark) < free) return null;
    free = x(mark) + 54;
    const label = svg("text", { y: 19 }, kilometrePost(mark));
    return at(x(mark), bottom, { class: "post" }, svg("path", { d: "M0 2V7" }), label);
  });
}
