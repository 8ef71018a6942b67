// Each crossing and section against the targets of TC 7.

import { html, svg } from "../dom.js";
import { texts } from "../language.js";
import { NAMES } from "../terms.js";
import { number, span } from "./figures.js";
import { quiet, table, tabLink } from "./pieces.js";

const THINNEST = 1.5; // of 100, so that a short failure still shows
const T = texts({
  title: ["Availability", "Disponibilitate"],
  headings: [
    ["Where", "Shares of the time", "Available: over 99.993 % (TC 7.2)", "Faults: at most 0.1 a year (TC 7.1)", "Repair: 1 h mean, 5 h at worst (TC 7.3)"],
    ["Unde", "Ponderi din timp", "Disponibil: peste 99,993 % (TC 7.2)", "Defecte: cel mult 0,1 pe an (TC 7.1)", "Reparare: 1 h în medie, cel mult 5 h (TC 7.3)"],
  ],
  met: ["✓ met", "✓ îndeplinit"],
  missed: ["✕ missed", "✕ neîndeplinit"],
  unknown: ["? unknown", "? necunoscut"],
  available_s: ["available", "disponibil"],
  failed_s: ["failed", "deranjat"],
  unknown_s: ["unknown", "necunoscut"],
  known: [(all) => `of the known time; at least ${all} of all`, (all) => `din timpul cunoscut; cel puțin ${all} din total`],
  aYear: [(count) => `${count} a year`, (count) => `${count} pe an`],
  repair: [(mean, most) => `mean ${mean}, longest ${most}`, (mean, most) => `medie ${mean}, maximum ${most}`],
  noRepair: ["no repair", "nicio reparație"],
  key: [
    "Time without data is unknown, never available. A target is unknown until the record proves it met or missed: 0.1 faults a year takes ten years to prove. TC 7 is written for sections; crossings are held against it for comparison.",
    "Timpul fără date este necunoscut, niciodată disponibil. O țintă este necunoscută până când înregistrarea o dovedește îndeplinită sau nu: pentru 0,1 defecte pe an sunt necesari zece ani. TC 7 este scris pentru secțiuni; trecerile sunt raportate la el pentru comparație.",
  ],
});
const SHARES = ["available_s", "failed_s", "unknown_s"];
const VERDICTS = { met: "badge", missed: "badge major", unknown: "badge hatched" };

const verdict = (word) => [html("span", { class: VERDICTS[word] }, T[word]), " "];

/** Rounded down, so that a failure is never shown as 100 %. */
const percent = (value) => `${number(Math.floor(value * 1e4 + 1e-6) / 1e4, 4, 0)}\u00a0%`;

function shares(row) {
  const present = SHARES.filter((name) => row[name] > 0);
  const whole = present.reduce((sum, name) => sum + row[name], 0);
  let x = 0;
  const bars = present.map((name) => {
    const width = Math.max(THINNEST, (100 * row[name]) / whole);
    x += width;
    return svg("rect", { class: name, x: x - width, width, height: 1 });
  });
  const bar = svg("svg", { class: "shares", viewBox: `0 0 ${x || 1} 1`, preserveAspectRatio: "none", "aria-hidden": true }, bars);
  return [bar, quiet(present.map((name) => `${T[name]} ${row[name] < 1 ? "< 1 s" : span(row[name])}`).join(" · "))];
}

const availabilityRow = (row, period) => [
  "",
  [html("span", { class: "quiet" }, NAMES[row.about]), " ", html("b", {}, row.subject)],
  shares(row),
  [verdict(row.availability), row.percent !== null && [percent(row.percent), row.unknown_s > 0 && quiet(T.known(percent(row.least_percent)))]],
  [
    verdict(row.reliability),
    row.faults > 0 ? [tabLink({ tab: "alarms", [row.about]: row.subject, ...period }, String(row.faults)), row.faults_a_year !== null && ` (${T.aYear(number(row.faults_a_year))})`] : row.percent !== null && "0",
  ],
  [verdict(row.repair), row.longest_repair_s === null ? T.noRepair : T.repair(span(row.mean_repair_s), span(row.longest_repair_s))],
];

export const availability = () => ({
  title: T.title,
  route: "availability",
  filters: ["crossing", "section", "from", "to"],
  draw: (answer, period) => [table("availability", T.headings, answer.availability.map((each) => availabilityRow(each, period))), quiet(T.key)],
});
