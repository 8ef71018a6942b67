// Past alarms, and the recorder's events.

import { html } from "../dom.js";
import { texts } from "../language.js";
import { said } from "../words.js";
import { between, when } from "./figures.js";
import { KINDS, troubleText } from "./findings.js";
import { badge, links, pastLinks, playbackLink, quiet, table, TONES } from "./pieces.js";
import { tools } from "./tools.js";

const FILTERS = ["crossing", "section", "kind", "from", "to"];
const EVENT_KINDS = texts({
  crossing: ["Crossings", "Treceri la nivel"],
  section: ["Sections", "Secțiuni"],
  signal: ["Signals", "Semnale"],
  block: ["Block", "Bloc de linie"],
  route: ["Routes", "Parcursuri"],
  point: ["Points", "Macazuri"],
  station: ["Stations", "Stații"],
  node: ["Services", "Servicii"],
  fault: ["Faults", "Deranjamente"],
  alarm: ["Alarms", "Alarme"],
  command: ["Commands", "Comenzi"],
  route_setting: ["Automatic route setting", "Parcursuri automate"],
  maintenance: ["Maintenance mode", "Regim de întreținere"],
  note: ["Notes", "Note"],
  test: ["Tests", "Teste"],
  login: ["Logins", "Autentificări"],
  gap: ["Gaps in the record", "Lipsuri în înregistrare"],
  record: ["The record itself", "Înregistrarea însăși"],
});
const T = texts({
  alarms: ["Alarm history", "Istoric alarme"],
  events: ["Events", "Evenimente"],
  alarmHeadings: [
    ["Priority", "Since", "Lasted", "Where", "Acknowledged", "Alarm", "More"],
    ["Prioritate", "De la", "Durată", "Unde", "Confirmată", "Alarmă", "Detalii"],
  ],
  eventHeadings: [
    ["Time", "Time at the source", "Where", "Event", "More"],
    ["Ora", "Ora la sursă", "Unde", "Eveniment", "Detalii"],
  ],
  open: ["not seen to clear", "fără revenire constatată"],
});

const alarmRow = (layout, alarm, notes) => [
  !alarm.ended && TONES[alarm.priority],
  badge(alarm.priority),
  when(alarm.since),
  alarm.ended ? between(alarm.since, alarm.ended) : html("b", {}, T.open),
  html("b", {}, alarm.subject),
  alarm.acknowledged && [when(alarm.acknowledged), quiet(alarm.acknowledged_by)],
  [troubleText(alarm), notes],
  links(pastLinks(layout, alarm.subject, alarm.since)),
];

export function alarms(layout, desk) {
  let [kinds, folds] = [KINDS, []];

  function draw(answer) {
    folds = answer.alarms.map((each) => tools(layout, desk, each));
    return table("past-alarms", T.alarmHeadings, answer.alarms.map((each, index) => alarmRow(layout, each, folds[index][0])));
  }

  return {
    title: T.alarms,
    route: "alarms",
    filters: FILTERS,
    kinds: (answer) => (kinds = answer ? { ...Object.fromEntries(answer.kinds.map((each) => [each.kind, said(each)])), ...KINDS } : kinds),
    draw,
    beat: (status, now) => folds.forEach(([, part]) => part(status, now)),
  };
}

const eventRow = (layout, event) => [
  event.value === "raised" && (event.severity === "major" ? "major" : "minor"),
  when(event.time),
  event.source_time && when(event.source_time),
  html("b", {}, event.subject),
  html("span", { class: event.kind === "gap" ? "hatched" : "" }, said(event), event.user && ` (${event.user})`),
  links(playbackLink(layout, event.subject, Date.parse(event.source_time ?? event.time))),
];

export const events = (layout) => ({
  title: T.events,
  route: "events",
  filters: FILTERS,
  kinds: () => EVENT_KINDS,
  draw: (answer) => table("past-events", T.eventHeadings, answer.events.map((each) => eventRow(layout, each))),
});
