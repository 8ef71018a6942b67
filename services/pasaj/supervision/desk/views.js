// Which view and which faceplate are shown, and the view's own parameters. The URL's fragment holds them all:
// #line, #overview/TN17, #playback/TN17?at=2026-12-21T12:30:00Z.

import { byId } from "./dom.js";

const VIEWS = ["line", "overview", "alarms", "maintenance", "playback"];
const listeners = [];
let offered = VIEWS;

/** @returns {{view: string, crossing: string, parameters: Record<string, string>}} */
export function place() {
  const [, view, crossing = "", query = ""] = location.hash.match(/^#?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s);
  const parameters = Object.fromEntries(new URLSearchParams(query));
  try {
    return { view: VIEWS.includes(view) ? view : "line", crossing: decodeURIComponent(crossing), parameters };
  } catch {
    return { view: "line", crossing: "", parameters: {} };
  }
}

/** The `href` of a place. */
export function fragment({ view, crossing = "", parameters = {} }) {
  const query = String(new URLSearchParams(parameters)).replaceAll("%3A", ":");
  return `#${view}${crossing && `/${encodeURIComponent(crossing)}`}${query && `?${query}`}`;
}

/** Has `listener` called with the place once the desk has started, and after each move. */
export const onMove = (listener) => listeners.push(listener);

/** Changes what `to` names. Parameters stay behind with their view. With `replace`, Back skips the place that is left. */
export function go(to, { replace = false } = {}) {
  const from = place();
  const target = fragment({ ...from, ...(to.view && to.view !== from.view && { parameters: {} }), ...to });
  if (target !== location.hash) history[replace ? "replaceState" : "pushState"](null, "", target); // assigning the hash would move the focus
  arrive();
}

function arrive() {
  const here = place();
  if (!offered.includes(here.view)) return go({ view: "playback" }, { replace: true });
  const shown = here.view === "playback" ? "line" : here.view;
  for (const each of VIEWS) {
    if (each !== "playback") byId(`${each}-view`).hidden = each !== shown;
    const link = document.querySelector(`nav [data-view="${each}"]`);
    if (each === here.view) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  for (const listener of listeners) listener(here);
}

/** Where nothing is `live`, there are only the views of the record. */
export function views(live) {
  if (!live) offered = ["maintenance", "playback"];
  window.addEventListener("hashchange", arrive);
  document.addEventListener("keydown", (event) => {
    if (document.querySelector("dialog[open]") || event.defaultPrevented) return;
    const view = event.altKey && !event.ctrlKey && VIEWS.find((_, index) => event.code === `Digit${index + 1}`);
    if (view) {
      event.preventDefault();
      go({ view });
    } else if (event.key === "Escape" && place().crossing) go({ crossing: "" });
  });
  arrive();
}
