// How values are written.

import { language, texts } from "./language.js";

export const KINDS = texts({
  sat: ["lights only", "fără semibariere"],
  bat2: ["two half barriers", "două semibariere"],
  bat4: ["four half barriers", "patru semibariere"],
});
export const ARROWS = { up: "→", down: "←", unknown: "?" };

const T = texts({
  unknown: [["Unknown", "no fresh report"], ["Necunoscut", "fără date recente"]],
  closed: [["Closed", "secured"], ["Închis", "asigurat"]],
  warning: [["Warning", "not secured"], ["Avertizare", "neasigurat"]],
  opening: [["Opening", "booms not yet up"], ["Se deschide", "semibariere încă neridicate"]],
  aside: [["Open", "automatic operation set aside"], ["Deschis", "funcționare automată anulată"]],
  open: [["Open", "to road traffic"], ["Deschis", "circulației rutiere"]],
  for: ["for", "de"],
});

/** A text of the server's, in the present language if it has that. */
export const said = (thing, field = "text") => (language === "ro" && thing[`${field}_ro`]) || thing[field];

export function kilometrePost(metres) {
  const whole = Math.round(Math.abs(metres));
  return `${metres < 0 ? "-" : ""}${Math.floor(whole / 1000)}+${String(whole % 1000).padStart(3, "0")}`;
}

const LOCALE = language === "ro" ? "ro-RO" : "en-GB";
let formats;

/** Times are those of the line, wherever the browser is. */
export function useTimeZone(timeZone) {
  const format = (options) => new Intl.DateTimeFormat(LOCALE, { timeZone, ...options });
  formats = {
    time: format({ timeStyle: "medium" }),
    date: format({ dateStyle: "short" }),
    exact: format({ hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 }),
    typed: new Intl.DateTimeFormat("ro-RO", { timeZone, dateStyle: "short", timeStyle: "medium" }),
    zone: format({ timeZoneName: "short" }),
  };
}

export const timeOfDay = (time) => formats.time.format(new Date(time));

export const exactTime = (time) => formats.exact.format(new Date(time));

/** As it would be typed, in either language: 21.12.2026 14:30:00. */
export const typed = (time) => formats.typed.format(new Date(time)).replace(",", "");

export const dateOf = (time) => formats.date.format(new Date(time));

/** Such as EEST. It tells apart the hour that comes twice in autumn. */
export const zoneOf = (time) =>
  formats.zone.formatToParts(new Date(time)).find((part) => part.type === "timeZoneName").value;

/** With its date, unless that is today's. */
export const moment = (time, now) => (dateOf(time) === dateOf(now) ? "" : `${dateOf(time)} `) + timeOfDay(time);

export const secondsTo = (time, now) => Math.max(0, Math.ceil((Date.parse(time) - now) / 1000));

export function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (seconds < 200) return `${seconds} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export const lasted = (since, now) => duration(Math.max(0, Math.floor((now - Date.parse(since)) / 1000)));

export const causeText = (cause, now) => said(cause) + (cause.since ? ` (${T.for} ${lasted(cause.since, now)})` : "");

export const decimal = (value) => value.toLocaleString(LOCALE, { minimumFractionDigits: 1, maximumFractionDigits: 1 });

export const spaced = (word) => word.replaceAll("_", " ");

export const stationName = (station) => station.name || station.id;

export const crossingName = (crossing) => `${crossing.id} ${crossing.name}`.trim();

/** "normal", "reverse", "moving", "not proved" or "unknown". */
export const pointState = (point) =>
  point?.moving ? "moving" : point?.abnormal ? "not proved" : (point?.lie ?? "unknown");

export const faultText = (fault) => (fault.part ? `${said(fault)} (${fault.part})` : said(fault));

/** The state of the road, as [a word for the style sheet, the word shown, more about it]. */
export function roadState(crossing) {
  if (!crossing?.supply) return ["unknown", ...T.unknown];
  const booms = [crossing.entry_booms, crossing.exit_booms].filter(Boolean);
  if (crossing.secured) return ["closed", ...T.closed];
  if (crossing.warning) return ["warning", ...T.warning];
  if (booms.some((state) => state !== "up")) return ["warning", ...T.opening];
  if (crossing.opening?.state === "granted") return ["aside", ...T.aside];
  return ["open", ...T.open];
}
