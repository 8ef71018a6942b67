// The form that chooses what a tab shows. Its choices are the fragment's parameters, so they can be bookmarked.

import { html, option, show } from "../dom.js";
import { texts } from "../language.js";
import { crossingName } from "../words.js";
import { DAY_MS, typed } from "./figures.js";

const T = texts({
  filters: ["Filters", "Filtre"],
  crossing: ["Crossing", "Trecere"],
  section: ["Section", "Secțiune"],
  kind: ["Kind", "Tip"],
  missed: ["Only missed limits", "Doar limite depășite"],
  open: ["Only with an early warning", "Doar cu avertizare timpurie"],
  from: ["From", "De la"],
  to: ["To", "Până la"],
  all: ["All", "Toate"],
  form: ["dd.mm.yyyy hh:mm", "zz.ll.aaaa hh:mm"],
  show: ["Show", "Afișează"],
  last: ["Last", "Ultimele"],
  clear: ["Clear", "Șterge filtrele"],
});
const RANGES = texts({ 1: ["24 h", "24 h"], 7: ["7 days", "7 zile"], 30: ["30 days", "30 de zile"], 365: ["365 days", "365 de zile"] });

/** `choose` is called with the values of the fields, and `end` gives the time that quick ranges count back from. */
export function filters(layout, choose, end) {
  const problem = html("p", { id: "maintenance-problem", class: "bad", role: "alert" });
  const select = () => html("select", { onchange: submit });
  const tick = () => html("input", { type: "checkbox", onchange: submit });
  const time = () => html("input", { placeholder: T.form, autocomplete: "off", spellcheck: "false", maxlength: 60, "aria-describedby": problem.id });
  const fields = { crossing: select(), section: select(), kind: select(), from: time(), to: time(), missed: tick(), open: tick() };
  const labels = Object.entries(fields).map(([name, field]) => html("label", { class: name }, html("span", {}, T[name]), field));
  const button = (text, onclick) => html("button", { type: "button", onclick }, text);
  const quick = Object.entries(RANGES).map(([days, text]) => button(text, () => submit(null, { from: typed(end() - Number(days) * DAY_MS), to: "" })));
  const ranges = html("div", { class: "ranges", role: "group", "aria-label": T.last }, html("span", { class: "quiet" }, T.last), quick);
  const clear = button(T.clear, () => choose(Object.fromEntries(Object.keys(fields).map((name) => [name, ""]))));
  const form = html("form", { "aria-label": T.filters, onsubmit: submit }, labels, html("button", { class: "primary" }, T.show), clear, ranges);
  const summary = html("summary");
  const holder = html("details", { class: "filters" }, summary, form);
  const phone = matchMedia("(max-width: 760px)"); // there it is folded, to leave the screen to the answer
  const sections = layout.tracks.flatMap((track) => track.sections.filter((each) => each.detected).map((each) => each.id));
  let offered = [];
  holder.open = !phone.matches;
  phone.addEventListener("change", () => (holder.open ||= !phone.matches));

  function sectionsOf(id) {
    const approaches = layout.crossings.find((each) => each.id === id)?.approaches;
    return approaches ? sections.filter((section) => approaches.some((each) => each.sections.includes(section))) : sections;
  }

  function submit(event, changes = {}) {
    event?.preventDefault();
    const value = (field) => (field.type === "checkbox" ? (field.checked ? "true" : "") : field.value.trim());
    const values = Object.fromEntries(offered.map((name) => [name, value(fields[name])]));
    choose({ ...values, ...(event?.target === fields.crossing && { section: "" }), ...changes });
  }

  /** A value that is not among `choices` is still shown, so that the form never hides what filters. */
  function offer(name, choices, value = "") {
    const stray = value && !choices.some(([each]) => each === value) && option(value);
    show(fields[name], option("", T.all), stray, choices.map(([each, text]) => option(each, text)));
    fields[name].value = value;
  }

  function fill(names, values) {
    offered = names;
    holder.hidden = names.length === 0;
    const used = names.filter((name) => values[name]).map((name) => T[name].toLowerCase());
    show(summary, T.filters, used.length > 0 && `: ${used.join(", ")}`);
    ranges.hidden = !names.includes("from");
    for (const label of labels) label.hidden = !names.includes(label.className);
    offer("crossing", layout.crossings.map((each) => [each.id, crossingName(each)]), values.crossing);
    offer("section", sectionsOf(values.crossing).map((id) => [id, id]), values.section);
    for (const name of ["from", "to"]) fields[name].value = values[name] ?? "";
    for (const name of ["missed", "open"]) fields[name].checked = values[name] === "true";
  }

  /** The server's message about a period begins with the parameter at fault, which is named here as its field is. */
  function complain(error) {
    const [, name, rest] = (error?.body?.error === "invalid_period" && /^(from|to)\b(.*)$/s.exec(error.message)) || [];
    for (const each of ["from", "to"]) fields[each].setAttribute("aria-invalid", String(each === name));
    if (name) holder.open = true;
    show(problem, name ? T[name] + rest.replace(/\bfrom \(/, `${T.from} (`) : error?.message);
  }

  return { elements: [holder, problem], fill, complain, offerKinds: (kinds, value) => offer("kind", Object.entries(kinds), value) };
}
