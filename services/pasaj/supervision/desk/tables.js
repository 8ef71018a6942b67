// The tables of what is out of the ordinary along the track, and of the services.

import { byId, html, remark, row, show } from "./dom.js";
import { texts } from "./language.js";
import { workBadge, workText } from "./site/maintenance.js";
import { causeText, faultText, spaced } from "./words.js";

const T = texts({
  unknown: ["unknown", "necunoscut"],
  sections: [(count) => `Sections unknown: ${count}`, (count) => `Secțiuni necunoscute: ${count}`],
  signals: [(count) => `Signals unknown: ${count}`, (count) => `Semnale necunoscute: ${count}`],
  nothing: ["No signal is held, and no track circuit has a fault", "Niciun semnal ținut pe oprire, niciun circuit de cale deranjat"],
  failed: ["failed", "defect"],
  partly_failed: ["partly failed", "parțial defect"],
  unproved: ["Its aspect is not proved", "Indicația sa nu are control"],
  stop: ["At stop", "Pe oprire"],
  heard: ["heard", "comunică"],
  silent: ["silent", "nu comunică"],
  store: ["event store", "jurnal"],
  failing: ["failing", "nu scrie"],
  writing: ["writing", "scrie"],
  lost: ["events lost", "evenimente pierdute"],
  mismatched: ["has another line file", "are alt fișier de linie"],
  misses: ["misses", "nu aude"],
  dropped: ["frames dropped", "cadre respinse"],
});
const NODES = texts({
  field: ["field", "teren"],
  concentrator: ["concentrator", "concentrator"],
  controller: ["controller", "automat"],
  interlocking: ["interlocking", "centralizare"],
  supervision: ["supervision", "supraveghere"],
});
const MOST_UNPROVED = 3; // more than this have one cause, and get one row

const name = (id) => html("b", {}, id);
export const nodeName = (id) => NODES[id] ?? id;
const unknown = (text = T.unknown) => remark(html("span", { class: "hatched" }, text));

export function showTrack(status, now) {
  if (!status) return show(byId("track-rows"), unknown());
  const [sections, signals] = [[...status.sections.values()], [...status.signals.values()]];
  const silent = sections.filter((each) => each.state === "unknown").length;
  const unproved = signals.filter((each) => each.aspect === "unknown");
  const rows = [
    silent > 0 && unknown(T.sections(silent)),
    ...(unproved.length > MOST_UNPROVED
      ? [unknown(T.signals(unproved.length))]
      : unproved.map(({ id }) => row("minor", name(id), T.unproved))),
    ...sections.map(sectionRow),
    ...status.maintenance.map((work) => work.scope === "section" && row("", name(work.subject), [workBadge(), " ", workText(work, now)])),
    ...signals.map((signal) => signalRow(signal, now)),
  ];
  show(byId("track-rows"), rows.some(Boolean) ? rows : remark(T.nothing));
}

function sectionRow({ id, faults, modules }) {
  const failing = modules.filter((module) => module.state.endsWith("failed"));
  const troubles = [...faults.map(faultText), ...failing.map((module) => `${module.name} ${T[module.state]}`)];
  return troubles.length > 0 && row("minor", name(id), troubles.join("; "));
}

function signalRow({ id, aspect, stopped_by }, now) {
  if (aspect !== "stop" || stopped_by.some((cause) => ["against_block", "no_route"].includes(cause.kind))) return null;
  return row("", name(id), stopped_by.map((cause) => causeText(cause, now)).join(". ") || T.stop);
}

export function showNodes(status) {
  if (!status) return show(byId("node-rows"), unknown());
  const nodes = [...status.nodes.values()];
  const mismatched = new Set(nodes.flatMap((node) => node.links?.mismatched ?? []));
  const { failing, dropped } = status.store;
  const lost = dropped > 0 && `${T.lost}: ${dropped}`;
  show(
    byId("node-rows"),
    nodes.map((node) => nodeRow(node, mismatched.has(node.id))),
    row(failing || lost ? "minor" : "", name(T.store), failing ? T.failing : T.writing, lost),
  );
}

function nodeRow({ id, state, links }, mismatched) {
  const rejections = Object.entries(links?.rejections ?? {});
  const dropped = rejections.reduce((sum, [, count]) => sum + count, 0);
  const remarks = [
    mismatched && T.mismatched,
    links?.silent.length > 0 && `${T.misses} ${links.silent.map(nodeName).join(", ")}`,
    dropped > 0 && `${T.dropped}: ${dropped}`,
  ];
  const title = rejections.map(([cause, count]) => `${spaced(cause)} ${count}`).join(", ");
  const text = html("span", { class: "quiet", title }, remarks.filter(Boolean).join("; "));
  return row(state === "silent" || mismatched ? "major" : "", name(nodeName(id)), T[state], text);
}
