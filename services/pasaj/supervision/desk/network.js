// A network's first page: a row for each line, which leads to that line's desk. Its bell rings for all of them.

import { alarmText, priorityBadge } from "./alarms.js";
import { get } from "./api.js";
import { bell } from "./bell.js";
import { byId, html, show } from "./dom.js";
import { header } from "./frame.js";
import { texts } from "./language.js";
import { useTimeZone } from "./words.js";

const POLL_MS = 700;
const STALE_MS = 1300;
const T = texts({
  title: ["The network", "Rețeaua"],
  columns: [
    ["Line", "Crossings", "Closed to the road", "With a fault", "Trains", "New alarms", "Condition"],
    ["Linia", "Treceri", "Închise rutier", "Cu deranjament", "Trenuri", "Alarme noi", "Stare"],
  ],
  live: ["Live", "În timp real"],
  lost: ["NO LIVE DATA", "FĂRĂ DATE ÎN TIMP REAL"],
  totals: [
    (lines, crossings, troubled) => `Lines: ${lines} · crossings: ${crossings} · lines that need attention: ${troubled}`,
    (lines, crossings, troubled) => `Linii: ${lines} · treceri: ${crossings} · linii care cer atenție: ${troubled}`,
  ],
  silent: ["No report from", "Fără date de la"],
  unknown: ["Unknown", "Necunoscut"],
  normal: ["Normal", "Normal"],
  bell: ["BELL", "SONERIE"],
});

const deskOf = (line, view = "") => `/lines/${line.id}/${view}`;
const troubled = (line) => line.silent.length > 0 || line.faulty > 0 || line.alarms > 0;

function condition(line) {
  const alarm = line.first_alarm;
  return [
    line.desk_bell && html("b", { class: "badge flashing" }, T.bell),
    alarm && [priorityBadge(alarm), html("a", { href: deskOf(line, "#alarms") }, alarmText(alarm))],
    line.silent.length > 0 && html("span", { class: "hatched" }, `${T.silent} ${line.silent.slice(0, 4).join(", ")}`),
    !troubled(line) && html("span", { class: "quiet" }, T.normal),
  ];
}

/** The rows keep their order, so that none moves under the pointer. The bar leads to the line that most needs it. */
export function network(session) {
  const clock = header({ name: T.title, note: "" }, session);
  const ring = bell();
  const [body, message] = [html("tbody"), html("p", { role: "alert" })];
  const head = html("thead", {}, html("tr", {}, T.columns.map((each) => html("th", { scope: "col" }, each))));
  byId("masthead").querySelector("nav").replaceChildren();
  byId("bar").append(message);
  byId("views").replaceChildren(html("div", {}, html("section", { id: "network", class: "panel" }, html("table", {}, head, body))));
  let lines = [];
  let zone = "";

  function drawRow(line, row, live) {
    if (row.children.length === 0) row.append(...T.columns.map(() => html("td")));
    const figures = [line.warning, line.faulty, line.trains, line.unacknowledged].map((each) => `${(live ? each : null) ?? "?"}`);
    const state = live ? condition(line) : html("span", { class: "hatched" }, T.unknown);
    [html("a", { href: deskOf(line) }, line.name), `${line.crossings}`, ...figures, state].forEach((cell, at) => show(row.children[at], cell));
    row.dataset.line = line.id;
    row.className = (live && { high: "major", medium: "minor" }[line.first_alarm?.priority]) || "";
  }

  function draw(answer) {
    lines = answer?.lines ?? lines;
    if (!zone && answer) useTimeZone((zone = lines[0].time_zone));
    clock(answer, Date.parse(answer?.time));
    if (body.children.length !== lines.length) body.replaceChildren(...lines.map(() => html("tr")));
    lines.forEach((line, at) => drawRow(line, body.children[at], Boolean(answer)));
    const rank = ({ first_alarm: alarm }) => 3 * Number(alarm.acknowledged) + ["high", "medium", "low"].indexOf(alarm.priority);
    const [worst] = answer ? lines.filter((each) => each.first_alarm).sort((a, b) => rank(a) - rank(b)) : [];
    const totals = T.totals(lines.length, lines.reduce((sum, each) => sum + each.crossings, 0), lines.filter(troubled).length);
    byId("bar").className = !answer ? "lost" : `${worst?.first_alarm.priority ?? "normal"} ${worst?.unacknowledged ? "fresh" : ""}`;
    const first = worst && html("a", { href: deskOf(worst, "#alarms") }, `${worst.name}: ${alarmText(worst.first_alarm)}`);
    show(message, html("strong", {}, first || (answer ? T.live : T.lost)), answer && html("span", {}, totals));
    if (answer) ring(lines.some((each) => each.desk_bell)); // losing the server is no BIS
  }

  async function poll() {
    draw(await get("/api/v1/lines", STALE_MS).catch((error) => (error.status === 401 && location.reload(), null)));
    setTimeout(poll, POLL_MS);
  }
  poll();
}
