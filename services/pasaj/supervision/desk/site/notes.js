// The notes on a fault, or on everything about one subject.

import { get } from "../api.js";
import { html, option, show } from "../dom.js";
import { texts } from "../language.js";
import { faultText, moment, spaced } from "../words.js";
import { placesOf, requester } from "./request.js";

const [PAGE, MOST, REFRESH_MS] = [10, 1000, 5000];
const T = texts({
  note: ["A note. It cannot be changed later.", "O notă. Nu mai poate fi modificată."],
  about: ["About", "Despre"],
  general: ["No particular fault", "Niciun deranjament anume"],
  add: ["Add note", "Adaugă nota"],
  none: ["No notes", "Nicio notă"],
  older: ["Older notes", "Note mai vechi"],
});

/** With no `kind`, a new note may be about any of the subject's alarms. */
export function faultNotes(layout, { subject, kind = null, part = null }, desk) {
  const text = html("textarea", { "aria-label": T.note, placeholder: T.note, required: "", maxlength: 2000, rows: 2 });
  const about = html("select", { "aria-label": T.about });
  const forbidden = desk.whyNot("maintain", ...placesOf(layout, subject));
  const { fields, send, allow } = requester(forbidden, text, !kind && about, html("button", {}, T.add));
  const list = html("div", { class: "notes" });
  const older = html("button", { type: "button", hidden: "", onclick: () => ((limit += PAGE), refresh()) }, T.older);
  const element = html("form", { class: "site", onsubmit }, fields, list, older);
  const names = new Map(); // of the faults that have been offered, by their keys
  let [limit, askedAt, asked, now] = [PAGE, -Infinity, 0, 0];

  async function refresh() {
    const turn = ++asked;
    askedAt = performance.now();
    const query = new URLSearchParams(Object.entries({ subject, kind, part, limit: String(limit) }).filter(([, value]) => value));
    const answer = await get(`/api/v1/notes?${query}`).catch((error) => error);
    if (turn !== asked) return;
    show(list, answer.notes?.length ? answer.notes.map(entry) : html("p", { class: "quiet" }, answer.message ?? T.none));
    older.hidden = !answer.next || limit >= MOST;
  }

  function entry(note) {
    const fault = !kind && note.kind && (names.get(keyOf(note)) ?? faultText({ text: spaced(note.kind), part: note.part }));
    const time = html("time", { datetime: note.time }, moment(note.time, now));
    return html("p", {}, html("small", { class: "quiet" }, time, ` · ${note.user}`, fault && ` · ${fault}`), note.text);
  }

  async function onsubmit(event) {
    event.preventDefault();
    const fault = kind ? { kind, part } : JSON.parse(about.value || "{}");
    if ((await send("/api/v1/notes", { subject, ...fault, text: text.value })) === undefined) return;
    text.value = "";
    refresh();
  }

  /** A fault that ends stays on offer, since that is when its note is written. */
  function offer(alarm) {
    if (alarm.subject !== subject || names.has(keyOf(alarm))) return;
    names.set(keyOf(alarm), alarm.text.includes(alarm.part) ? faultText({ ...alarm, part: null }) : faultText(alarm));
    about.append(option(keyOf(alarm), names.get(keyOf(alarm))));
  }

  function draw(status, time) {
    now = time;
    allow(status);
    status?.alarms?.forEach(offer);
    if (performance.now() > askedAt + REFRESH_MS && element.checkVisibility()) refresh();
  }
  about.append(option("", T.general));
  return [element, draw];
}

const keyOf = ({ kind, part }) => JSON.stringify({ kind, part });
