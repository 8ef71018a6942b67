// One series as a chart: its values, their spread, its limit, and where an early warning expects it to get there.

import { svg } from "../dom.js";
import { DAY_MS, HOUR_MS, number, offsetMs, written } from "./figures.js";

const [WIDTH, HEIGHT] = [420, 170];
const [LEFT, RIGHT, TOP, BOTTOM] = [40, WIDTH - 14, 8, HEIGHT - 20];
const STEPS_MS = [1, 3, 6, 12].map((hours) => hours * HOUR_MS);
const MOST_TICKS = 6;

/** Round values that take in `low` to `high`. */
function valueTicks(low, high) {
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= rough);
  const [first, last] = [Math.floor(low / step - (low > 0 ? 0.1 : 0)), Math.ceil(high / step + 0.1)];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** Whole hours or midnights of the line's clock, as [time, text]. */
function timeTicks(start, end) {
  const least = (end - start) / MOST_TICKS;
  const step = STEPS_MS.find((each) => each >= least) ?? Math.ceil(least / DAY_MS) * DAY_MS;
  const grain = Math.min(step, DAY_MS);
  const ticks = [];
  for (let wall = Math.ceil((start + offsetMs(start)) / grain) * grain; wall - offsetMs(end) <= end; wall += step) {
    const time = wall - offsetMs(wall - offsetMs(wall));
    const text = written(time);
    ticks.push([time, wall % DAY_MS ? text.slice(11, 16) : end - start > 365 * DAY_MS ? text.slice(3, 10) : text.slice(0, 5)]);
  }
  return ticks;
}

/** Points that follow each other at about the usual interval. No line is drawn across a time without data. */
function runs(points, stepMs) {
  const intervals = points.slice(1).map((each, index) => each.ms - points[index].ms).sort((a, b) => a - b);
  const longest = 3 * Math.min(intervals[intervals.length >> 1] ?? 0, Math.max(stepMs, DAY_MS));
  const found = [];
  points.forEach((each, index) => (index > 0 && each.ms - points[index - 1].ms <= longest ? found.at(-1).push(each) : found.push([each])));
  return found;
}

/** `onPoint` is called with the point that the pointer or the arrow keys choose, and with the last at first. */
export function chart(series, { startMs, endMs, stepMs, nowMs }, label, onPoint) {
  const points = series.points.map((each) => ({ ...each, ms: Date.parse(each.time) }));
  const warning = endMs >= nowMs - stepMs && series.warning?.due && series.warning; // it is of now, not of a past period
  const [start, end] = [Math.min(startMs, points[0].ms), Math.max(endMs, warning ? Date.parse(warning.due) : 0)];
  const values = valueTicks(Math.min(series.limit, ...points.map((each) => each.low)), Math.max(series.limit, ...points.map((each) => each.high)));
  const x = (ms) => +(LEFT + ((RIGHT - LEFT) * (ms - start)) / (end - start)).toFixed(1);
  const y = (value) => +(BOTTOM - ((BOTTOM - TOP) * (value - values[0])) / (values.at(-1) - values[0])).toFixed(1);
  const through = (list, name) => list.map((each) => `${x(each.ms)} ${y(each[name])}`).join("L");
  const [limit, last, pieces] = [y(series.limit), points.at(-1), runs(points, stepMs)];
  const box = (style, top, bottom, left = LEFT, right = RIGHT) => svg("rect", { class: style, x: left, y: top, width: Math.max(0, right - left), height: bottom - top });
  const cursor = svg("circle", { class: "cursor", r: 3.5 });
  let chosen;

  function choose(index) {
    chosen = Math.max(0, Math.min(points.length - 1, index));
    cursor.setAttribute("cx", String(x(points[chosen].ms)));
    cursor.setAttribute("cy", String(y(points[chosen].value)));
    onPoint(points[chosen]);
  }

  function point(event) {
    const { left, width } = element.getBoundingClientRect();
    const distances = points.map((each) => Math.abs(x(each.ms) - ((event.clientX - left) * WIDTH) / width));
    choose(distances.indexOf(Math.min(...distances)));
  }

  function onkeydown(event) {
    const index = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: Infinity }[event.key];
    if (index === undefined || event.altKey) return;
    event.preventDefault();
    choose(index);
  }

  const element = svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label, tabindex: 0, onpointermove: point, onpointerdown: point, onkeydown },
    warning && box("warned", TOP, BOTTOM, x(Math.max(start, Date.parse(warning.since))), x(Math.min(end, nowMs))),
    series.fails === "above" ? box("beyond", TOP, limit) : box("beyond", limit, BOTTOM),
    values.map((value) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y(value)}H${RIGHT}` }),
      svg("text", { x: LEFT - 5, y: y(value) + 3.5, class: "value" }, number(value, 3, 0)),
    ]),
    timeTicks(start, end).map(([ms, text]) => [
      svg("path", { class: "grid", d: `M${x(ms)} ${BOTTOM}v4` }),
      svg("text", { x: Math.min(x(ms), WIDTH - 22), y: HEIGHT - 4 }, text),
    ]),
    svg("path", { class: "spread", d: pieces.map((run) => `M${through(run, "low")}L${through(run.toReversed(), "high")}Z`).join("") }),
    svg("path", { class: "values", d: pieces.map((run) => `M${through(run, "value")}${run.length > 1 ? "" : "m-1 0h2"}`).join("") }),
    svg("path", { class: "limit", d: `M${LEFT} ${limit}H${RIGHT}` }),
    warning && svg("path", { class: "forecast", d: `M${through([last], "value")}L${x(Math.max(last.ms, Date.parse(warning.due)))} ${limit}` }),
    cursor,
  );
  choose(Infinity);
  return element;
}
