// The controls for work on site, in a fold. They are made when it is first opened.

import { html } from "../dom.js";
import { texts } from "../language.js";
import { faultNotes, lampTest, maintenanceMode, selfTest } from "../site.js";

const T = texts({
  tools: ["Notes and tests", "Note și teste"],
  notes: ["Notes", "Note"],
  test: ["Test", "Test"],
  mode: ["Maintenance mode", "Regim de întreținere"],
});

/**
 * Returns the fold and its part. `about` is a fault, or only a subject. With the `crossing` or the `section` that it
 * lies at, a live line has its test and its maintenance mode beside the notes.
 */
export function tools(layout, desk, about, { crossing = null, section = null } = {}) {
  const onSite = desk.live && (crossing || section);
  const element = html("details", { class: "tools", ontoggle }, html("summary", {}, onSite ? T.tools : T.notes));
  let [parts, latest] = [null, [null, 0]];

  function controls() {
    const notes = faultNotes(layout, about, desk);
    if (!onSite) return { notes };
    const test = crossing ? lampTest(crossing, desk) : selfTest(layout, section.id, desk);
    return { notes, test, mode: maintenanceMode(layout, about.subject, desk, crossing ? "crossing" : "section") };
  }

  function ontoggle() {
    parts ??= Object.entries(controls()).map(([name, [child, part]]) => {
      element.append(html("div", {}, onSite && html("h3", {}, T[name]), child));
      return part;
    });
    draw(...latest);
  }

  function draw(...beat) {
    latest = beat;
    if (element.open) for (const part of parts ?? []) part(...beat);
  }
  return [element, draw];
}
