// Maintenance mode: the notice that people are at work, and its form.

import { html, option, show } from "../dom.js";
import { texts } from "../language.js";
import { moment } from "../words.js";
import { pathOf, placesOf, requester } from "./request.js";

const MINUTES = [15, 30, 60, 120, 240, 480];
const T = texts({
  badge: ["Maintenance", "Întreținere"],
  section: [(id) => `Section ${id}, `, (id) => `Secțiunea ${id}, `],
  until: [(time) => `until ${time}`, (time) => `până la ${time}`],
  effect: [
    "Maintenance mode tells the dispatcher, and ends by itself. It protects nobody: trains run and booms move as ever.",
    "Regimul de întreținere anunță dispecerul și se încheie singur. Nu protejează pe nimeni: trenurile circulă și semibarierele se mișcă la fel.",
  ],
  duration: ["Duration from now", "Durata de acum"],
  reason: ["Reason", "Motiv"],
  start: ["Start maintenance", "Începe lucrarea"],
  extend: ["Extend", "Prelungește"],
  end: ["End maintenance", "Încheie lucrarea"],
});

export const sectionsOf = (crossing) => [...new Set(crossing.approaches.flatMap((each) => each.sections))];

/** The work at a crossing, and then that on the sections of its warning distances. */
export function worksAt(crossing, status) {
  const works = status?.maintenance ?? [];
  const own = works.filter((each) => each.scope === "crossing" && each.subject === crossing.id);
  return [...own, ...works.filter((each) => each.scope === "section" && sectionsOf(crossing).includes(each.subject))];
}

export const workBadge = () => html("b", { class: "badge work" }, T.badge);

export const workText = (work, now) =>
  `${work.scope === "section" ? T.section(work.subject) : ""}${T.until(moment(work.until, now))} · ${work.user}: ${work.reason}`;

export function maintenanceMode(layout, id, desk, scope = layout.crossings.some((each) => each.id === id) ? "crossing" : "section") {
  const path = pathOf(scope, id, "maintenance");
  const lengths = MINUTES.map((each) => option(each, each < 60 ? `${each} min` : `${each / 60} h`));
  const minutes = html("select", { "aria-label": T.duration, title: T.duration }, lengths);
  const rules = { required: "", pattern: ".*\\S.*", maxlength: 500, autocomplete: "off" };
  const reason = html("input", { "aria-label": T.reason, placeholder: T.reason, ...rules });
  const [start, notice] = [html("button", {}, T.start), html("p", { role: "status" })];
  const end = html("button", { type: "button", hidden: "", onclick: () => send(`${path}/end`) }, T.end);
  const { fields, send, allow } = requester(desk.whyNot("maintain", ...placesOf(layout, id)), reason, minutes, start, end);
  let known = "";
  minutes.value = "60";

  function onsubmit(event) {
    event.preventDefault();
    send(path, { minutes: Number(minutes.value), reason: reason.value });
  }

  function part(status, now) {
    allow(status);
    const work = status?.maintenance?.find((each) => each.scope === scope && each.subject === id);
    if (status && (work?.reason ?? "") !== known) reason.value = known = work?.reason ?? "";
    show(notice, work && [workBadge(), " ", workText(work, now)]);
    show(start, work ? T.extend : T.start);
    end.hidden = !work;
  }
  return [html("form", { class: "site", onsubmit }, html("p", { class: "quiet" }, T.effect), notice, fields), part];
}
