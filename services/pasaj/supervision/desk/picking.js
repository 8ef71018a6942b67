// Working the diagram: a route by its start and its end, and what can be done to a route that is set, or to a point.

import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { BUTTONS, orders, overlapText } from "./orders.js";
import { NAMES, STAGES } from "./terms.js";

const T = texts({
  idle: ["To set a route, choose its start signal, then its end.", "Pentru un parcurs, alegeți semnalul de început, apoi sfârșitul."],
  plain: ["Choose a crossing to open its faceplate.", "Alegeți o trecere pentru a-i deschide fișa."],
  stale: ["No live data: routes and points cannot be worked.", "Fără date recente: parcursurile și macazurile nu pot fi comandate."],
  past: ["Playback: nothing can be worked. Choose a crossing to open its faceplate.", "Redare: nu se pot da comenzi. Alegeți o trecere pentru a-i deschide fișa."],
  barred: ["You may not work routes or points here.", "Nu aveți dreptul să comandați parcursuri sau macazuri aici."],
  from: [(id) => `From ${id}: choose a marked end.`, (id) => `De la ${id}: alegeți un sfârșit marcat.`],
  noWay: [(a, b) => `No route leads from ${a} to ${b}.`, (a, b) => `Nu există parcurs de la ${a} la ${b}.`],
  train: ["Train", "Circulație"],
  shunting: ["Shunting", "Manevră"],
  giveUp: ["Give up (Esc)", "Renunță (Esc)"],
});

const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** A route ends on its last section, and at the signal that its name ends with. */
const endsAt = (route, { kind, name }) =>
  kind === "section"
    ? route.sections.at(-1) === name
    : kind === "signal" && route.id.replace(/\/shunt$/, "") === `${route.signal}-${name}`;

