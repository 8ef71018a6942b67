// The faceplate of the crossing that is open (BAT 8, 21, 83): its state, its commands, why, and its equipment.

import { commandButtons } from "./buttons.js";
import { faultBadge, stateBanner } from "./crossing.js";
import { byId, html, show } from "./dom.js";
import { equipment } from "./equipment.js";
import { texts } from "./language.js";
import { rbcOrder } from "./rbc.js";
import { sealRecord } from "./seals.js";
import { workOnSite } from "./site.js";
import { workBadge, worksAt, workText } from "./site/maintenance.js";
import { causeText, crossingName, duration, faultText, kilometrePost, KINDS, lasted, said, secondsTo } from "./words.js";

const T = texts({
  close: ["Close the faceplate", "Închide fișa"],
  reveal: ["Show on the line", "Arată pe linie"],
  work: ["Work in progress", "Lucrări în curs"],
  site: ["Work on site", "Lucrări pe teren"],
  faults: ["Faults", "Deranjamente"],
  why: ["Why the road is closed", "De ce este închis drumul"],
  timers: ["Timers", "Temporizări"],
  signals: ["Guarding signals", "Semnale de acoperire"],
  rbc: ["Order to the RBC", "Ordin către RBC"],
  equipment: ["Equipment", "Echipament"],
  seals: ["Seals", "Sigilii"],
  left: [(time) => `${time} left`, (time) => `încă ${time}`],
  awaiting: ["Opens once the signals are proved at stop", "Se deschide după controlul semnalelor pe oprire"],
  awaitingRbc: [
    "Opens once the signals are proved at stop and the RBC confirms its restriction",
    "Se deschide după controlul semnalelor pe oprire și confirmarea restricției de către RBC",
  ],
  silent: [(count) => `Sections with no fresh report: ${count}`, (count) => `Secțiuni fără date recente: ${count}`],
  stop: ["at stop", "pe oprire"],
  caution: ["caution", "galben"],
  clear: ["clear", "liber"],
  shunt: ["shunting allowed", "manevră permisă"],
  unknown: ["unknown", "necunoscut"],
});

/** Returns the function that opens a crossing's faceplate, or closes it for "", and the part that draws it. */
export function faceplate(layout, desk) {
  const holder = byId("faceplate");
  let [shown, draw, opener] = [undefined, null, null];

  function open(id) {
    const crossing = layout.crossings.find((each) => each.id === id);
    if (crossing === shown) return;
    shown = crossing;
    if (!holder.contains(document.activeElement)) opener = document.activeElement;
    holder.hidden = !crossing;
    holder.replaceChildren();
    draw = crossing && build(layout, crossing, holder, desk);
    (crossing ? holder : opener)?.focus();
  }
  return [open, (status, now) => draw?.(status, now)];
}

function build(layout, crossing, holder, desk) {
  const section = (name, body) => html("section", { "data-part": name }, html("h3", {}, T[name]), body);
  const lists = ["work", "faults", "why", "timers", "signals", "rbc"].map((name) => section(name, html("ul")));
  const [state, details] = [html("div"), html("dl")];
  const live = desk.past ? [] : [commandButtons(crossing, desk), workOnSite(layout, crossing, desk), sealRecord(crossing)];
  const [commands, site, seals] = live.map(([element]) => element);
  const guarding = [...new Set(crossing.approaches.flatMap((each) => each.guarding_signals))];
  const title = html("h2", { id: "faceplate-title" }, crossingName(crossing));
  const close = html("button", { "aria-label": T.close, title: T.close, onclick: desk.closeCrossing }, "✕");
  const about = html("span", { class: "quiet" }, `km ${kilometrePost(crossing.at_m)} · ${KINDS[crossing.kind]}`);
  const reveal = html("button", { class: "reveal", onclick: () => desk.reveal(crossing.id) }, T.reveal);
  // What comes and goes is below the buttons, so that it never moves one from under the pointer.
  holder.append(html("div", { class: "top" }, title, close), html("div", { class: "top" }, about, reveal), state, commands ?? "");
  holder.append(...lists, section("equipment", details));
  if (!desk.past) holder.append(section("site", site), section("seals", seals));

  return (status, now) => {
    const present = status?.crossings.get(crossing.id);
    const works = worksAt(crossing, status);
    const items = [
      works.map((each) => [workBadge(), html("span", {}, workText(each, now))]),
      present ? [...present.faults, ...present.alarms].map((each) => fault(each, status)) : [],
      present ? causes(present.closed_by, now) : [],
      present ? timers(present, now) : [],
      signals(guarding, status, now),
      present?.rbc ? [rbcOrder(present.rbc)] : [],
    ];
    lists.forEach((list, index) => {
      list.hidden = items[index].length === 0;
      show(list.lastChild, items[index].map((item) => html("li", {}, item)));
    });
    show(state, stateBanner(present, works));
    show(details, equipment(crossing, present));
    for (const [, part] of live) part(status, now);
  };
}

function fault(each, status) {
  const reaction = html("small", {}, `${said(each, "reaction")} (${each.clause})`);
  return [faultBadge(each, status), html("span", {}, faultText(each), reaction)];
}

/** A silent concentrator is one cause, however many sections it has. */
function causes(all, now) {
  const unknown = all.filter((each) => each.kind === "section_unknown");
  if (unknown.length < 2) return all.map((each) => causeText(each, now));
  return [...all.filter((each) => !unknown.includes(each)).map((each) => causeText(each, now)), T.silent(unknown.length)];
}

function timers(crossing, now) {
  const reading = ({ started_at, ends_at }) =>
    ends_at ? T.left(duration(secondsTo(ends_at, now))) : started_at && lasted(started_at, now);
  const running = crossing.timers.map((each) => [html("span", {}, said(each)), html("b", { role: "timer" }, reading(each))]);
  return crossing.opening?.state === "awaiting_signals" ? [...running, crossing.rbc ? T.awaitingRbc : T.awaiting] : running;
}

/** Signals that show the same, for the same reason, share a line. */
function signals(ids, status, now) {
  const alike = new Map();
  for (const id of ids) {
    const signal = status?.signals.get(id);
    const why = signal?.aspect === "stop" ? causes(signal.stopped_by, now).join(". ") : "";
    const text = T[signal?.aspect ?? "unknown"] + (why && `: ${why}`);
    alike.set(text, [...(alike.get(text) ?? []), id]);
  }
  const state = (text) => html("span", { class: text === T.unknown ? "hatched" : "" }, text);
  return [...alike].map(([text, group]) => html("span", {}, html("b", {}, group.join(", ")), " ", state(text)));
}
