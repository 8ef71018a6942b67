// How the maintenance view writes times and measurements.

import { html } from "../dom.js";
import { language } from "../language.js";
import { duration, zoneOf } from "../words.js";

export const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];
const LOCALE = language === "ro" ? "ro-RO" : "en-GB";
let clock;

export function useClockOf(timeZone) {
  clock = new Intl.DateTimeFormat("ro-RO", { timeZone, dateStyle: "short", timeStyle: "long" });
}

/** On the line's clock, and in both languages as it is typed: 21.12.2026 14:30:00. */
export function written(time) {
  const { day, month, year, hour, minute, second } = Object.fromEntries(clock.formatToParts(new Date(time)).map((each) => [each.type, each.value]));
  return `${day}.${month}.${year} ${hour}:${minute}:${second}`;
}

export const toTheDay = (time) => written(time).slice(0, 10);

export const toTheMinute = (time) => written(time).slice(0, -3);

/** How far the line's clock is ahead of UTC. */
export function offsetMs(ms) {
  const [day, month, year, ...time] = written(ms).split(/\D/).map(Number);
  return Date.UTC(year, month - 1, day, ...time) - Math.floor(ms / 1000) * 1000;
}

/** What to type for this minute. In the hour that comes twice, that needs its offset. */
export function typed(ms) {
  const [text, offset] = [toTheMinute(ms), offsetMs(ms)];
  if (![ms - HOUR_MS, ms + HOUR_MS].some((other) => toTheMinute(other) === text)) return text;
  return `${text} ${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}

export const when = (time) => html("time", { datetime: time, title: zoneOf(time) }, written(time));

export const number = (value, most = 1, least = most) =>
  value.toLocaleString(LOCALE, { minimumFractionDigits: least, maximumFractionDigits: most });

/** A dash is what was not measured. */
export const amount = (value, unit, digits = 1) => (value == null ? "–" : `${number(value, digits)}\u00a0${unit}`);

const days = new Intl.NumberFormat(LOCALE, { style: "unit", unit: "day", unitDisplay: "long" }).format;

export function span(seconds) {
  if (seconds == null) return "–";
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? duration(Math.max(0, Math.round(seconds))) : days(Math.floor(hours / 24)) + (hours % 24 ? ` ${hours % 24} h` : "");
}

/** By the line's calendar, such as "tomorrow" or "in 3 days". */
export function daysAhead(time, now) {
  const day = (ms) => Math.floor((ms + offsetMs(ms)) / DAY_MS);
  return new Intl.RelativeTimeFormat(LOCALE, { numeric: "auto" }).format(day(Date.parse(time)) - day(now), "day");
}

export const between = (start, end) => span((new Date(end).getTime() - new Date(start).getTime()) / 1000);