/** Puts its prompt after `holder`. `use` gives it the diagram's things, and `update` each status. */
export function picking(layout, holder, desk) {
  const routes = layout.stations.flatMap((station) => station.routes.map((each) => ({ ...each, station: station.id })));
  const starting = new Map(routes.map(({ signal }) => [signal, []]));
  for (const route of routes) starting.get(route.signal).push(route);
  const points = new Map(layout.stations.flatMap((station) => station.points.map(({ id }) => [id, station.id])));
  const order = orders(desk, (sending) => ((busy = sending), refresh()));
  const [words, buttons] = [html("span", { "aria-live": "polite" }), html("span", { class: "choices" })];
  const prompt = html("div", { id: "prompt" }, words, buttons, order.result);
  let [things, stops, status, busy, offered, rights] = [new Map(), [], null, false, "", ""];
  let [start, end, stop, notice] = [null, null, null, ""];

  const setOver = (section) => status?.routes?.find((each) => each.sections.includes(section));
  const from = ({ kind, name }) => (kind === "signal" && starting.get(name)) || [];
  const setFrom = (target) => status?.routes?.find(({ id }) => from(target).some((each) => each.id === id));
  const setAt = (target) => (target.kind === "section" ? setOver(target.name) : setFrom(target));
  const leading = (target) => (start ? from(start).filter((route) => endsAt(route, target)) : []);
  const workable = (target) => Boolean(status?.routes) && desk.may("operate", stationOf(target));

  function stationOf(target) {
    if (target.kind === "section") return routes.find((each) => each.id === setOver(target.name)?.id)?.station;
    return target.kind === "point" ? points.get(target.name) : from(target)[0]?.station;
  }

  const choices = (target) =>
    leading(target).flatMap((route) => (route.overlaps.length > 0 ? route.overlaps : [null]).map((overlap) => ({ route, overlap })));

  function mark(name, holds) {
    for (const each of things.values()) each.element.classList.toggle(name, Boolean(holds(each)));
  }

  const preview = (sections) => mark("way", ({ kind, name }) => kind === "section" && sections.includes(name));

  function pick(first, last = null) {
    const [before, within] = [start, prompt.contains(document.activeElement) || holder.contains(document.activeElement)];
    [start, end, notice] = [first, last, ""];
    if (!start && before && within) focus(before.label ? before : stop);
    mark("picked", (each) => each === start || each === end);
    mark("end", (each) => !end && leading(each).length > 0);
    for (const each of things.values()) if (each.kind === "section") offer(each);
    preview([]);
    refresh();
  }

  /** A section is a button only while a route can end on it. */
  function offer({ element }) {
    for (const [key, value] of Object.entries({ role: "button", tabindex: -1 })) {
      if (element.classList.contains("end")) element.setAttribute(key, value);
      else element.removeAttribute(key);
    }
  }

  function focus(target, scroll = false) {
    if (target?.label) {
      stop?.element.setAttribute("tabindex", -1);
      (stop = target).element.setAttribute("tabindex", 0);
    }
    target?.element.focus({ preventScroll: true });
    if (scroll) target?.element.lastChild.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  const ends = () => [...things.values()].filter((each) => each.kind === "section" && leading(each).length > 0).sort((a, b) => a.y - b.y);

  function choose(target, byKey) {
    const ways = choices(target);
    if (target.kind === "road") {
      pick(null);
      focus(target);
      return desk.openCrossing(target.name);
    }
    if (busy || desk.past) return;
    if (target === start) return pick(null);
    if (ways.length === 1) {
      pick(null);
      return order.set(ways[0].route.id, ways[0].overlap?.name);
    }
    if (ways.length > 1) pick(start, target);
    else if (start?.kind === "signal" && (target.kind === "section" || !stationOf(target))) notice = T.noWay(start.name, target.name);
    else if (stationOf(target) && workable(target)) {
      show(order.result);
      focus(target);
      pick(target);
    } else if (stationOf(target) && status?.routes) notice = T.barred;
    refresh();
    if (buttons.children.length > 1 && (byKey || end)) buttons.querySelector("button").focus({ preventScroll: !byKey });
    else if (byKey && start) focus(ends()[0], true);
  }

  /** What the prompt says, and its buttons: each a text, an action, and the sections to point out. */
  function question() {
    if (desk.past) return [T.past, []];
    if (routes.length + points.size === 0) return [T.plain, []];
    if (!status?.routes) return [T.stale, []];
    if (!start) return [notice || (layout.stations.some(({ id }) => desk.may("operate", id)) ? T.idle : T.barred), []];
    if (start.kind === "point") {
      return [`${start.label}:`, ["normal", "reverse"].map((lie) => [BUTTONS[lie], () => order.move(start.name, lie)])];
    }
    if (end) {
      const button = ({ route, overlap }) => [
        [route.kind === "shunting" ? T.shunting : T.train, overlap && `${NAMES.overlap.toLowerCase()} ${overlapText(overlap)}`].filter(Boolean).join(", "),
        () => order.set(route.id, overlap?.name),
        [...route.sections, ...(overlap?.sections ?? [])],
      ];
      return [notice || `${start.name} → ${end.name}:`, choices(end).map(button)];
    }
    const set = setAt(start);
    if (!set) return [notice || T.from(start.name), []];
    const actions = ["cancel", "force"].map((name) => [BUTTONS[name], () => order[name](set.id)]);
    return [notice || `${NAMES.route} ${set.id}: ${STAGES[set.stage]}.`, actions];
  }

  function refresh() {
    const [text, actions] = question();
    show(words, text);
    prompt.classList.toggle("asking", Boolean(start));
    const offering = JSON.stringify([start?.kind, start?.name, end?.name, start && !end && setAt(start)?.id]);
    if (offering === offered) return;
    offered = offering;
    const button = ([label, act, sections = []]) => {
      const point = () => preview(sections);
      return html("button", { onclick: () => (act(), pick(null)), onpointerenter: point, onfocus: point }, label);
    };
    const within = buttons.contains(document.activeElement);
    buttons.replaceChildren(...(start ? [...actions, [T.giveUp, () => {}]].map(button) : []));
    if (within && start) buttons.querySelector("button:last-child").focus();
  }

  const targetOf = (event) => things.get(event.target.closest("[data-signal], [data-section], [data-point], [data-road]"));

  function step(among, present, key) {
    return among[(Math.max(0, among.indexOf(present) + STEPS[key] + among.length)) % among.length];
  }

  holder.addEventListener("click", (event) => event.detail < 2 && targetOf(event) && choose(targetOf(event), false));
  holder.addEventListener("keydown", (event) => {
    const target = targetOf(event);
    if (event.altKey || event.ctrlKey || event.metaKey || !target) return;
    if (event.key in STEPS) focus(step(start && ends().length > 0 && !end ? ends() : stops, target, event.key), true);
    else if (!["Enter", " "].includes(event.key)) return;
    else if (!event.repeat) choose(target, true);
    event.preventDefault();
  });
  for (const name of ["pointerover", "focusin"]) {
    holder.addEventListener(name, (event) => {
      if (start && !end) preview((targetOf(event) && leading(targetOf(event))[0]?.sections) ?? []);
    });
  }
  prompt.addEventListener("keydown", (event) => {
    if (event.key in STEPS) step([...buttons.children], event.target, event.key)?.focus();
    if (event.key in STEPS || (event.repeat && event.key === "Enter")) event.preventDefault(); // a held key chooses nothing
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !(start || notice)) return;
    event.preventDefault();
    pick(null);
  });
  holder.after(prompt);

  function enable() {
    for (const each of stops) if (each.kind !== "road") each.element.setAttribute("aria-disabled", !workable(each));
  }

  return {
    use(all, focused) {
      const again = (old) => old && all.find((each) => each.kind === old.kind && each.name === old.name);
      const held = again(things.get(focused));
      things = new Map(all.filter((each) => each.name).map((each) => [each.element, each]));
      stops = all.filter((each) => each.label).sort((a, b) => a.x - b.x || a.y - b.y);
      stop = again(stop) ?? stops[0];
      for (const each of stops) each.element.setAttribute("tabindex", each === stop ? 0 : -1);
      enable();
      pick(again(start), again(end));
      focus(held);
    },
    update(fresh) {
      status = fresh;
      const now = layout.stations.map(({ id }) => Boolean(status?.routes) && desk.may("operate", id)).join();
      if (now !== rights) enable();
      rights = now;
      if (start && !(stationOf(start) && workable(start))) pick(null);
      else refresh();
    },
  };
}
