// A chart for each series that wears.

import { html, show } from "../dom.js";
import { texts } from "../language.js";
import { said } from "../words.js";
import { chart } from "./chart.js";
import { amount, number, toTheMinute } from "./figures.js";
import { quiet } from "./pieces.js";

const QUANTITIES = texts({
  boom_travel_s: ["Boom travel", "Cursa semibarierelor"],
  level_v: ["Receiver level", "Nivel la receptor"],
  residual_v: ["Level under a train", "Tensiune reziduală"],
  drain_percent_per_h: ["Battery drain", "Descărcarea bateriei"],
});
const T = texts({
  title: ["Trends", "Tendințe"],
  above: ["upper limit", "limită superioară"],
  below: ["lower limit", "limită inferioară"],
  early: ["Early warning", "Avertizare timpurie"],
  none: ["No readings in this period", "Nicio măsurătoare în această perioadă"],
  key: [
    "The line is the median, the grey band the lowest to the highest reading, and red is beyond the limit. Yellow is the time under an early warning, and the dotted line its forecast.",
    "Linia este mediana, banda gri merge de la cea mai mică la cea mai mare valoare, iar roșul este dincolo de limită. Galbenul este timpul sub avertizare timpurie, iar linia punctată este prognoza ei.",
  ],
});

function figure(series, period) {
  const { subject, unit, warning } = series;
  const limit = `${T[series.fails]} ${number(series.limit, 2, 0)}\u00a0${unit}`;
  const reading = html("span", { "aria-live": "polite" });
  const read = ({ time, value, low, high }) =>
    show(reading, `${toTheMinute(time)}: `, html("b", {}, amount(value, unit, 2)), low !== high && ` (${number(low, 2)}–${number(high, 2)})`);
  return html(
    "figure",
    { class: "panel" },
    html("figcaption", {}, html("b", {}, subject), " ", said(series)),
    series.points.length > 0 ? chart(series, period, `${subject} ${said(series)}, ${limit}`, read) : html("p", { class: "hatched" }, T.none),
    html("p", { class: "reading" }, reading, html("span", { class: "quiet" }, limit)),
    warning && html("p", {}, html("b", { class: "badge minor" }, T.early), " ", said(warning)),
  );
}

function draw({ trends: series, start, end, now, step_s }) {
  const period = { startMs: Date.parse(start), endMs: Date.parse(end), nowMs: Date.parse(now), stepMs: 1000 * step_s };
  const warnedFirst = series.toSorted((a, b) => Number(!a.warning) - Number(!b.warning));
  return [html("div", { class: "cards" }, warnedFirst.map((each) => figure(each, period))), quiet(T.key)];
}

export const trends = () => ({
  title: T.title,
  route: "trends",
  filters: ["crossing", "section", "kind", "from", "to", "open"],
  asks: { limit: "20" }, // crossings and sections, each with several charts
  kinds: () => QUANTITIES,
  draw,
});
