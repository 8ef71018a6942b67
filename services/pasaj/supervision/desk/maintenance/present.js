// The first screen: what is wrong, since when, which part to bring, and what will fail next.

import { get } from "../api.js";
import { html, show } from "../dom.js";
import { texts } from "../language.js";
import { crossingName, kilometrePost, said } from "../words.js";
import { between, daysAhead, toTheDay, toTheMinute } from "./figures.js";
import { chartLink, troubleText, WARNS_OF } from "./findings.js";
import { arrange, badge, links, playbackLink, quiet, tabLink, TONES } from "./pieces.js";
import { tools } from "./tools.js";

const PRIORITIES = ["high", "medium", "low", "note"];
const T = texts({
  title: ["Now", "Acum"],
  wrong: ["What is wrong", "Ce este deranjat"],
  atTheEnd: [(time) => `at the end of the record, ${time}`, (time) => `la sfârșitul înregistrării, ${time}`],
  next: ["What will fail next", "Ce urmează să se defecteze"],
  sound: ["No fault is known.", "Niciun deranjament cunoscut."],
  unknown: ["Faults are unknown: there is no data.", "Deranjamentele sunt necunoscute: nu există date."],
  unread: ["Early warnings are unknown until the record is read.", "Avertizările timpurii sunt necunoscute până la citirea înregistrării."],
  calm: [
    "No early warning. Wear shows only after some days of readings, and a sudden failure gives no warning.",
    "Nicio avertizare timpurie. Uzura se vede abia după câteva zile de măsurători, iar o defectare bruscă nu se anunță.",
  ],
  since: ["Since", "De la"],
  due: ["May fail by", "Termen estimat"],
  overdue: ["due now", "termen atins"],
  bring: ["Bring", "De adus"],
  noPart: ["No spare part is named", "Nicio piesă de schimb indicată"],
  over: ["No longer active", "Nu mai este activ"],
  history: ["History", "Istoric"],
  circuit: ["Track circuit", "Circuit de cale"],
});

const fact = (label, ...content) => html("div", {}, quiet(label), content);

/** The findings or the alarms that have not ended, from every page, as one answer. */
async function openOnes(route, before = "") {
  const answer = await get(`/api/v1/${route}?${new URLSearchParams({ open: "true", limit: "1000", ...(before && { before }) })}`);
  if (answer.next) answer[route].push(...(await openOnes(route, answer.next))[route]);
  return answer;
}

/** One fault or early warning. It keeps its element, and so a note that is being typed. */
function job(layout, desk, { subject, kind, part }) {
  const crossing = layout.crossings.find((each) => each.id === subject);
  const section = layout.tracks.flatMap((track) => track.sections).find((each) => each.id === subject);
  const posts = crossing ? [crossing.at_m] : section ? [section.start_m, section.end_m] : [];
  const where = [html("b", {}, crossing ? crossingName(crossing) : subject), posts.length > 0 && html("span", { class: "quiet" }, ` km ${posts.map(kilometrePost).join(" – ")}`)];
  const [fold, beat] = tools(layout, desk, { subject, kind, part }, { crossing, section });
  const [priority, text, time, bring, more] = Array.from({ length: 5 }, () => html("div"));
  const what = html("div", {}, html("p", {}, where), text);
  const element = html("li", { "data-job": `${subject} ${kind}` }, priority, what, time, bring, more, fold);

  function draw(trouble, now) {
    const { since, due } = trouble;
    element.className = (trouble.active !== false && TONES[trouble.priority]) || "";
    show(priority, badge(trouble.priority));
    show(text, html("p", {}, troubleText(trouble)), trouble.active === false && quiet(T.over), quiet(said(trouble, "advice")));
    if (due) show(time, fact(T.due, html("b", {}, toTheDay(due)), html("p", {}, Date.parse(due) > now ? daysAhead(due, now) : T.overdue)));
    else show(time, fact(T.since, html("b", {}, toTheMinute(since)), trouble.active !== false && html("p", {}, between(since, now))));
    show(bring, fact(T.bring, trouble.bring ? html("b", {}, said(trouble, "bring")) : T.noPart));
    const history = (crossing || section) && tabLink({ tab: "alarms", [crossing ? "crossing" : "section"]: subject }, T.history);
    const past = due ? chartLink(trouble) : [playbackLink(layout, subject, Date.parse(since)), history];
    show(more, links(past, section && tabLink({ tab: "circuits", section: subject }, T.circuit)));
  }
  return { element, fold, draw, beat };
}

/** A panel of jobs, and the function that draws them, or says that there are none, or that they are unknown. */
function jobs(layout, desk, title, none, unknown) {
  const [count, aside, list, remark] = [html("span"), html("span", { class: "quiet" }), html("ul"), html("p", { class: "remark" })];
  const element = html("section", { class: "panel jobs", "aria-label": title }, html("div", { class: "heading" }, html("h2", {}, title, count), aside), list, remark);
  let [rows, listed] = [new Map(), []];

  function draw(troubles, status, now, note = "") {
    if (troubles) {
      // A fault that is repaired stays while its fold is open, since that is when its note is written.
      const held = listed.filter(({ id }) => rows.get(id).fold.open && !troubles.some((each) => each.id === id));
      listed = [...troubles, ...held.map((each) => ({ ...each, active: false }))];
      rows = new Map(listed.map((each) => [each.id, rows.get(each.id) ?? job(layout, desk, each)]));
      for (const each of listed) rows.get(each.id).draw(each, now);
    }
    for (const row of rows.values()) row.beat(status, now);
    arrange(list, [...rows.values()].map((row) => row.element));
    [list.hidden, remark.hidden] = [!troubles, troubles?.length > 0];
    remark.classList.toggle("hatched", !troubles);
    show(remark, troubles ? none : unknown);
    show(count, troubles?.length > 0 && ` (${troubles.length})`);
    show(aside, note);
  }
  return { element, draw };
}

export function present(layout, desk) {
  const [wrong, next] = [jobs(layout, desk, T.wrong, T.sound, T.unknown), jobs(layout, desk, T.next, T.calm, T.unread)];
  const element = html("div", { class: "present" }, wrong.element, next.element);
  const { live } = desk;
  let [found, past] = [null, null]; // the open findings, and the open alarms of a stored record

  function beat(status, clock) {
    const now = status || !found ? clock : Date.parse(found.now);
    const rank = (each) => PRIORITIES.indexOf(each.priority) + (each.active === false ? 0.5 : 0);
    const worstFirst = (live ? status : past)?.alarms.filter((each) => !(each.kind in WARNS_OF)).sort((a, b) => rank(a) - rank(b) || Date.parse(a.since) - Date.parse(b.since));
    wrong.draw(worstFirst, status, now, past && T.atTheEnd(toTheMinute(now)));
    next.draw(found?.findings.filter((each) => each.due).sort((a, b) => Date.parse(a.due) - Date.parse(b.due)), status, now);
  }

  return {
    title: T.title,
    filters: [],
    fetch: () => Promise.all([openOnes("findings"), !live && openOnes("alarms")]),
    everyMs: 15_000,
    standing: element,
    fail: () => (found = past = null),
    draw: (answers) => (([found, past] = answers), element),
    beat,
  };
}
