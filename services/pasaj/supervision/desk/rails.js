// The track on the diagram: sections, points, the routes that lock them, and train numbers.

import { svg } from "./dom.js";
import { texts } from "./language.js";
import { extent, NOTCH, SLOPE } from "./plan.js";
import { sign, textWidth } from "./scale.js";
import { bar, pointTag, trainTag } from "./symbols.js";
import { NAMES, STATES } from "./terms.js";
import { thing } from "./things.js";
import { pointState, said } from "./words.js";

const T = texts({
  locked: ["Locked by route", "Înzăvorâtă de parcursul"],
  overlap: ["In the overlap of route", "În drumul de alunecare al parcursului"],
  block: ["Block direction", "Orientarea blocului:"],
  train: ["Train", "Trenul"],
});

/** The lowest comes first. */
export function rails(layout, plan, x, y) {
  const stretches = new Map(layout.stretches.flatMap(({ id, sections }) => sections.map((name) => [name, id])));
  const looks = ({ id, detected }, read) => ({
    state: detected ? (read("sections", id)?.state ?? "unknown") : "undetected",
    faults: read("sections", id)?.faults ?? [],
    lock: read("locks", id),
    block: stretches.has(id) && (read("blocks", stretches.get(id))?.direction ?? "unknown"),
  });
  return [
    ...plan.sections.flatMap((section) => section.points.map((each) => leg(each, section, looks, x, y))),
    ...plan.sections.map((each) => section(each, looks, x, y)),
    ...layout.tracks.flatMap((track) => track.buffer_stops.map((way) => bufferStop(track, way, x, y))),
    ...plan.legs.map((each) => point(each, x, y)),
    ...plan.sections.map((each) => trains(each, x, y)),
  ];
}

/**
 * The function that lists a status's routes and trains by section. `locks` has the route or overlap that holds each,
 * with the lies of its way through it, and `heads` the numbers of the trains in it.
 */
export function byPlace(layout) {
  const known = new Map(layout.stations.flatMap((station) => station.routes).map((route) => [route.id, route]));
  const overlapLocks = ({ id, overlap, overlap_sections }) => {
    const points = known.get(id).overlaps.find((each) => each.name === overlap)?.points ?? {};
    return overlap_sections.map((name) => [name, { tone: "overlap", points, text: `${T.overlap} ${id}` }]);
  };
  const routeLocks = ({ id, sections }) => {
    const { kind, points } = known.get(id);
    return sections.map((name) => [name, { tone: kind === "shunting" ? kind : "route", points, text: `${T.locked} ${id}` }]);
  };
  return ({ routes, trains }) => {
    const heads = new Map();
    for (const { id, section } of trains ?? []) heads.set(section, heads.has(section) ? `${heads.get(section)} ${id}` : id);
    return { heads, locks: new Map([overlapLocks, routeLocks].flatMap((locks) => routes?.flatMap(locks) ?? [])) };
  };
}

/** A lock shows only on the way that it takes, and never hides an occupation or a silence. */
const toneOf = ({ state, lock }, onItsWay) =>
  ["free", "undetected"].includes(state) && lock && onItsWay(lock.points) ? `${state} ${lock.tone}` : state;

const lieOf = (point, read) => read("points", point.id)?.lie;

function section(each, looks, x, y) {
  const { id, start_m, end_m, points, pieces, named } = each;
  const content = (read) => {
    const look = looks(each, read);
    const { state, faults, lock, block } = look;
    const notch = (point) => (point && lieOf(point, read) !== "normal" ? NOTCH : 0);
    const runs = []; // pieces that look alike are drawn as one, or a tip would pass for a joint
    for (const piece of pieces) {
      const beyond = (point) => (point.opens === "up" ? piece.start_m >= point.tip_m : piece.end_m <= point.tip_m);
      const tone = toneOf(look, (lies) => !points.some((point) => lies[point.id] === "reverse" && beyond(point)));
      const from = x(piece.start_m) + notch(piece.low) + (piece.start_m === start_m ? 1.5 : 0);
      const to = x(piece.end_m) - notch(piece.high) - (piece.end_m === end_m ? 1.5 : 0);
      const joined = runs.at(-1)?.to === from && runs.at(-1).tone === tone ? runs.pop() : { from };
      runs.push({ ...joined, to, tone, named: joined.named || piece === named });
    }
    const label = `${faults.length > 0 ? "! " : ""}${id}${state === "unknown" && faults.length === 0 ? "?" : ""}`;
    const bars = runs.map((run) => bar(run.from, run.to, run.tone, run.named && label, block));
    const lines = [
      `${NAMES.section} ${id}, ${Math.round(end_m - start_m)} m: ${STATES[state]}`,
      read("heads", id) && `${T.train} ${read("heads", id)}`,
      lock?.text,
      block && `${T.block} ${STATES[block]}`,
      ...faults.map((fault) => said(fault)),
    ];
    return [lines, bars];
  };
  return thing([0, y(each.track)], [x(start_m), -9.5, x(end_m) - x(start_m), 19], content, { kind: "section", name: id });
}

function leg(point, section, looks, x, y) {
  const [tip, end, rise] = [x(point.tip_m), x(point.end_m), y(point.far) - y(point.track)];
  const way = sign(point.opens);
  const run = way * Math.min(Math.abs(end - tip) - 8, (SLOPE * Math.abs(rise)) / y.lane);
  const d = point.to ? `M${tip} 0l${run} ${rise}H${end - 1.5 * way}` : `M${tip} 0l${0.48 * (end - tip)} ${0.48 * rise}`;
  const content = (read) => {
    const tone = toneOf(looks(section, read), (lies) => lies[point.id] === "reverse");
    const taken = lieOf(point, read) === "reverse";
    const stroke = (name) => svg("path", { class: name, d, "stroke-dasharray": taken ? "none" : "0 19 9999" });
    return [[], svg("g", { class: `leg ${tone}`, "data-leg": point.id }, stroke("edge"), stroke("core"))];
  };
  return thing([0, y(point.track)], [Math.min(tip, end), 0, Math.abs(end - tip), 0], content);
}

function point({ id, track, far, opens, tip_m }, x, y) {
  const [label, half] = [`${NAMES.point} ${id}`, textWidth(id) / 2 + 8];
  const content = (read) => {
    const present = read("points", id);
    const state = pointState(present);
    return [[`${label}: ${STATES[state]}${present?.locked ? `, ${STATES.locked}` : ""}`], pointTag(id, state, present?.locked)];
  };
  const place = [x(tip_m) + sign(opens) * (half - 4), y(track) + (y(far) > y(track) ? -18 : 18)];
  return thing(place, [-half, -9, 2 * half, 18], content, { kind: "point", name: id, label });
}

function bufferStop(track, way, x, y) {
  const [end, side] = [x(extent(track)[way === "up" ? 1 : 0]), sign(way)];
  const content = () => [[], svg("path", { class: "buffer", d: `M${6 * side} -9h${-5 * side}v18h${5 * side}` })];
  return thing([end, y(track.id)], [-6, -9, 12, 18], content);
}

function trains({ id, track, start_m, end_m }, x, y) {
  const content = (read) => {
    const numbers = read("heads", id);
    return [[], numbers && svg("g", { "data-train": numbers }, trainTag(numbers, read("sections", id).state))];
  };
  return thing([(x(start_m) + x(end_m)) / 2, y(track)], [0, 0, 0, 0], content);
}
