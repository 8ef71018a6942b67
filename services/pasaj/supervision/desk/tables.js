// The tables of what is out of the ordinary along the track, and of the services.

import { byId, html, remark, row, show } from "./dom.js";
import { faultText, spaced, unknownSections } from "./words.js";

const name = (id) => html("b", {}, id);

export function showTrack(status) {
  if (!status) return show(byId("track-rows"), remark("Unknown"));
  const unknown = unknownSections(status);
  const rows = [
    unknown && remark(unknown),
    ...[...status.sections.values()].map(sectionRow),
    ...[...status.signals.values()].map(signalRow),
  ];
  show(byId("track-rows"), rows.some(Boolean) ? rows : remark("No signal is held, and no track circuit has a fault"));
}

function sectionRow({ id, faults, modules }) {
  const failing = modules.filter((module) => module.state.endsWith("failed"));
  const texts = [...faults.map(faultText), ...failing.map((module) => `${module.name} ${spaced(module.state)}`)];
  return texts.length > 0 && row("minor", name(id), texts.join("; "));
}

function signalRow({ id, aspect, stopped_by }) {
  if (aspect === "unknown") return row("minor", name(id), "Its aspect is not proved");
  const idle = stopped_by.some((cause) => ["against_block", "no_route"].includes(cause.kind));
  return aspect === "stop" && !idle && row("", name(id), stopped_by.map((cause) => cause.text).join(". ") || "At stop");
}

export function showNodes(status) {
  if (!status) return show(byId("node-rows"), remark("Unknown"));
  const nodes = [...status.nodes.values()];
  const mismatched = new Set(nodes.flatMap((node) => node.links?.mismatched ?? []));
  const { failing, dropped } = status.store;
  const lost = dropped > 0 && `${dropped} events lost`;
  show(
    byId("node-rows"),
    nodes.map((node) => nodeRow(node, mismatched.has(node.id))),
    row(failing || lost ? "minor" : "", name("event store"), failing ? "failing" : "writing", lost),
  );
}

function nodeRow({ id, state, links }, mismatched) {
  const rejections = Object.entries(links?.rejections ?? {}).map(([cause, count]) => `${spaced(cause)} ${count}`);
  const remarks = [
    mismatched && "has another line file",
    links?.silent.length > 0 && `misses ${links.silent.join(", ")}`,
    rejections.length > 0 && `frames dropped: ${rejections.join(", ")}`,
  ];
  const text = html("span", { class: "quiet" }, remarks.filter(Boolean).join("; "));
  return row(state === "silent" || mismatched ? "major" : "", name(id), state, text);
}
