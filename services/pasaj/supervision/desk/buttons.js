// A crossing's sealed buttons (BAT 9), and how far its latest command has got.

import { OUTCOMES } from "./commands.js";
import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { crossingName, moment, said } from "./words.js";

const LABELS = texts({
  BIB: ["Close", "Închidere"],
  BDB: ["Open once", "Deschidere"],
  BAF: ["Cancel auto", "Anulare"],
  BIS: ["Silence", "Oprire sonerie"],
});
const T = texts({
  release: ["Release", "Revenire"],
  releaseOf: [(name) => `Release ${name}`, (name) => `Revenire ${name}`],
  at: ["at", "la"],
  stale: ["Commands are off: there is no live data.", "Comenzile sunt oprite: nu există date în timp real."],
  interlocking: ["Commands are off: the interlocking is silent.", "Comenzile sunt oprite: centralizarea nu comunică."],
  controller: ["Only BIS works: the controller is silent.", "Funcționează doar BIS: automatul nu comunică."],
});
const LATCHING = ["BIB", "BAF"];

export const commandName = ({ name, release }) => (release ? T.releaseOf(name) : name);

/** Returns the buttons' element, and the part that keeps them up to date. */
export function commandButtons(crossing, desk) {
  const path = `/api/v1/crossings/${encodeURIComponent(crossing.id)}/commands`;
  const forbidden = desk.whyNot("operate", crossing.id, crossing.station);
  const [off, result] = [html("p", { id: "commands-off", class: "quiet" }), html("p", { class: "result", role: "status" })];
  const button = (name) => html("button", { "data-command": name, "aria-describedby": off.id, onclick: () => ask(name) });
  const buttons = Object.keys(LABELS).map(button);
  let present = null;

  const latched = (name) => LATCHING.includes(name) && Boolean(present?.[name.toLowerCase()]);

  function ask(name) {
    const command = { name, release: latched(name) };
    desk.sealed(path, command, `${commandName(command)} ${T.at} ${crossingName(crossing)}?`);
  }

  function part(status, now) {
    present = status?.crossings.get(crossing.id);
    const allOff = forbidden || (!status && T.stale) || (status.nodes.get("interlocking").state !== "heard" && T.interlocking);
    const why = allOff || (present.warning === null && T.controller);
    show(off, why);
    for (const each of buttons) {
      const name = each.dataset.command;
      each.disabled = Boolean(name === "BIS" ? allOff : why);
      each.classList.toggle("latched", latched(name));
      show(each, html("b", {}, name), " ", latched(name) ? T.release : LABELS[name]);
    }
    const latest = status?.commands.find((each) => each.subject === crossing.id && each.name in LABELS);
    result.dataset.result = latest?.state ?? "";
    show(result, latest && progress(latest, now));
  }

  return [html("div", { class: "commands" }, html("div", { class: "buttons" }, buttons), off, result), part];
}

function progress(command, now) {
  const steps = { sent: [], done: ["sent", "accepted"] }[command.state] ?? ["sent"];
  const reason = said(command, "reason");
  return [
    `${moment(command.time, now)} ${commandName(command)}: `,
    steps.map((step) => `${OUTCOMES[step]} → `),
    html("b", {}, OUTCOMES[command.state]),
    reason && `. ${reason}`,
  ];
}
