// The list of recent events.

import { get } from "./api.js";
import { byId, html, remark, row, show } from "./dom.js";
import { timeOfDay } from "./words.js";

const FILTERS = {
  "Crossings, faults and commands": ["crossing", "fault", "alarm", "command", "route_setting"],
  "Faults and alarms": ["fault", "alarm"],
  "Commands and logins": ["command", "route_setting", "login"],
  "Routes and points": ["route", "point", "station"],
  "Sections and signals": ["section", "signal", "block"],
  Everything: [],
};

/** Returns a function to call with the number of events stored. The list is fetched again when that changes. */
export function eventList() {
  const filter = byId("event-filter");
  let [stored, shown, busy] = [null, null, false];

  async function refresh() {
    const wanted = `${stored} ${filter.value}`;
    if (busy || wanted === shown) return;
    busy = true;
    const query = new URLSearchParams([["limit", 50], ...FILTERS[filter.value].map((kind) => ["kind", kind])]);
    try {
      const { events } = await get(`/api/v1/events?${query}`);
      show(byId("event-rows"), events.length ? events.map(eventRow) : remark("None yet"));
      shown = wanted;
    } catch (error) {
      show(byId("event-rows"), remark(error.message));
      shown = null;
    }
    busy = false;
  }

  filter.append(...Object.keys(FILTERS).map((name) => html("option", {}, name)));
  filter.addEventListener("change", refresh);
  return (count) => {
    stored = count;
    refresh();
  };
}

function eventRow(event) {
  const tone = event.value !== "raised" ? "" : event.severity === "major" ? "major" : "minor";
  const title = new Date(event.time).toLocaleString("en-GB");
  const time = html("time", { datetime: event.time, title }, timeOfDay(event.time));
  return row(tone, time, html("b", {}, event.subject), event.user ? `${event.text} (${event.user})` : event.text);
}
