// How often a crossing's seals were broken, by whom and why.

import { get } from "./api.js";
import { commandName } from "./buttons.js";
import { OUTCOMES } from "./commands.js";
import { badge } from "./crossing.js";
import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { moment } from "./words.js";

const SHOWN = 5;
const T = texts({
  routine: ["Routine use", "Utilizare de rutină"],
  advice: ["Have the cause looked into.", "Cereți cercetarea cauzei."],
  unknown: ["unknown", "necunoscut"],
});

/** Returns the record's element, and the part that keeps it up to date. */
export function sealRecord(crossing) {
  const [counts, flag, history] = [html("p", { class: "counts" }), html("p"), html("ul")];
  let [wanted, uses] = [null, []];

  async function fetchUses(key) {
    wanted = key;
    const answer = await get(`/api/v1/seals?${new URLSearchParams({ subject: crossing.id })}`).catch(() => null);
    if (wanted !== key) return;
    if (answer) uses = answer.uses.slice(0, SHOWN);
    else wanted = null;
  }

  function part(status, now) {
    const seal = status?.seals.get(crossing.id);
    const count = (name) => html("span", {}, `${name} `, html("b", {}, String(seal?.uses[name] ?? 0)));
    show(counts, status ? ["BIB", "BDB", "BAF", "BIS"].map(count) : html("span", { class: "hatched" }, T.unknown));
    show(flag, seal?.routine && [badge(T.routine, "minor"), " ", T.advice]);
    show(history, uses.map((use) => html("li", {}, entry(use, now))));
    const key = status && JSON.stringify([seal, status.commands.find((each) => each.subject === crossing.id)]);
    if (key && key !== wanted) fetchUses(key);
  }
  return [html("div", {}, counts, flag, history), part];
}

function entry(use, now) {
  const failed = use.result && use.result !== "accepted" && ` (${OUTCOMES[use.result]})`;
  const text = html("span", {}, html("b", {}, commandName(use)), failed, ` ${use.user}: ${use.why}`);
  return [html("time", { class: "quiet", datetime: use.time }, moment(use.time, now)), text];
}
