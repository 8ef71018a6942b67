// The diagram's plan, from the layout alone: a lane for each track, and the room that each thing needs along the line.

import { language } from "./language.js";
import { sign, textWidth } from "./scale.js";
import { stationName } from "./words.js";

export const NOTCH = 13; // the gap in the leg of a point that is not taken
export const SIGNAL_AHEAD = 40; // its head and speed. Its name stands behind it.
export const SLOPE = 34; // how far a diverging leg runs to reach the next lane

export const extent = (track) => [track.sections[0].start_m, track.sections.at(-1).end_m];

/** The few of `things` on each side of a place. What keeps clear of them keeps clear of the rest. */
function around(things, at_m) {
  const next = things.findLastIndex((each) => each.at_m < at_m) + 1;
  return things.slice(Math.max(0, next - 3), next + 4);
}

const inOrder = (things) => things.toSorted((a, b) => a.at_m - b.at_m);

const longest = (spans) => spans.reduce((a, b) => (b.end_m - b.start_m > a.end_m - a.start_m ? b : a));

export function planOf(layout) {
  const tracks = new Map(layout.tracks.map((track) => [track.id, track]));
  const points = layout.stations.flatMap((station) => station.points);
  // Where each diverging leg arrives: at the end of a track, or at the other tip of a crossover.
  const legs = points.map((point) => {
    const other = points.find((each) => each.id === point.crossover);
    const end_m = other ? other.tip_m : extent(tracks.get(point.to))[point.opens === "up" ? 0 : 1];
    return { ...point, far: other ? other.track : point.to, end_m };
  });
  const lanes = lanesOf(layout.tracks, legs);
  const sections = layout.tracks.flatMap((track) => track.sections.map((each) => pieced(each, track, legs)));
  const stations = layout.stations.map((each) => named(each, sections));
  const crossings = inOrder(layout.crossings);
  const needs = [
    ...sections.flatMap(sectionNeeds),
    ...legs.map((leg) => {
      const run = SLOPE * Math.abs(lanes.get(leg.far) - lanes.get(leg.track));
      return [leg.tip_m, leg.end_m, run + (leg.to ? SIGNAL_AHEAD - 8 : 8)];
    }),
    ...layout.tracks.flatMap((track) => signalNeeds(track, legs, crossings)),
    ...stations.flatMap((each) => nameNeeds(each, crossings)),
    ...roadNeeds(crossings, sections),
  ];
  return { lanes, legs, sections, stations, needs };
}

/** A station's track lies beside the one that it leaves, on the side away from the others; the shorter is the nearer. */
function lanesOf(tracks, legs) {
  const running = tracks.filter((track) => track.station === null);
  const placed = new Map(running.map((track, lane) => [track.id, { lane, from: -Infinity, to: Infinity }]));
  const waiting = tracks.filter((track) => track.station !== null).map((track) => {
    const own = legs.filter((leg) => leg.far === track.id || (leg.track === track.id && leg.crossover));
    const reach = [...extent(track), ...own.map((leg) => leg.tip_m)];
    const joined = legs.filter((leg) => leg.far === track.id || leg.track === track.id);
    const beside = joined.map((leg) => (leg.far === track.id ? leg.track : leg.far));
    return { id: track.id, beside, from: Math.min(...reach), to: Math.max(...reach) };
  });
  waiting.sort((a, b) => a.to - a.from - (b.to - b.from));
  while (waiting.length > 0) {
    const next = waiting.findIndex((each) => each.beside.some((id) => placed.has(id)));
    const [track] = waiting.splice(Math.max(0, next), 1);
    const taken = [...placed.values()].filter((each) => each.from < track.to && track.from < each.to);
    const near = track.beside.filter((id) => placed.has(id)).map((id) => placed.get(id).lane);
    placed.set(track.id, { ...track, lane: freeLane(near, taken.map((each) => each.lane), running.length) });
  }
  const order = [...new Set([...placed.values()].map((each) => each.lane))].sort((a, b) => a - b);
  return new Map([...placed].map(([id, { lane }]) => [id, order.indexOf(lane)]));
}

