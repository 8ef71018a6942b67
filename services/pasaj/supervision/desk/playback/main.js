// Playback's controls, and what it says of the moment that is shown. The line view and the faceplate do the showing.

import { get, located } from "../api.js";
import { byId, html, option, remark, row, show } from "../dom.js";
import { eventText, eventTone } from "../events.js";
import { language, texts } from "../language.js";
import { nodeName } from "../tables.js";
import { go, place } from "../views.js";
import { crossingName, dateOf, exactTime, typed, zoneOf } from "../words.js";
import { player } from "./player.js";
import { iso, readTime } from "./reel.js";
import { slider, timeBox } from "./slider.js";

const SPEEDS = [0.25, 1, 4, 16, 60];
const MOST_EVENTS = 50;
const T = texts({
  title: ["PLAYBACK · NOT LIVE", "REDARE · NU ESTE ÎN TIMP REAL"],
  back: ["Back to live", "Înapoi la timp real"],
  previous: ["Previous change", "Schimbarea precedentă"],
  next: ["Next change", "Schimbarea următoare"],
  play: ["Play", "Pornește"],
  pause: ["Pause", "Pauză"],
  speed: ["Speed", "Viteză"],
  goTo: ["Time", "Momentul"],
  time: ["Time to show", "Momentul de afișat"],
  crossing: ["Crossing", "Trecere"],
  all: ["Whole line", "Toată linia"],
  report: ["Incident report", "Raport de incident"],
  reportHint: ["For this crossing and the slider's period", "Pentru această trecere și perioada cursorului"],
  choose: ["Choose a crossing for its report.", "Alegeți o trecere pentru raport."],
  empty: ["Nothing has been recorded yet.", "Nu s-a înregistrat încă nimic."],
  early: [(time) => `Unknown: the record begins at ${time}.`, (time) => `Necunoscut: înregistrarea începe la ${time}.`],
  late: [(time) => `Unknown: the record ends at ${time}.`, (time) => `Necunoscut: înregistrarea se termină la ${time}.`],
  gap: ["Unknown: the record has a gap here.", "Necunoscut: înregistrarea are o lipsă aici."],
  partly: [
    (nodes) => `No record of: ${nodes}. What it reports is unknown; it may have been working.`,
    (nodes) => `Fără înregistrare de la: ${nodes}. Ce raportează este necunoscut; poate că funcționa.`,
  ],
  otherFile: [
    (digests) => `The diagram may be wrong: at or near this time the line ran with another line file (digest ${digests}).`,
    (digests) => `Schema poate fi greșită: în jurul acestui moment linia a funcționat cu alt fișier al liniei (amprenta ${digests}).`,
  ],
  none: ["None in the last minute", "Niciunul în ultimul minut"],
});

