// Each track circuit as it is now: its modules, its receivers' levels, and what is found wrong with it.

import { get } from "../api.js";
import { html, show, svg } from "../dom.js";
import { texts } from "../language.js";
import { STATES } from "../terms.js";
import { said } from "../words.js";
import { amount, DAY_MS, when, written } from "./figures.js";
import { evidence, OF_SECTIONS } from "./findings.js";
import { arrange, badge, links, quiet, tabLink } from "./pieces.js";
import { tools } from "./tools.js";

const [MOST_CARDS, MOST_FINDINGS] = [60, 4];
const T = texts({
  title: ["Track circuits", "Circuite de cale"],
  normal: ["normal", "normal"],
  partly_failed: ["partly failed", "parțial defect"],
  failed: ["failed", "defect"],
  unknown: ["unknown", "necunoscut"],
  trends: ["Trends", "Tendințe"],
  findings: ["Findings", "Constatări"],
  lost: ["Track circuits are unknown: there is no live data.", "Circuitele de cale sunt necunoscute: nu există date în timp real."],
  none: ["There is no track circuit here.", "Aici nu există circuite de cale."],
  recent: ["Findings are those of the last 24 h.", "Constatările sunt cele din ultimele 24 h."],
  over: ["Over", "Încheiată"],
  more: [
    (count) => `Not shown, and no worse than these: ${count}. Choose a crossing or a section.`,
    (count) => `Neafișate, în stare cel puțin la fel de bună: ${count}. Alegeți o trecere sau o secțiune.`,
  ],
  limits: [
    (drop, pickUp, highest) => `A receiver is shunted under ${drop}, weak under ${pickUp}, and too high over ${highest}.`,
    (drop, pickUp, highest) => `Un receptor este șuntat sub ${drop}, slab sub ${pickUp} și prea mare peste ${highest}.`,
  ],
});
const BANDS = texts({
  shunted: ["shunted", "șuntat"],
  weak: ["weak", "slab"],
  too_high: ["too high", "prea mare"],
  unreadable: ["unreadable", "necitibil"],
});
const STYLES = { failed: "badge major", partly_failed: "badge minor", unknown: "hatched", normal: "quiet" }; // the worst first

/** The level on a scale of its bands. The scale is a square root, to give the low limits room. */
function gauge(level_v, { drop_v, pick_up_v, highest_v }) {
  const x = (volts) => 100 * Math.sqrt(Math.min(1, Math.max(0, volts) / (1.25 * highest_v)));
  const band = (name, low, high) => svg("rect", { class: name, x: x(low), y: 3, width: x(high) - x(low), height: 6 });
  const bands = [band("shunted", 0, drop_v), band("weak", drop_v, pick_up_v), band("normal", pick_up_v, highest_v), band("too_high", highest_v, Infinity)];
  return svg("svg", { class: "gauge", viewBox: "-2 0 104 12", "aria-hidden": true }, bands, svg("path", { d: `M${x(level_v)} 0v12` }));
}

function moduleRow(module, limits) {
  const { state, band, level_v } = module;
  const level = level_v !== null && [amount(level_v, "V", band ? 2 : 0), band in BANDS && ` ${BANDS[band]}`];
  const cells = [html("span", { class: STYLES[state] }, T[state]), level || BANDS[band], band && level && gauge(level_v, limits)];
  return html("tr", {}, html("th", { scope: "row" }, said(module)), cells.map((cell) => html("td", {}, cell)));
}

function card(layout, desk, section) {
  const [state, modules, troubles] = [html("span"), html("tbody"), html("div", { class: "troubles" })];
  const more = links(tabLink({ tab: "trends", section }, T.trends), tabLink({ tab: "findings", section }, T.findings));
  const [fold, beat] = tools(layout, desk, { subject: section }, { section: { id: section } });
  const top = html("div", { class: "top" }, html("h2", {}, section), state, more);
  const element = html("section", { class: "panel", "data-circuit": section }, top, html("table", {}, modules), troubles, fold);

  function draw(circuit, limits, findings) {
    state.className = circuit.state === "unknown" ? "hatched" : "";
    show(state, STATES[circuit.state]);
    show(modules, circuit.modules.map((each) => moduleRow(each, limits)));
    const found = findings.toSorted((a, b) => Number(!b.ended) - Number(!a.ended)).slice(0, MOST_FINDINGS).map((each) => [html("p", {}, badge(each.priority), " ", when(each.since), " ", each.ended && `${T.over}: `, said(each)), evidence(each)]);
    show(troubles, circuit.faults.map((each) => html("p", { class: "bad" }, said(each))), found);
  }
  return { element, draw, beat };
}

/** With the findings of the last day, since a lost shunt or a flicker is over at once. */
async function ask(place) {
  const answer = await get(`/api/v1/track-circuits?${place}`);
  const from = new Date(Date.parse(answer.time) - DAY_MS).toISOString();
  const query = new URLSearchParams([...place, ["from", from], ["limit", "1000"], ...Object.keys(OF_SECTIONS).map((kind) => ["kind", kind])]);
  return [answer, await get(`/api/v1/findings?${query}`)];
}

export function circuits(layout, desk) {
  const [lost, about, list] = [html("p", { class: "remark hatched" }, T.lost), quiet(), html("div", { class: "cards" })];
  const element = html("div", { class: "circuits" }, lost, about, list);
  let cards = new Map();

  function draw([answer, { findings }]) {
    const of = (circuit) => findings.filter((each) => each.subject === circuit.section);
    const worst = (circuit) => Object.keys(STYLES).findIndex((state) => state === circuit.state || circuit.modules.some((each) => each.state === state));
    const rank = (circuit) => (circuit.faults.length > 0 ? 0 : worst(circuit)) - (of(circuit).length > 0 ? 0.5 : 0);
    const sorted = answer.track_circuits.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_CARDS);
    const left = answer.track_circuits.length - sorted.length;
    const limits = [answer.drop_v, answer.pick_up_v, answer.highest_v].map((volts) => amount(volts, "V", 2));
    show(about, `${written(answer.time)}. `, sorted.length > 0 ? `${T.limits(limits[0], limits[1], limits[2])} ${T.recent}` : T.none, left > 0 && ` ${T.more(left)}`);
    cards = new Map(sorted.map(({ section }) => [section, cards.get(section) ?? card(layout, desk, section)]));
    for (const circuit of sorted) cards.get(circuit.section).draw(circuit, answer, of(circuit));
    arrange(list, [...cards.values()].map((each) => each.element));
    return element;
  }

  return {
    title: T.title,
    filters: ["crossing", "section"],
    fetch: ask,
    everyMs: 2000,
    draw,
    beat(status, now) {
      lost.hidden = Boolean(status) || !desk.live;
      about.hidden = list.hidden = !lost.hidden;
      for (const each of cards.values()) each.beat(status, now);
    },
  };
}
