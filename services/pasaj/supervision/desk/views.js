// Which view and which faceplate are shown. The URL's fragment holds both: #line, #alarms, #overview/TN17.

import { byId } from "./dom.js";

const VIEWS = ["line", "overview", "alarms"];

function place() {
  const [view, crossing = ""] = location.hash.slice(1).split("/");
  try {
    return { view: VIEWS.includes(view) ? view : "line", crossing: decodeURIComponent(crossing) };
  } catch {
    return { view: "line", crossing: "" };
  }
}

/** Calls `onMove` with the id of the crossing that is open, or "": now, and after each move. Returns how to move. */
export function views(onMove) {
  function arrive() {
    const { view, crossing } = place();
    for (const each of VIEWS) {
      byId(`${each}-view`).hidden = each !== view;
      const link = document.querySelector(`nav [data-view="${each}"]`);
      if (each === view) link.setAttribute("aria-current", "page");
      else link.removeAttribute("aria-current");
    }
    onMove(crossing);
  }

  function go(to) {
    const { view, crossing } = { ...place(), ...to };
    const fragment = crossing ? `#${view}/${encodeURIComponent(crossing)}` : `#${view}`;
    if (fragment !== location.hash) history.pushState(null, "", fragment); // assigning the hash would move the focus
    arrive();
  }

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
  return go;
}
