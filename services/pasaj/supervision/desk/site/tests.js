// The tests on request: a crossing's lamps (BAT 89), and a section's track circuit (TC 3.3.1).

import { OUTCOMES } from "../commands.js";
import { html, show } from "../dom.js";
import { language, texts } from "../language.js";
import { said, timeOfDay } from "../words.js";
import { pathOf, placesOf, requester } from "./request.js";

const T = texts({
  effect: [
    "The road sees red lights for 5 s; the booms stay up. Not with a train near.",
    "Luminile roșii se aprind 5 s; semibarierele rămân ridicate. Nu se poate cu un tren în apropiere.",
  ],
  lamps: ["Test the lamps", "Probează lămpile"],
  running: ["Testing…", "Probă în curs…"],
  done: ["Last test: done", "Ultima probă: încheiată"],
  interrupted: ["Last test: interrupted", "Ultima probă: întreruptă"],
  unknown: ["Last test: unknown", "Ultima probă: stare necunoscută"],
  failed: ["Failed", "Defecte"],
  untested: ["Not tested", "Neprobate"],
  lit: ["Lit", "Aprinse"],
  selfTest: ["Self-test", "Autotest"],
  passed: ["Passed", "Reușit"],
  notPassed: ["Not passed", "Nereușit"],
  count: [(good, all) => `${good} of ${all} checks`, (good, all) => `${good} din ${all} verificări`],
  shunted: [
    "A receiver has no signal. The test cannot tell a train from a break in the circuit.",
    "Un receptor nu are semnal. Testul nu poate deosebi un tren de o întrerupere a circuitului.",
  ],
  columns: [["Check", "Value", "Margin"], ["Verificare", "Valoare", "Rezervă"]],
  receiver: ["Receiver ", "Receptor "],
});
const CHECKS = texts({
  measurement: ["There is a measurement", "Există măsurătoare"],
  faults: ["It has no fault", "Nu are deranjamente"],
  supply_v: ["Supply voltage", "Tensiunea de alimentare"],
  supply_hz: ["Supply frequency", "Frecvența de alimentare"],
  level_v: ["level", "nivel"],
  residual_v: ["residual level", "nivel rezidual"],
  frequency_hz: ["frequency", "frecvență"],
  code_period_s: ["code period", "perioada codului"],
});
const UNITS = { v: "V", hz: "Hz", s: "s" };

const refusal = (answer) => html("p", { class: "bad" }, `${timeOfDay(Date.now())} ${OUTCOMES[answer.result]}: ${said(answer, "reason")}`);

export function lampTest(crossing, desk) {
  const [answered, found] = [html("div", { role: "status" }), html("div", { role: "status" })];
  const button = html("button", { onclick }, T.lamps);
  const { fields, send, allow } = requester(desk.whyNot("maintain", crossing.id, crossing.station), button);

  async function onclick(event) {
    if (event.detail > 1) return;
    const answer = await send(pathOf("crossing", crossing.id, "lamp-test"));
    show(answered, answer && answer.result !== "accepted" && refusal(answer));
  }

  function part(status) {
    allow(status);
    const test = status?.crossings.get(crossing.id).lamp_test;
    const lamps = (name) => html("p", { class: name === "failed" ? "bad" : "" }, `${T[name]}: ${test[name].join(", ")}`);
    const results = test && test.state !== "running" ? ["failed", "untested", "lit"].filter((name) => test[name].length) : [];
    show(found, test && html("b", {}, T[test.state]), results.map(lamps));
  }
  return [html("div", { class: "site" }, html("p", { class: "quiet" }, T.effect), fields, answered, found), part];
}

export function selfTest(layout, id, desk) {
  const found = html("div", { role: "status" });
  const { fields, send, allow } = requester(desk.whyNot("maintain", ...placesOf(layout, id)), html("button", { onclick }, T.selfTest));

  async function onclick(event) {
    if (event.detail > 1) return;
    show(found);
    const answer = await send(pathOf("section", id, "self-test"));
    show(found, answer && (answer.result === "accepted" ? findings(answer) : refusal(answer)));
  }
  return [html("div", { class: "site" }, fields, found), allow];
}

function findings({ passed, checks }) {
  const verdict = html("b", { class: passed ? "" : "badge major" }, passed ? T.passed : T.notPassed);
  const count = T.count(checks.filter((each) => each.passed).length, checks.length);
  const head = html("tr", {}, T.columns.map((text) => html("th", { scope: "col" }, text)));
  const rows = checks.filter((each) => !each.passed || each.value !== null).map(checkRow);
  return [
    html("p", {}, `${timeOfDay(Date.now())} `, verdict, ` · ${count}`),
    checks.some((each) => each.name === "residual_v") && html("p", {}, T.shunted),
    html("table", {}, head, rows),
  ];
}

function checkRow({ name, module, passed, value, margin }) {
  const receiver = module?.startsWith("receiver") ? `${module.replace("receiver", T.receiver)}, ` : "";
  const measure = (number) => (number === null ? "" : `${number.toLocaleString(language)} ${UNITS[name.split("_").at(-1)] ?? ""}`);
  const cells = [`${passed ? "" : "✕ "}${receiver}${CHECKS[name] ?? name}`, measure(value), measure(margin)];
  return html("tr", { class: passed ? "" : "major" }, cells.map((cell) => html("td", {}, cell)));
}
