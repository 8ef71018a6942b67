// The crossings' cards (BAT 8, 83): the road's state and the one thing most worth knowing. A card opens the faceplate.

import { byId, html, show } from "./dom.js";
import { texts } from "./language.js";
import { workBadge, worksAt, workText } from "./site/maintenance.js";
import { causeText, crossingName, faultText, kilometrePost, roadState } from "./words.js";

const T = texts({
  panel: ["Local panel", "Panou local"],
  bell: ["Bell", "Sonerie"],
  major: ["Major", "Major"],
  minor: ["Minor", "Minor"],
  none: ["Alarm", "Alarmă"],
  lampTest: ["Lamp test", "Probă lămpi"],
});
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Home: -Infinity, End: Infinity };

export const badge = (text, tone = "") => html("b", { class: `badge ${tone}` }, text);

/** An alarm has no severity, and takes the colour of its priority. */
export function faultBadge({ severity, kind }, status) {
  return badge(T[severity], severity === "none" ? status.alarms?.find((each) => each.kind === kind)?.priority : severity);
}

export function stateBanner(crossing, works) {
  const [tone, word, more] = roadState(crossing);
  const badges = crossing && [
    ["bib", "bdb", "baf", "bis"].map((latch) => crossing[latch] && badge(latch.toUpperCase())),
    crossing.panel?.key_turned && badge(T.panel),
    crossing.lamp_test?.state === "running" && badge(T.lampTest),
    crossing.desk_bell && badge(T.bell, "flashing"),
  ];
  return html("span", { class: `state ${tone}` }, html("strong", {}, word), " ", html("span", {}, more), badges, works.length > 0 && workBadge());
}

function headline(crossing, works, status, now) {
  const [fault] = [...crossing.faults, ...crossing.alarms];
  if (fault) return [faultBadge(fault, status), " ", faultText(fault)];
  if (crossing.closed_by.length > 0) return causeText(crossing.closed_by[0], now);
  return works.length > 0 && workText(works[0], now);
}

function card(crossing, desk) {
  const [state, note] = [html("span"), html("span", { class: "note" })];
  const km = html("span", { class: "quiet" }, `km ${kilometrePost(crossing.at_m)}`);
  const title = html("span", { class: "title" }, html("b", {}, crossingName(crossing)), km);
  const onclick = () => desk.openCrossing(crossing.id);
  const attributes = { class: "crossing panel", "data-crossing": crossing.id, tabindex: -1, onclick };
  let drawn = [];

  function draw(status, now) {
    const present = status?.crossings.get(crossing.id);
    const works = worksAt(crossing, status);
    const basis = [present, status?.maintenance, present?.alarms.length && status.alarms];
    const changed = drawn.length === 0 || basis.some((each, index) => each !== drawn[index]);
    if (changed) show(state, stateBanner(present, works));
    if (changed || present?.closed_by.length || works.length) show(note, present && headline(present, works, status, now));
    drawn = basis;
  }
  return { element: html("button", attributes, title, state, note), draw };
}

/** However many they are, the cards take one stop of the Tab key. The arrow keys move among them. */
export function crossingCards(layout, desk) {
  const cards = layout.crossings.map((crossing) => card(crossing, desk));
  const elements = cards.map((each) => each.element);
  const holder = byId("crossings");
  const rest = (on) => elements.forEach((each) => (each.tabIndex = each === on ? 0 : -1));
  holder.append(...elements);
  rest(elements[0]);
  holder.addEventListener("focusin", (event) => elements.includes(event.target) && rest(event.target));
  holder.addEventListener("keydown", (event) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    elements[Math.max(0, Math.min(elements.length - 1, elements.indexOf(event.target) + STEPS[event.key]))].focus();
  });
  return (status, now) => cards.forEach((each) => each.draw(status, now));
}
