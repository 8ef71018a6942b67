// The maintenance view: its tabs, and the fetching of what the chosen one shows.

import { get, located } from "../api.js";
import { html } from "../dom.js";
import { language, texts } from "../language.js";
import { fragment, go, place } from "../views.js";
import { availability } from "./availability.js";
import { circuits } from "./circuits.js";
import { toTheMinute, useClockOf } from "./figures.js";
import { filters } from "./filters.js";
import { findings } from "./findings.js";
import { alarms, events } from "./history.js";
import { passages } from "./passages.js";
import { quiet } from "./pieces.js";
import { present } from "./present.js";
import { trends } from "./trends.js";

/**
 * @typedef {object} Tab
 * @property {string} title
 * @property {string[]} filters The parameters that it takes.
 * @property {string} [route] Under /api/v1/, whose answer has its list under the same name. It pages and exports.
 * @property {(query: URLSearchParams) => Promise<any>} [fetch] In place of a route.
 * @property {Record<string, string>} [asks] What it always adds to the query.
 * @property {(answer: any) => Record<string, string>} [kinds] The answer is null until it has come.
 * @property {(answer: any, period?: object) => any} draw Gives what to show. `period` is `from` and `to` as they were typed.
 * @property {HTMLElement} [standing] What it shows even without an answer.
 * @property {() => void} [fail] Called when no answer came.
 * @property {(status: any, now: number) => void} [beat]
 * @property {number} [everyMs] How often it is fetched again, on a live line.
 */

const MAKERS = { present, passages, circuits, findings, trends, availability, alarms, events };
const SHARED = ["crossing", "section", "from", "to"]; // these go along to another tab
const T = texts({
  tabs: ["Maintenance pages", "Pagini de întreținere"],
  loading: ["Loading…", "Se încarcă…"],
  none: ["Nothing is recorded for these filters.", "Nu există înregistrări pentru aceste filtre."],
  beginning: ["the start of the record", "începutul înregistrării"],
  download: [(name) => `Download all as ${name}`, (name) => `Descarcă tot ca ${name}`],
  otherFile: [
    (digests) => `Some or all of this period was recorded with another line file (digest ${digests}), so places and limits may be wrong here.`,
    (digests) => `Perioada a fost înregistrată, cel puțin în parte, cu alt fișier al liniei (amprenta ${digests}), deci locurile și limitele pot fi greșite aici.`,
  ],
  previous: ["← Previous", "← Înapoi"],
  next: ["Next →", "Înainte →"],
});

const only = (names, values) => Object.fromEntries(Object.entries(values).filter(([name, value]) => value && names.includes(name)));

/** A part of the desk. It fetches only while `container` is shown. */
export function maintenance(layout, desk, container) {
  useClockOf(layout.time_zone);
  /** @type {Map<string, Tab>} */
  const tabs = new Map(Object.entries(MAKERS).map(([name, make]) => [name, make(layout, desk)]));
  const links = [...tabs].map(([name, { title }]) => html("a", { "data-tab": name }, title));
  const ended = () => desk.record && (desk.record.simulated || !desk.live);
  const form = filters(layout, choose, () => (ended() && Date.parse(desk.record.last)) || latest[1] || Date.now());
  const [about, results, pager] = [html("div", { class: "about" }), html("div", { class: "results", tabindex: -1 }), html("div", { class: "pager" })];
  const earlier = new Map(); // each cursor's predecessor
  let [shown, request, dueAt] = [null, null, Infinity];
  /** @type {[any, number]} */
  let latest = [null, 0];
  container.classList.add("maintenance");
  container.append(html("nav", { "aria-label": T.tabs }, links), ...form.elements, about, results, pager);

  function choose(changes) {
    const chosen = { ...place().parameters, before: "", ...changes };
    shown = null; // the same choice is fetched afresh
    go({ parameters: only(Object.keys(chosen), chosen) });
  }

  function queryOf(tab, parameters) {
    const first = ended() && desk.record.first;
    const whole = first && !parameters.from && !parameters.to && { from: first };
    return only(tab.filters, { ...parameters, ...whole });
  }

  function arrive(name, tab, parameters) {
    for (const link of links) {
      link.href = fragment({ view: "maintenance", parameters: { tab: link.dataset.tab, ...only(SHARED, parameters) } });
      link.ariaCurrent = link.dataset.tab === name ? "page" : null;
      if (link.ariaCurrent) link.scrollIntoView({ block: "nearest", inline: "center" });
    }
    form.fill(tab.filters, parameters);
    form.offerKinds(tab.kinds?.(null) ?? {}, parameters.kind);
    form.complain(null);
    display(null, tab.standing ?? quiet(T.loading));
  }

  function display(...contents) {
    [about, results, pager].forEach((element, index) => {
      const children = [contents[index]].flat().filter(Boolean);
      if (children.length !== 1 || children[0] !== element.firstChild) element.replaceChildren(...children);
    });
  }

  async function load(tab, parameters) {
    const query = queryOf(tab, parameters);
    const asked = new URLSearchParams({ ...query, ...tab.asks, ...only(["before"], parameters) });
    const mine = (request = tab.fetch?.(asked) ?? get(`/api/v1/${tab.route}?${asked}`));
    dueAt = Infinity;
    const [answer, error] = await mine.then((found) => [found, null], (cause) => [null, cause]);
    if (mine !== request) return;
    if (tab.everyMs && desk.live) dueAt = performance.now() + tab.everyMs;
    form.complain(error);
    if (error) {
      display(null, tab.standing);
      return tab.fail?.();
    }
    if (!tab.route) display(null, tab.draw(answer));
    else display(heading(tab.route, query, answer), answer[tab.route].length > 0 ? tab.draw(answer, only(["from", "to"], parameters)) : quiet(T.none), pages(parameters.before, answer.next));
    if (tab.kinds) form.offerKinds(tab.kinds(answer), parameters.kind);
    tab.beat?.(...latest);
  }

  function heading(route, query, { start, end, now, other_line_files }) {
    const period = `${start ? toTheMinute(start) : T.beginning} – ${toTheMinute(end ?? now)} (${layout.time_zone})`;
    const download = (format) => {
      const href = located(`/api/v1/${route}?${new URLSearchParams({ ...query, format, language })}`);
      return html("a", { class: "button", href, download: "", title: T.download(format.toUpperCase()) }, `↓ ${format.toUpperCase()}`);
    };
    const other = other_line_files.length > 0 && html("p", { class: "other-file" }, T.otherFile(other_line_files.join(", ")));
    return [quiet(period), download("csv"), download("xlsx"), other];
  }

  function pages(before, next) {
    earlier.set(next, before);
    const turn = (text, to) => html("button", { onclick: () => (choose({ before: to }), results.focus()) }, text);
    return [before && turn(T.previous, earlier.get(before)), next && turn(T.next, next)];
  }

  return (status, now) => {
    latest = [status, now];
    if (container.hidden) {
      shown = request = null;
      return;
    }
    const { parameters } = place();
    const name = tabs.has(parameters.tab) ? parameters.tab : "present";
    const [tab, wanted] = [tabs.get(name), JSON.stringify(parameters)];
    if (wanted !== shown) arrive(name, tab, parameters);
    if (wanted !== shown || (performance.now() >= dueAt && !document.hidden)) load(tab, parameters);
    shown = wanted;
    tab.beat?.(status, now);
  };
}
