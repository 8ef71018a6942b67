// The bar that is always in view: the worst thing that the dispatcher must know.

import { bell } from "./bell.js";
import { byId, html, show } from "./dom.js";
import { faultText, unknownSections } from "./words.js";

export function bar() {
  const ring = bell();
  return (status) => {
    const [tone, headline, detail] = summary(status);
    byId("bar").className = tone;
    show(byId("bar"), html("strong", {}, headline), html("span", {}, detail));
    ring(tone.includes("ringing"));
  };
}

function summary(status) {
  if (!status) return ["lost", "NO LIVE DATA", "Every state is unknown and commands are off. Reconnecting…"];
  const crossings = [...status.crossings.values()];
  const rank = (each) => 2 * each.desk_bell + (each.severity === "major");
  const silent = [...status.nodes.values()].filter((node) => node.state === "silent").map((node) => node.id);
  const troubles = [
    silent.length > 0 && `Silent: ${silent.join(", ")}`,
    ...[...crossings.sort((a, b) => rank(b) - rank(a)), ...status.sections.values()].map((each) => {
      const faults = [...each.faults, ...(each.alarms ?? [])];
      return faults.length > 0 && `${each.id}: ${faults.map(faultText).join(", ")}`;
    }),
    ...[...status.points.values()].map((point) => point.abnormal && `Point ${point.id} is not proved`),
    unknownSections(status),
    status.store.failing && "Events are not being stored",
  ].filter(Boolean);
  const major = crossings.some((each) => each.severity === "major");
  const [tone, what] = major ? ["major", "Major fault"] : ["minor", "Attention"];
  if (crossings.some((each) => each.desk_bell)) return [`${tone} ringing`, `BELL · ${what}`, troubles.join("  ·  ")];
  return troubles.length ? [tone, what, troubles.join("  ·  ")] : ["normal", "Live", "No faults"];
}
