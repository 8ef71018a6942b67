// The track on the diagram: sections, points, the routes that lock them, and train numbers.

import { at, svg } from "./dom.js";
import { extent, NOTCH, SLOPE } from "./plan.js";
import { sign, textWidth } from "./scale.js";
import { bar, pointTag, trainTag } from "./symbols.js";
import { pointState } from "./words.js";

/** Each is an element, and the function that gives its content for a status. The lowest comes first. */
export function rails(layout, plan, x, y) {
  const routes = new Map(layout.stations.flatMap((station) => station.routes).map((route) => [route.id, route]));
  const stretches = new Map(layout.stretches.flatMap(({ id, sections }) => sections.map((name) => [name, id])));
  const looks = (section, status) => ({
    state: section.detected ? (status?.sections.get(section.id).state ?? "unknown") : "undetected",
    faults: status?.sections.get(section.id).faults ?? [],
    lock: lockOf(section.id, status, routes),
    block: stretches.has(section.id) && (status?.blocks.get(stretches.get(section.id)).direction ?? "unknown"),
  });
  return [
    ...plan.sections.flatMap((section) => section.points.map((each) => leg(each, section, looks, x, y))),
    ...plan.sections.map((each) => section(each, looks, x, y)),
    ...layout.tracks.map((each) => bufferStops(each, x, y)),
    ...plan.legs.map((each) => point(each, x, y)),
    trains(plan.sections, x, y),
  ];
}

/** The route or overlap that holds a section, with the lies of its way through it. */
function lockOf(id, status, routes) {
  const set = status?.routes ?? [];
  const own = set.find((each) => each.sections.includes(id));
  if (own) {
    const { kind, points } = routes.get(own.id);
    return { tone: kind === "shunting" ? "shunting" : "route", points, text: `Locked by route ${own.id}` };
  }
  const before = set.find((each) => each.overlap_sections.includes(id));
  const overlap = before && routes.get(before.id).overlaps.find((each) => each.name === before.overlap);
  return before && { tone: "overlap", points: overlap?.points ?? {}, text: `In the overlap of route ${before.id}` };
}

/** A lock shows only on the way that it takes, and never hides an occupation or a silence. */
const toneOf = ({ state, lock }, onItsWay) =>
  ["free", "undetected"].includes(state) && lock && onItsWay(lock.points) ? `${state} ${lock.tone}` : state;

const lieOf = (point, status) => status?.points.get(point.id).lie;

function section(each, looks, x, y) {
  const { id, start_m, end_m, points, pieces, named } = each;
  const content = (status) => {
    const look = looks(each, status);
    const { state, faults, lock, block } = look;
    const notch = (point) => (point && lieOf(point, status) !== "normal" ? NOTCH : 0);
    const runs = []; // pieces that look alike are drawn as one, or a tip would pass for a joint
    for (const piece of pieces) {
      const beyond = (point) => (point.opens === "up" ? piece.start_m >= point.tip_m : piece.end_m <= point.tip_m);
      const tone = toneOf(look, (lies) => !points.some((point) => lies[point.id] === "reverse" && beyond(point)));
      const from = x(piece.start_m) + notch(piece.low) + 1.5 * (piece.start_m === start_m);
      const to = x(piece.end_m) - notch(piece.high) - 1.5 * (piece.end_m === end_m);
      const joined = runs.at(-1)?.to === from && runs.at(-1).tone === tone ? runs.pop() : { from };
      runs.push({ ...joined, to, tone, named: joined.named || piece === named });
    }
    const label = `${faults.length > 0 ? "! " : ""}${id}${state === "unknown" && faults.length === 0 ? "?" : ""}`;
    const bars = runs.map((run) => bar(run.from, run.to, run.tone, run.named && label, block));
    const lines = [
      `Section ${id}, ${Math.round(end_m - start_m)} m: ${state === "undetected" ? "no train detection" : state}`,
      lock?.text,
      block && `Block direction ${block}`,
      ...faults.map((fault) => fault.text),
    ];
    return [svg("title", {}, lines.filter(Boolean).join("\n")), bars];
  };
  return [at(0, y(each.track), { "data-section": id }), content];
}

function leg(point, section, looks, x, y) {
  const [tip, end, rise] = [x(point.tip_m), x(point.end_m), y(point.far) - y(point.track)];
  const way = sign(point.opens);
  const run = way * Math.min(Math.abs(end - tip) - 8, (SLOPE * Math.abs(rise)) / y.lane);
  const d = point.to ? `M${tip} 0l${run} ${rise}H${end - 1.5 * way}` : `M${tip} 0l${0.48 * (end - tip)} ${0.48 * rise}`;
  const content = (status) => {
    const tone = toneOf(looks(section, status), (lies) => lies[point.id] === "reverse");
    const taken = lieOf(point, status) === "reverse";
    const stroke = (name) => svg("path", { class: name, d, "stroke-dasharray": taken ? "none" : "0 19 9999" });
    return svg("g", { class: `leg ${tone}` }, stroke("edge"), stroke("core"));
  };
  return [at(0, y(point.track), { "data-leg": point.id }), content];
}

function point(each, x, y) {
  const content = (status) => {
    const present = status?.points.get(each.id);
    const state = pointState(present);
    const title = svg("title", {}, `Point ${each.id}: ${state}${present?.locked ? ", locked" : ""}`);
    return [title, pointTag(each.id, state, present?.locked)];
  };
  const away = y(each.far) > y(each.track) ? -18 : 18;
  const along = sign(each.opens) * (textWidth(each.id) / 2 + 4);
  return [at(x(each.tip_m) + along, y(each.track) + away, { "data-point": each.id }), content];
}

function bufferStops(track, x, y) {
  const stop = (way) => {
    const [end, side] = [x(extent(track)[way === "up" ? 1 : 0]), sign(way)];
    return svg("path", { class: "buffer", d: `M${end + 6 * side} -9h${-5 * side}v18h${5 * side}` });
  };
  return [at(0, y(track.id), {}), () => track.buffer_stops.map(stop)];
}

function trains(sections, x, y) {
  const content = (status) =>
    sections.map(({ id, track, start_m, end_m }) => {
      const numbers = status?.trains?.filter((train) => train.section === id).map((train) => train.id) ?? [];
      const title = svg("title", {}, `Train ${numbers.join(", ")} in section ${id}`);
      const middle = (x(start_m) + x(end_m)) / 2;
      const tag = trainTag(numbers.join(" "), status?.sections.get(id).state);
      return numbers.length > 0 && at(middle, y(track), { "data-train": numbers[0] }, title, tag);
    });
  return [svg("g"), content];
}
