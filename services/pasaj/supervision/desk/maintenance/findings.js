// What diagnosis has found, with its evidence.

import { html } from "../dom.js";
import { texts } from "../language.js";
import { faultText, said, spaced } from "../words.js";
import { between, number, toTheDay, when } from "./figures.js";
import { badge, links, pastLinks, quiet, table, tabLink, TONES } from "./pieces.js";

const OF_CROSSINGS = texts({
  warning_short: ["Warning under 50 s", "Avertizare sub 50 s"],
  warning_long: ["Warning over 120 s", "Avertizare peste 120 s"],
  booms_not_down: ["Booms not down", "Semibariere necoborâte"],
  road_signal_dark: ["Road signal dark", "Semnal rutier stins"],
  lowering_delay: ["Delay before lowering", "Temporizare la coborâre"],
  boom_travel: ["Boom travel", "Cursa semibarierelor"],
  closing_slow: ["Slow closing", "Închidere lentă"],
  travel_creeping: ["Boom travel creeping", "Cursă în creștere"],
  battery_draining: ["Battery draining faster", "Descărcare mai rapidă a bateriei"],
});
export const OF_SECTIONS = texts({
  module_failed: ["Module failed", "Modul în deranjament total"],
  module_partly_failed: ["Module partly failed", "Modul în deranjament parțial"],
  broken_rail_reported: ["Broken rail reported", "Șină ruptă semnalată"],
  broken_rail: ["Broken rail suspected", "Posibilă șină ruptă"],
  failed_joint: ["Failed joint", "Joantă străpunsă"],
  train_vanished: ["Train vanished", "Tren dispărut"],
  lost_shunt: ["Lost shunt", "Pierderea șuntului"],
  flicker: ["Flicker", "Ocupare intermitentă"],
  level_sinking: ["Level sinking", "Nivel în scădere"],
  residual_rising: ["Residual level rising", "Tensiune reziduală în creștere"],
});
export const KINDS = { ...OF_CROSSINGS, ...OF_SECTIONS };
const EVIDENCE = texts({
  level_v: ["level", "nivel"],
  pick_up_v: ["pick-up", "atragere"],
  supply_v: ["supply", "alimentare"],
  faults: ["faults", "deranjamente"],
  code: ["code heard", "cod primit"],
  own_code: ["own code", "cod propriu"],
  neighbours: ["code of", "codul secțiunii"],
  occupied_s: ["occupied", "ocupată"],
  came_from: ["came from", "venit din"],
  went_to: ["went to", "ajuns în"],
  ahead: ["ahead", "în față"],
  count: ["changes", "schimbări"],
  lasted_s: ["the last", "ultima"],
  least_s: ["least", "minimum"],
  most_s: ["most", "maximum"],
  value_s: ["measured", "măsurat"],
  limit_s: ["limit", "limită"],
  signals: ["signals", "semnale"],
  value: ["measured", "măsurat"],
  usual: ["usual", "obișnuit"],
  limit: ["limit", "limită"],
  due_s: ["due", "termen"],
});
const T = texts({
  title: ["Findings", "Constatări"],
  headings: [
    ["Priority", "Since", "Lasted", "Where", "Finding", "More"],
    ["Prioritate", "De la", "Durată", "Unde", "Constatare", "Detalii"],
  ],
  open: ["still open", "încă deschisă"],
  evidence: ["Evidence", "Dovezi"],
  chart: ["Chart", "Grafic"],
});

/** The series behind each kind of early warning. */
export const WARNS_OF = { travel_creeping: "boom_travel_s", level_sinking: "level_v", residual_rising: "residual_v", battery_draining: "drain_percent_per_h" };

export const chartLink = ({ kind, about, subject }) => kind in WARNS_OF && tabLink({ tab: "trends", [about]: subject, kind: WARNS_OF[kind] }, T.chart);

/** With the lamp or module, which a finding's own text names already. */
export const troubleText = (trouble) => (trouble.kind in KINDS || trouble.text.includes(trouble.part) ? said(trouble) : faultText(trouble));

function measured(name, value) {
  if (typeof value !== "number") return value ?? "–";
  return name === "due_s" ? toTheDay(value * 1000) : number(value, 2, 0) + ({ _v: "\u00a0V", _s: "\u00a0s" }[name.slice(-2)] ?? "");
}

export function evidence(finding) {
  const facts = Object.entries(finding.evidence).filter(([, value]) => value !== "");
  return quiet(`${T.evidence}: `, facts.map(([name, value]) => `${EVIDENCE[name] ?? spaced(name)} ${measured(name, value)}`).join(" · "), ` (${finding.clause})`);
}

const findingRow = (layout, finding) => [
  !finding.ended && TONES[finding.priority],
  badge(finding.priority),
  when(finding.since),
  finding.ended ? finding.ended !== finding.since && between(finding.since, finding.ended) : html("b", {}, T.open),
  html("b", {}, finding.subject),
  [html("p", {}, said(finding)), evidence(finding), quiet(said(finding, "advice"))],
  links(chartLink(finding) || pastLinks(layout, finding.subject, finding.since)),
];

export const findings = (layout) => ({
  title: T.title,
  route: "findings",
  filters: ["crossing", "section", "kind", "from", "to"],
  kinds: () => KINDS,
  draw: (answer) => table("findings", T.headings, answer.findings.map((each) => findingRow(layout, each))),
});
