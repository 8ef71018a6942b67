// One crossing's card (BAT 8, 83): its state, why, its equipment, and its commands.

import { commandButtons } from "./commands.js";
import { html, show } from "./dom.js";
import { equipment } from "./equipment.js";
import { faultText, kilometrePost, KINDS, roadState, secondsTo } from "./words.js";

export function crossingCard(crossing, holder) {
  const state = html("div");
  const notes = html("ul", { class: "notes" });
  const details = html("dl");
  const [commands, showCommands] = commandButtons(crossing);
  const about = `km ${kilometrePost(crossing.at_m)} · ${KINDS[crossing.kind]}`;
  const title = html("h2", {}, `${crossing.id} ${crossing.name}`, html("small", {}, about));
  const attributes = { class: "crossing panel", "data-crossing": crossing.id };
  holder.append(html("article", attributes, title, state, notes, details, commands));

  return (status, now) => {
    const present = status?.crossings.get(crossing.id);
    const [tone, word, more] = roadState(present);
    const headline = [html("strong", {}, word), html("span", {}, more), present && badges(present)];
    show(state, html("p", { class: `state ${tone}` }, headline));
    show(notes, present && explanations(present, now));
    show(details, equipment(crossing, present));
    showCommands(status, present);
  };
}

function badges(crossing) {
  const badge = (text, tone = "") => html("b", { class: `badge ${tone}` }, text);
  return [
    ["bib", "bdb", "baf", "bis"].map((latch) => crossing[latch] && badge(latch.toUpperCase())),
    crossing.panel?.key_turned && badge("Local panel"),
    crossing.desk_bell && badge("Bell", "ringing"),
  ];
}

function explanations(crossing, now) {
  const note = (tone, label, text, title = "") =>
    html("li", { class: tone, title }, html("b", {}, label), html("span", {}, text));
  const fault = (tone, each) => note(tone, tone, faultText(each), `${each.reaction} (${each.clause})`);
  // A silent concentrator is one cause, however many sections it has.
  const unknown = crossing.closed_by.filter((each) => each.kind === "section_unknown");
  const causes = crossing.closed_by
    .filter((each) => unknown.length < 2 || !unknown.includes(each))
    .map((each) => each.text);
  if (unknown.length > 1) causes.push(`${unknown.length} sections have no fresh report`);
  return [
    crossing.faults.map((each) => fault(each.severity, each)),
    crossing.alarms.map((each) => fault("alarm", each)),
    causes.length > 0 && note("why", "cause", causes.join(". ")),
    crossing.opening?.state === "awaiting_signals" && note("why", "opens", "Once the signals are proved at stop"),
    crossing.opening?.opens_at && note("why count", "opens", `In ${secondsTo(crossing.opening.opens_at, now)} s`),
  ];
}
