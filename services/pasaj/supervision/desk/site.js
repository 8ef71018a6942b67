// Work on site. Each control is [its element, the part that keeps it up to date].

import { html, option } from "./dom.js";
import { texts } from "./language.js";
import { maintenanceMode, sectionsOf } from "./site/maintenance.js";
import { faultNotes } from "./site/notes.js";
import { lampTest, selfTest } from "./site/tests.js";

export { faultNotes, lampTest, maintenanceMode, selfTest };

const T = texts({
  mode: ["Maintenance mode", "Regim de întreținere"],
  lamps: ["Lamp test", "Proba lămpilor"],
  circuits: ["Track circuits", "Circuite de cale"],
  notes: ["Notes", "Note"],
  section: ["Section", "Secțiune"],
});

/** All of them for one crossing, folded. */
export function workOnSite(layout, crossing, desk) {
  const controls = {
    mode: maintenanceMode(layout, crossing.id, desk, "crossing"),
    lamps: lampTest(crossing, desk),
    circuits: circuits(layout, crossing, desk),
    notes: faultNotes(layout, { subject: crossing.id }, desk),
  };
  const fold = ([name, [element]]) => html("details", { "data-site": name }, html("summary", {}, T[name]), element);
  const part = (status, now) => Object.values(controls).forEach(([, each]) => each(status, now));
  return [html("div", {}, Object.entries(controls).map(fold)), part];
}

function circuits(layout, crossing, desk) {
  const choice = html("select", { onchange: choose }, sectionsOf(crossing).map((id) => option(id)));
  const holder = html("div", { class: "site" });
  let [controls, latest] = [[], [null, 0]];

  function choose() {
    controls = choice.value ? [selfTest(layout, choice.value, desk), maintenanceMode(layout, choice.value, desk, "section")] : [];
    holder.replaceChildren(...controls.map(([element]) => element));
    part(...latest);
  }

  function part(...beat) {
    latest = beat;
    for (const [, each] of controls) each(...beat);
  }
  choose();
  return [html("div", { class: "site" }, html("label", { class: "line" }, T.section, choice), holder), part];
}
