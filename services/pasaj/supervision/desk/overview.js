// Every crossing of the line in one list, the worst first.

import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { matcher } from "./search.js";
import { worksAt, workText } from "./site/maintenance.js";
import { kilometrePost, roadState, said, stationName } from "./words.js";

const T = texts({
  title: ["Crossings, worst first", "Treceri la nivel, după gravitate"],
  search: ["Search by id, name or km", "Caută după cod, nume sau km"],
  columns: [
    ["Crossing", "Name", "km", "Road", "Condition"],
    ["Trecere", "Nume", "km", "Drum", "Stare"],
  ],
  major: ["Major fault", "Deranjament major"],
  unknown: ["No fresh report", "Fără date recente"],
  minor: ["Minor fault", "Deranjament minor"],
  latched: ["Command in force", "Comandă în vigoare"],
  work: ["Maintenance", "Întreținere"],
  routine: ["Seals broken routinely", "Desigilări frecvente"],
  normal: ["Normal", "Normal"],
  count: [(shown, all) => `${shown} of ${all}`, (shown, all) => `${shown} din ${all}`],
  held: ["order held while you are in the list", "ordinea stă pe loc cât sunteți în listă"],
  nothing: ["No crossing matches", "Nicio trecere nu corespunde"],
});

/** The worst first, each with its mark. */
const GRADES = { major: "■", unknown: "?", minor: "▲", latched: "●", work: "✚", routine: "↻", normal: "" };
const RANKS = Object.keys(GRADES);

function condition(crossing, routine, works) {
  if (!crossing) return { grade: "unknown", details: [] };
  const latches = ["bib", "bdb", "baf"].filter((name) => crossing[name]).map((name) => name.toUpperCase());
  const details = [...latches, ...new Set([...crossing.faults, ...crossing.alarms].map((fault) => said(fault))), ...works];
  const holds = { [crossing.severity]: true, unknown: !crossing.supply, latched: latches.length > 0, work: works.length > 0, routine };
  return { grade: RANKS.find((grade) => holds[grade]) ?? "normal", details };
}

function entry(crossing, station, desk) {
  const [road, state] = [html("td"), html("td")];
  const button = html("button", { class: "link", tabindex: -1 }, crossing.id);
  const name = [crossing.name, station && station !== crossing.name && html("span", { class: "quiet" }, ` ${station}`)];
  const cells = [html("td", {}, button), html("td", {}, name), html("td", {}, kilometrePost(crossing.at_m)), road, state];
  const row = html("tr", { "data-overview": crossing.id, onclick: () => desk.openCrossing(crossing.id) }, cells);
  const own = { row, button, at_m: crossing.at_m, matches: matcher(crossing, station), grade: "", update };
  let seen = [];

  function update(status, now) {
    const present = status?.crossings.get(crossing.id);
    const routine = Boolean(status?.seals?.get(crossing.id)?.routine);
    const works = worksAt(crossing, status).map((each) => workText(each, now));
    if (seen[0] === present && seen[1] === routine && seen[2] === works.join()) return;
    seen = [present, routine, works.join()];
    const [tone, word] = roadState(present);
    const { grade, details } = condition(present, routine, works);
    const flag = (name) => html("b", { class: `grade ${name}` }, `${GRADES[name]} ${T[name]}`.trim());
    row.dataset.grade = own.grade = grade;
    show(road, html("span", { class: `way ${tone}` }, word));
    const flags = new Set([grade, works.length > 0 && "work", routine && "routine"].filter(Boolean));
    show(state, [...flags].map(flag), details.join("; "));
    state.title = details.join("\n");
  }
  return own;
}

export function overview(layout, container, desk) {
  const stations = new Map(layout.stations.map((each) => [each.id, stationName(each)]));
  const entries = layout.crossings.map((each) => entry(each, stations.get(each.station) ?? "", desk));
  const search = html("input", { type: "search", placeholder: T.search, "aria-label": T.search, oninput: filter });
  const [count, tally, rows] = [html("span", { class: "quiet", role: "status" }), html("p"), html("tbody")];
  const nothing = html("p", { class: "quiet nothing" }, T.nothing);
  const head = html("thead", {}, html("tr", {}, T.columns.map((text) => html("th", { scope: "col" }, text))));
  const list = html("div", { class: "list" }, html("table", {}, head, rows), nothing);
  const top = html("div", { class: "top" }, html("h2", {}, T.title), search, count, tally);
  let [order, shown, pointing] = [[], [], false];

  /** No row moves while the pointer or the keyboard is on the list. The tally above it stays true. */
  function arrange(regardless = false) {
    const sorted = entries.toSorted((a, b) => RANKS.indexOf(a.grade) - RANKS.indexOf(b.grade) || a.at_m - b.at_m);
    const moved = sorted.some((each, index) => each !== order[index]);
    const held = moved && !regardless && (pointing || rows.querySelector(":focus-visible") !== null);
    if (moved && !held) {
      const focused = entries.find((each) => each.button === document.activeElement);
      order = sorted;
      rows.replaceChildren(...order.map((each) => each.row));
      focused?.button.focus({ preventScroll: true });
    }
    shown = order.filter((each) => !each.row.hidden);
    const stop = shown.find((each) => each.button === document.activeElement) ?? shown[0];
    for (const each of entries) if ((each.button.tabIndex === 0) !== (each === stop)) each.button.tabIndex = each === stop ? 0 : -1;
    nothing.hidden = shown.length > 0;
    show(count, T.count(shown.length, entries.length), held && ` · ${T.held}`);
  }

  function filter() {
    for (const each of entries) each.row.hidden = !each.matches(search.value);
    list.scrollTop = 0;
    arrange(true);
  }

  function onkeydown(event) {
    const index = shown.findIndex((each) => each.button === event.target);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity };
    if (index < 0 && event.key === "Enter") shown[0]?.button.click();
    else if (event.key === "Escape" ? index >= 0 : event.key === "ArrowUp" && index === 0) search.focus();
    else if (index < 0 ? event.key === "ArrowDown" : event.key in steps) {
      shown[Math.max(0, Math.min(shown.length - 1, index + steps[event.key]))]?.button.focus();
    } else return;
    event.preventDefault();
  }

  list.addEventListener("pointerenter", () => (pointing = true));
  list.addEventListener("pointerleave", () => ((pointing = false), arrange()));
  rows.addEventListener("focusin", () => arrange());
  rows.addEventListener("focusout", () => setTimeout(arrange));
  list.style.setProperty("--id-length", Math.max(6, ...layout.crossings.map((each) => each.id.length)));
  container.append(html("div", { class: "overview panel", onkeydown }, top, list));

  return (status, now) => {
    for (const each of entries) each.update(status, now);
    const counts = RANKS.slice(0, -1).map((grade) => [grade, entries.filter((each) => each.grade === grade).length]);
    const chip = ([grade, n]) => n > 0 && html("b", { class: `grade ${grade}` }, `${GRADES[grade]} ${T[grade]}: ${n}`);
    show(tally, counts.map(chip));
    arrange(order.length === 0);
  };
}
