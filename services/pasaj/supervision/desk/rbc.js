// A crossing's order to the RBC, and whether the RBC has loaded it (WD 6).

import { html } from "./dom.js";
import { texts } from "./language.js";

const ORDERS = texts({
  speed_restriction: [(kmh) => `Speed restriction, ${kmh} km/h`, (kmh) => `Restricție de viteză, ${kmh} km/h`],
  on_sight: [(kmh) => `On Sight, ${kmh} km/h`, (kmh) => `Mers la vedere (OS), ${kmh} km/h`],
  revoke: [() => "No restriction", () => "Fără restricție"],
});

const LOADING = texts({
  loaded: ["loaded", "încărcat"],
  awaited: ["sent", "transmis"],
  not_loaded: ["NOT loaded", "NEÎNCĂRCAT"],
  silent: ["not confirmed", "neconfirmat"],
  unknown: ["unknown", "necunoscut"],
});

const CAUSES = texts({
  not_secured_in_time: ["Not secured in time", "Neasigurată la timp"],
  major_fault: ["Major fault", "Deranjament major"],
  cancelled: ["Automatic operation is set aside", "Funcționarea automată este anulată"],
  silent: ["Controller silent", "Automatul nu comunică"],
  train_near: ["Until the road is secured for the train that is near", "Până la asigurarea trecerii pentru trenul din apropiere"],
  unknown: ["Unknown cause", "Cauză necunoscută"],
});

const LOOKS = { not_loaded: "badge major", silent: "hatched", unknown: "hatched" };

export function rbcOrder({ kind, speed_kmh, causes, loading }) {
  const state = html("span", { class: LOOKS[loading] ?? "" }, LOADING[loading]);
  if (kind === "unknown") return state;
  const why = html("small", {}, causes.map((each) => CAUSES[each]).join(". "));
  return html("span", {}, html("b", {}, ORDERS[kind](speed_kmh)), ": ", state, why);
}
