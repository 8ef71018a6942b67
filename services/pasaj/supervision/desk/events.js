// The list of recent events.

import { get } from "./api.js";
import { byId, html, option, remark, row, show } from "./dom.js";
import { texts } from "./language.js";
import { dateOf, moment, said, zoneOf } from "./words.js";

const FILTERS = {
  usual: ["crossing", "fault", "alarm", "command", "route_setting", "maintenance", "test", "note"],
  faults: ["fault", "alarm"],
  commands: ["command", "route_setting", "maintenance", "test", "login"],
  routes: ["route", "point", "station"],
  track: ["section", "signal", "block"],
  all: [],
};
const T = texts({
  usual: ["Crossings, faults and commands", "Treceri, deranjamente, comenzi"],
  faults: ["Faults and alarms", "Deranjamente și alarme"],
  commands: ["Commands and logins", "Comenzi și autentificări"],
  routes: ["Routes and points", "Parcursuri și macazuri"],
  track: ["Sections and signals", "Secțiuni și semnale"],
  all: ["Everything", "Toate"],
  none: ["None yet", "Niciunul încă"],
});

/** Returns a function to call with the number of events stored. The list is fetched again when that changes. */
export function eventList() {
  const filter = byId("event-filter");
  let [stored, now, shown, busy] = [null, 0, null, false];

  async function refresh() {
    const wanted = `${stored} ${filter.value} ${dateOf(now)}`;
    if (busy || wanted === shown) return;
    busy = true;
    const query = new URLSearchParams([["limit", 50], ...FILTERS[filter.value].map((kind) => ["kind", kind])]);
    try {
      const { events } = await get(`/api/v1/events?${query}`);
      show(byId("event-rows"), events.length ? events.map((event) => eventRow(event, now)) : remark(T.none));
      shown = wanted;
    } catch (error) {
      show(byId("event-rows"), remark(error.message));
      shown = null;
    }
    busy = false;
  }

  filter.append(...Object.keys(FILTERS).map((name) => option(name, T[name])));
  filter.addEventListener("change", refresh);
  return (count, time) => {
    [stored, now] = [count, time];
    refresh();
  };
}

/** An alarm's event does not tell its priority, so it gets no colour. */
export const eventTone = (event) => (event.value !== "raised" ? "" : event.severity === "none" ? "raised" : event.severity);

export const eventText = (event) => said(event) + (event.user ? ` (${event.user})` : "");

function eventRow(event, now) {
  const title = `${dateOf(event.time)} ${zoneOf(event.time)}`;
  const time = html("time", { datetime: event.time, title }, moment(event.time, now));
  return row(eventTone(event), time, html("b", {}, event.subject), eventText(event));
}