function freeLane(near, taken, running) {
  const [low, high] = near.length > 0 ? [Math.min(...near), Math.max(...near)] : [0, 0];
  const middle = (running - 1) / 2;
  const fewerAbove = taken.filter((lane) => lane < middle).length <= taken.filter((lane) => lane > middle).length;
  const side = Math.sign(low - middle) || (fewerAbove ? -1 : 1);
  const step = low < high ? 1 / 64 : side; // one that joins two tracks lies between them
  let lane = low + step;
  while (taken.includes(lane)) lane += step;
  return lane;
}

/** A section is cut at the tips of its points. Its name goes on the longest piece. */
function pieced(section, track, legs) {
  const points = legs.filter((leg) => leg.section === section.id);
  const cuts = [...new Set([section.start_m, ...points.map((each) => each.tip_m), section.end_m])].sort((a, b) => a - b);
  const opening = (at_m, way) => points.find((point) => point.tip_m === at_m && point.opens === way);
  const pieces = cuts.slice(1).map((end_m, index) => {
    const start_m = cuts[index];
    return { start_m, end_m, low: opening(start_m, "up"), high: opening(end_m, "down") };
  });
  return { ...section, track: track.id, points, pieces, named: longest(pieces) };
}

function sectionNeeds({ id, pieces, named }) {
  return pieces.map((piece) => {
    const notches = NOTCH * [piece.low, piece.high].filter(Boolean).length;
    return [piece.start_m, piece.end_m, notches + (piece === named ? textWidth(id) + 17 : 12)];
  });
}

/** A signal keeps clear of roads, of its track's points, and of the next signal on its side. */
function signalNeeds(track, legs, crossings) {
  const joining = legs.filter((leg) => leg.track === track.id || leg.far === track.id);
  const sides = Object.fromEntries(["up", "down"].map((way) => [way, inOrder(track.signals).filter((each) => each.facing === way)]));
  return track.signals.flatMap(({ id, at_m, facing }) => {
    const obstacles = [
      ...joining.map((leg) => [leg.tip_m, 2]),
      ...around(crossings, at_m).map((each) => [each.at_m, faultSignalRoom(each, track.id, facing, at_m)]),
      ...around(sides[facing], at_m).map((each) => [each.at_m, textWidth(each.id) + 4]),
    ];
    const ahead = (place_m) => sign(facing) * (place_m - at_m) > 0;
    return obstacles.map(([place_m, room]) => [at_m, place_m, room + (ahead(place_m) ? SIGNAL_AHEAD : textWidth(id))]);
  });
}

function faultSignalRoom(crossing, track, facing, at_m) {
  const guarded = crossing.approaches.some((each) => each.track === track && each.fault_signal);
  return guarded && sign(facing) * (crossing.at_m - at_m) > 0 ? 29 : 10;
}

const halfPlate = (crossing) => 4 * crossing.id.length + (language === "ro" ? 80 : 64); // for the longest state

/** A station's name stands `over` its longest section. */
function named(station, sections) {
  const inside = sections.filter((each) => station.start_m <= each.start_m && each.end_m <= station.end_m);
  return { ...station, over: inside.length > 0 ? longest(inside) : station };
}

function nameNeeds(station, crossings) {
  const [ends, width] = [[station.over.start_m, station.over.end_m], 1.25 * textWidth(stationName(station))];
  const plates = ends.flatMap((end) => around(crossings, end).map((each) => [end, each.at_m, halfPlate(each)]));
  return [[station.start_m, station.end_m, 0], [...ends, width], ...plates];
}

/** A road lies in the middle of its sections, and its plate clear of the others. */
function roadNeeds(crossings, sections) {
  return crossings.flatMap((crossing) => [
    ...around(crossings, crossing.at_m).map((other) => [crossing.at_m, other.at_m, halfPlate(crossing) + halfPlate(other)]),
    ...sections
      .filter(({ start_m, end_m }) => start_m < crossing.at_m && crossing.at_m < end_m)
      .flatMap(({ id, start_m, end_m }) => [start_m, end_m].map((end) => [end, crossing.at_m, textWidth(id) / 2 + 9])),
  ]);
}