/** `onShow` gets the past status, or null where nothing is known, and its time. Returns what follows the place. */
export function playback(layout, desk, onShow) {
  const past = player(draw);
  let [open, written, notice, turn] = [false, undefined, "", 0];

  function seek(time) {
    [notice, turn] = ["", turn + 1];
    past.pause();
    past.seek(time);
  }

  const refuse = (message) => ((notice = message), draw());

  /** Only the latest wish counts. */
  function once(promise, use) {
    const mine = ++turn;
    promise.then((value) => mine === turn && ((notice = ""), use(value)), (error) => mine === turn && refuse(error.message));
  }

  /** A bare time of day is on the day that is shown. */
  function read(text, use) {
    const day = /^\s*\d{1,2}:/.test(text) ? typed(past.time ?? Date.now()).split(" ")[0] : "";
    once(readTime(`${day} ${text}`.trim()), use);
  }

  const step = (name, sign, way) => {
    const onclick = () => seek(past.reel[way](past.time));
    return html("button", { "aria-label": T[name], title: T[name], onclick }, sign);
  };
  const [previous, next] = [step("previous", "|◀", "before"), step("next", "▶|", "after")];
  const toggle = html("button", { class: "toggle", onclick: () => (past.playing() ? past.pause() : past.play()) });
  const speed = html("select", { "aria-label": T.speed, title: T.speed }, SPEEDS.map((each) => option(each, `${each.toLocaleString(language)}×`)));
  speed.value = past.speed;
  speed.addEventListener("change", () => (past.speed = Number(speed.value)));
  const crossings = layout.crossings.map((each) => option(each.id, crossingName(each)));
  const crossing = html("select", { "aria-label": T.crossing, onchange: () => go({ crossing: crossing.value }) }, option("", T.all), crossings);
  const [box, followTime] = timeBox(T.time, (text) => read(text, seek));
  box.addEventListener("focus", past.pause);
  const ends = slider({ seek, read, refuse, onPeriod: () => draw() });
  const report = html("a", { target: "_blank", title: T.reportHint, role: "link", tabindex: 0 }, T.report);
  report.addEventListener("click", () => report.href || (refuse(T.choose), crossing.focus()));
  const [clock, message] = [html("time"), html("p", { role: "status" })];
  const otherFile = html("p", { class: "other-file", role: "alert" });
  const back = desk.live && html("button", { class: "back", onclick: () => go({ view: "line" }) }, T.back);
  const rows = [
    html("div", { class: "title" }, html("strong", {}, T.title), clock, message, back),
    otherFile,
    html("div", { class: "controls" }, html("div", {}, previous, toggle, next, speed, html("label", {}, html("span", {}, T.goTo), box)), ends.element, html("div", {}, crossing, report)),
  ];

  function draw() {
    if (!open) return;
    const { time, status, reel } = past;
    show(clock, time !== null && [`${dateOf(time)} ${exactTime(time)} `, html("small", {}, zoneOf(time))]);
    show(message, notice || past.problem || (status && unknown(status, time, reel.record)));
    otherFile.hidden = !reel?.otherLineFiles.length;
    show(otherFile, !otherFile.hidden && T.otherFile(reel.otherLineFiles.join(", ")));
    show(toggle, past.playing() ? T.pause : T.play);
    toggle.disabled = time === null;
    previous.disabled = reel?.before(time) === undefined;
    next.disabled = reel?.after(time) === undefined;
    followTime(time);
    ends.follow(past.wanted(), Date.parse(reel?.record.last));
    const [from, to] = ends.period().map(iso);
    const subject = crossing.value || (layout.crossings.length === 1 && layout.crossings[0].id);
    if (subject && status) report.href = located(`/report?${new URLSearchParams({ crossing: subject, from, to, language })}`);
    else report.removeAttribute("href");
    showEvents(reel?.eventsTo(time) ?? [], time);
    onShow(status?.known ? status : null, time ?? 0);
    remember();
  }

  /** In the address, so that it can be passed on. A browser allows only so many changes of that in a second. */
  let remembering;
  function remember() {
    clearTimeout(remembering);
    remembering = setTimeout(() => {
      if (!open || past.time === null || past.playing() || written === iso(past.time)) return;
      go({ parameters: { at: (written = iso(past.time)) } }, { replace: true });
    }, 200);
  }

  const latest = () => get("/api/v1/record").then(({ last }) => (last ? Date.parse(last) : Promise.reject(new Error(T.empty))));

  return () => {
    const { view, crossing: id, parameters } = place();
    const was = open;
    open = view === "playback";
    byId("playback").hidden = !open;
    if (was !== open) byId("playback").replaceChildren(...(open ? rows : []));
    if (!open) {
      turn += 1;
      return past.fail();
    }
    crossing.value = layout.crossings.some((each) => each.id === id) ? id : "";
    past.narrow(crossing.value);
    if (!was || parameters.at !== written) {
      [written, notice] = [parameters.at, ""];
      past.fail();
      if (written) read(written, seek);
      else once(latest(), seek);
    }
    draw();
  };
}

function unknown(status, time, { first, last }) {
  if (status.known) return status.unrecorded.length > 0 && T.partly(status.unrecorded.map(nodeName).join(", "));
  if (!first) return T.empty;
  return time < Date.parse(first) ? T.early(typed(first)) : time > Date.parse(last) ? T.late(typed(last)) : T.gap;
}

/** The newest first. Those of this very moment stand out. */
function showEvents(events, time) {
  const line = (event) =>
    row(`${eventTone(event)} ${event.at === time ? "present" : ""}`, html("time", {}, exactTime(event.at)), html("b", {}, event.subject), eventText(event));
  show(byId("past-rows"), events.length > 0 ? events.slice(-MOST_EVENTS).reverse().map(line) : time !== null && remark(T.none));
}
