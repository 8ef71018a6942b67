// The stations' panels: routes, points and automatic route setting.

import { html, option, remark, row, show } from "./dom.js";
import { texts } from "./language.js";
import { BUTTONS, orders, overlapText } from "./orders.js";
import { NAMES, STAGES, STATES } from "./terms.js";
import { ARROWS, causeText, kilometrePost, pointState, secondsTo, stationName } from "./words.js";

const KINDS = texts({
  entry: ["Entry", "Intrare"],
  intermediate: ["Intermediate", "Parcurs interior"],
  exit: ["Exit", "Ieșire"],
  shunting: ["Shunting", "Manevră"],
});

const T = texts({
  usual: ["Usual overlap", "Alunecare uzuală"],
  noChoice: ["No choice", "Fără variante"],
  fullyLocked: ["Fully locked", "Înzăvorât total"],
  releasedIn: ["Released in", "Se deszăvorăște în"],
  noRoute: ["No route is set", "Niciun parcurs comandat"],
  unknown: ["Routes unknown", "Parcursuri necunoscute"],
  set: ["Routes that are set", "Parcursuri comandate"],
  block: ["Block", "Bloc"],
  forced: ["Forced releases", "Deszăvorâri forțate"],
  automatic: ["Automatic route setting", "Comanda automată a parcursurilor"],
  on: ["on", "pornită"],
  off: ["off", "oprită"],
});

export function stationCard(layout, station, holder, desk) {
  const routes = new Map(station.routes.map((each) => [each.id, each]));
  const groups = Object.entries(KINDS).map(([kind, label]) => {
    const options = station.routes.filter((each) => each.kind === kind).map((each) => option(each.id));
    return options.length > 0 && html("optgroup", { label }, options);
  });
  const route = html("select", { "aria-label": NAMES.route, onchange: listOverlaps }, groups);
  const overlap = html("select", { class: "overlaps", "aria-label": NAMES.overlap });
  const point = html("select", { "aria-label": NAMES.point }, station.points.map((each) => option(each.id)));
  const order = orders(desk, (busy) => ((sending = busy), enable()));
  const button = (name, act) => html("button", { onclick: (event) => event.detail < 2 && act() }, BUTTONS[name]);
  const forRoute = ["set", "cancel", "force"].map((name) => button(name, () => order[name](route.value, overlap.value)));
  const forPoint = ["normal", "reverse"].map((lie) => button(lie, () => order.move(point.value, lie)));
  const [facts, rows] = [html("span", { class: "facts" }), html("tbody")];
  let [live, sending] = [false, false];

  function listOverlaps() {
    const choices = routes.get(route.value)?.overlaps ?? [];
    const usual = option("", choices.length > 0 ? T.usual : T.noChoice);
    overlap.replaceChildren(usual, ...choices.map((each) => option(each.name, overlapText(each))));
    overlap.disabled = choices.length === 0;
  }

  function enable() {
    for (const each of [...forRoute, ...forPoint]) each.disabled = sending || !live || !desk.may("operate", station.id);
  }

  function routeRow({ id, stage, overlap: chosen, fully_locked, stopped_by, releases_at }, now) {
    const pick = html("button", { class: "link", onclick: () => ((route.value = id), listOverlaps()) }, id);
    const notes = [chosen && `${NAMES.overlap} ${chosen}`, fully_locked && T.fullyLocked, ...stopped_by.map((each) => causeText(each, now))];
    if (releases_at) notes.push(`${T.releasedIn} ${secondsTo(releases_at, now)} s`);
    const abnormal = ["at_stop", "releasing", "unknown"].includes(stage);
    return row(abnormal ? "minor" : "", pick, STAGES[stage], notes.filter(Boolean).join(". "));
  }

  const about = `km ${kilometrePost(station.start_m)} – ${kilometrePost(station.end_m)}`;
  holder.append(
    html(
      "article",
      { class: "station panel", "data-station": station.id },
      html("h2", {}, stationName(station), facts, html("small", {}, about)),
      html(
        "div",
        { class: "controls" },
        routes.size > 0 && html("span", {}, route, overlap, forRoute),
        station.points.length > 0 && html("span", {}, html("span", { class: "quiet" }, NAMES.point), point, forPoint),
      ),
      html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": T.set }, html("table", {}, rows)),
      order.result,
    ),
  );
  listOverlaps();

  return (status, now) => {
    live = Boolean(status?.routes);
    enable();
    show(facts, stationFacts(layout, station, status));
    const set = status?.routes?.filter((each) => routes.has(each.id));
    const lost = station.points.filter(({ id }) => pointState(status?.points.get(id)) === "not proved");
    const none = remark(set ? T.noRoute : T.unknown);
    rows.closest(".scroll").classList.toggle("unheard", !set);
    const listed = set?.length ? set.map((each) => routeRow(each, now)) : none;
    show(rows, lost.map(({ id }) => row("major", html("b", {}, `${NAMES.point} ${id}`), STATES["not proved"], "")), listed);
  };
}

function stationFacts(layout, station, status) {
  const stretches = layout.stretches.filter((each) => each.stations.includes(station.id));
  const blocks = stretches.map(({ id }) => `${id} ${ARROWS[status?.blocks.get(id).direction ?? "unknown"]}`);
  const forced = status?.stations.get(station.id).forced_releases ?? "?";
  const facts = [blocks.length > 0 && `${T.block} ${blocks.join("  ")}`, `${T.forced} ${forced}`];
  return facts.map((fact) => fact && html("span", {}, fact));
}

/** Puts the switch into `holder`, and returns the function that keeps it up to date. */
export function routeSettingSwitch(holder, desk) {
  const { result, send } = orders(desk, () => {});
  const flip = (name) => send(`${T.automatic} ${T[name]}`, "/api/v1/route-setting/commands", { name });
  const buttons = ["on", "off"].map((name) => html("button", { onclick: () => flip(name) }, T[name]));
  holder.append(result, html("span", { role: "group", "aria-label": T.automatic }, T.automatic, buttons));
  return (status) => {
    buttons.forEach((button, index) => {
      const pressed = status?.automatic_route_setting === (index === 0);
      button.disabled = !status || !desk.may("operate");
      button.setAttribute("aria-pressed", pressed);
    });
  };
}
