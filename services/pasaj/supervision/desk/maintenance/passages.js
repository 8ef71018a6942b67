// Each train at each crossing, with the limits that it missed.

import { html } from "../dom.js";
import { texts } from "../language.js";
import { STATES } from "../terms.js";
import { ARROWS, said } from "../words.js";
import { amount, number, span, when } from "./figures.js";
import { badge, links, playbackLink, quiet, reportLink, table, TONES } from "./pieces.js";

const LONGEST_S = 2 * 3600; // before or after the train, so that a report is never refused as too long
const T = texts({
  title: ["Passages", "Treceri de trenuri"],
  headings: [
    ["Time", "Crossing", "Track", "Warning", "Delay", "Down", "Up", "Closed", "Limits", "More"],
    ["Ora", "Trecere", "Fir", "Avertizare", "Temporizare", "Coborâre", "Ridicare", "Închis", "Limite", "Detalii"],
  ],
  met: ["None missed", "Niciuna depășită"],
  gap: ["Data is missing", "Lipsesc date"],
  going: ["The road has not opened yet", "Drumul nu s-a deschis încă"],
  key: [
    "The warning time is a range: the least and the most that it can have been. Two boom times are entry / exit. A dash was not measured.",
    "Timpul de avertizare este un interval: minimul și maximul posibil. Doi timpi de semibarieră înseamnă intrare / ieșire. Liniuța înseamnă nemăsurat.",
  ],
});

/** Rounded outwards, so that 49.96 s is not shown as 50. */
function warning({ warning_s, warning_most_s }) {
  const [least, most] = [warning_s && Math.floor(10 * warning_s) / 10, warning_most_s && Math.ceil(10 * warning_most_s) / 10];
  if (least !== null && most !== null) return `${number(least)}–${amount(most, "s")}`;
  return least !== null ? `≥ ${amount(least, "s")}` : most !== null ? `≤ ${amount(most, "s")}` : "–";
}

function passageRow(layout, passage) {
  const { crossing, missed, delays_s, travels_s } = passage;
  const pairs = layout.crossings.find((each) => each.id === crossing)?.kind === "bat4" ? ["entry", "exit"] : ["entry"];
  const marked = (text, test) => (missed.some(test) ? html("mark", {}, text) : text);

  function booms(values, kind, way = "") {
    const cell = (part) => marked(part in values ? number(values[part]) : "–", (each) => each.kind === kind && each.part === part);
    return [pairs.map((pair, index) => [index > 0 && " / ", cell(pair + way)]), pairs.some((pair) => pair + way in values) && "\u00a0s"];
  }

  const limits = [
    ...missed.map((each) => html("p", {}, badge(each.priority), " ", said(each), " ", html("small", { class: "quiet" }, each.clause))),
    passage.gap && html("p", {}, html("span", { class: "hatched" }, T.gap)),
    !passage.final && quiet(T.going),
  ].filter(Boolean);
  const ms = Date.parse(passage.time);
  const beforeS = passage.warning_most_s ?? passage.warning_s ?? 120;
  const afterS = Math.max(30, (passage.closed_s ?? 240) - (passage.warning_s ?? 0));
  return [
    TONES[Object.keys(TONES).find((priority) => missed.some((each) => each.priority === priority))],
    when(passage.time),
    html("b", {}, crossing),
    `${passage.track} ${ARROWS[passage.direction]} ${STATES[passage.direction]}`,
    marked(warning(passage), (each) => each.kind.startsWith("warning_")),
    booms(delays_s, "lowering_delay"),
    booms(travels_s, "boom_travel", ".down"),
    booms(travels_s, "boom_travel", ".up"),
    span(passage.closed_s),
    limits.length > 0 ? limits : quiet(T.met),
    links(playbackLink(layout, crossing, ms), reportLink(crossing, ms - 1000 * Math.min(beforeS, LONGEST_S), ms + 1000 * Math.min(afterS, LONGEST_S))),
  ];
}

export const passages = (layout) => ({
  title: T.title,
  route: "passages",
  filters: ["crossing", "from", "to", "missed"],
  draw: (answer) => [table("passages", T.headings, answer.passages.map((each) => passageRow(layout, each))), quiet(T.key)],
});
