// What the tabs share: tables, links and badges.

import { located } from "../api.js";
import { priorityBadge } from "../alarms.js";
import { html } from "../dom.js";
import { language, texts } from "../language.js";
import { fragment } from "../views.js";

const [MARGIN_MS, AROUND_MS] = [30_000, 150_000];
const T = texts({
  note: ["○ Note", "○ Notă"],
  playback: ["Playback", "Redare"],
  report: ["Report", "Raport"],
});

export const TONES = { high: "major", medium: "minor" };

export const badge = (priority) =>
  priority === "note" ? html("b", { class: "badge" }, T.note) : priorityBadge({ priority, acknowledged: true, shelved_until: null });

export const quiet = (...text) => html("p", { class: "quiet" }, text);

/**
 * Each of `rows` is [its class, its cells]. On a phone a row becomes a card, where each cell shows its heading.
 * @param {string} name
 * @param {string[]} headings
 * @param {any[][]} rows
 */
export function table(name, headings, rows) {
  const cell = (content, index) => html("td", { "data-heading": headings[index] }, content && html("div", {}, content));
  return html(
    "table",
    { class: `records ${name}` },
    html("thead", {}, html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, rows.map(([tone, ...cells]) => html("tr", { class: tone ?? "" }, cells.map(cell)))),
  );
}

export const tabLink = (parameters, text) => html("a", { href: fragment({ view: "maintenance", parameters }) }, text);

const isCrossing = (layout, id) => layout.crossings.some((each) => each.id === id);

const iso = (ms) => new Date(ms).toISOString().replace(/\.\d+/, "");

/** Opens the faceplate too, if `subject` is a crossing. */
export function playbackLink(layout, subject, ms) {
  const crossing = isCrossing(layout, subject) ? subject : "";
  return html("a", { href: fragment({ view: "playback", crossing, parameters: { at: iso(Math.ceil(ms / 1000) * 1000) } }) }, T.playback);
}

export function reportLink(crossing, fromMs, toMs) {
  const query = new URLSearchParams({ crossing, from: iso(fromMs - MARGIN_MS), to: iso(toMs + MARGIN_MS), language });
  return html("a", { href: located(`/report?${query}`), target: "_blank" }, T.report);
}

/** For something that began at `time`. A crossing's has a report of the minutes around it too. */
export function pastLinks(layout, subject, time) {
  const ms = Date.parse(time);
  return [playbackLink(layout, subject, ms), isCrossing(layout, subject) && reportLink(subject, ms - AROUND_MS, ms + AROUND_MS)];
}

export const links = (...each) => html("span", { class: "links" }, each);

/** Gives `list` these elements in this order. If it has them already, nothing moves; if not, the focus stays. */
export function arrange(list, elements) {
  if (elements.length === list.children.length && elements.every((each, index) => each === list.children[index])) return;
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  list.replaceChildren(...elements);
  if (list.contains(focused)) focused.focus();
}
