// The stations' panels: routes, points and automatic route setting.

import { commandSender, confirm } from "./commands.js";
import { html, option, remark, row, show } from "./dom.js";
import { ARROWS, kilometrePost, pointState, secondsTo, spaced, stationName } from "./words.js";

const KINDS = { entry: "Entry", intermediate: "Intermediate", exit: "Exit", shunting: "Shunting" };

const path = (kind, id) => `/api/v1/${kind}/${encodeURIComponent(id)}/commands`;

export function stationCard(layout, station, holder) {
  const routes = new Map(station.routes.map((each) => [each.id, each]));
  const groups = Object.entries(KINDS).map(([kind, label]) => {
    const options = station.routes.filter((each) => each.kind === kind).map((each) => option(each.id));
    return options.length > 0 && html("optgroup", { label }, options);
  });
  const route = html("select", { "aria-label": "Route", onchange: listOverlaps }, groups);
  const overlap = html("select", { "aria-label": "Overlap" });
  const point = html("select", { "aria-label": "Point" }, station.points.map((each) => option(each.id)));
  const [result, send] = commandSender((busy) => ((sending = busy), enable()));
  const button = (text, onclick) => html("button", { onclick }, text);
  const order = (title, body) => send(`${title} ${route.value}`, path("routes", route.value), body);
  const move = (name) => send(`Point ${point.value} to ${name}`, path("points", point.value), { name });
  const forRoute = [
    button("Set", () => order("Set", { name: "set", overlap: overlap.value || null })),
    button("Cancel route", () => order("Cancel", { name: "cancel" })),
    button("Force release…", force),
  ];
  const forPoint = [button("Normal", () => move("normal")), button("Reverse", () => move("reverse"))];
  const [facts, rows] = [html("span", { class: "facts" }), html("tbody")];
  let [live, sending, asking] = [false, false, null];

  function listOverlaps() {
    const choices = routes.get(route.value)?.overlaps ?? [];
    const text = ({ name, sections }) => `${name}: ${sections.join(", ") || "none, 20 km/h"}`;
    const usual = option("", choices.length > 0 ? "Usual overlap" : "No choice");
    overlap.replaceChildren(usual, ...choices.map((each) => option(each.name, text(each))));
    overlap.disabled = choices.length === 0;
  }

  function enable() {
    for (const each of [...forRoute, ...forPoint]) each.disabled = sending || !live;
    if (!live) asking?.abort();
  }

  async function force() {
    const effect =
      "Its signal goes to stop now, even in front of a train. The route is released after " +
      `${station.release_delay_s} s, unless a train moves on in it meanwhile. Each use is counted and recorded.`;
    asking = new AbortController();
    const confirmed = await confirm(`Force the release of route ${route.value}?`, effect, asking.signal);
    asking = null;
    if (confirmed && live) await order("Forced release of", { name: "force_release" });
  }

  function routeRow({ id, stage, overlap: chosen, fully_locked, stopped_by, releases_at }, now) {
    const pick = html("button", { class: "link", onclick: () => ((route.value = id), listOverlaps()) }, id);
    const notes = [chosen && `Overlap ${chosen}`, fully_locked && "Fully locked", ...stopped_by.map((each) => each.text)];
    if (releases_at) notes.push(`Released in ${secondsTo(releases_at, now)} s`);
    const abnormal = ["at_stop", "releasing", "unknown"].includes(stage);
    return row(abnormal ? "minor" : "", pick, spaced(stage), notes.filter(Boolean).join(". "));
  }

  const about = `km ${kilometrePost(station.start_m)} to ${kilometrePost(station.end_m)}`;
  holder.append(
    html(
      "article",
      { class: "station panel", "data-station": station.id },
      html("h2", {}, stationName(station), facts, html("small", {}, about)),
      html(
        "div",
        { class: "controls" },
        routes.size > 0 && html("span", {}, route, overlap, forRoute),
        station.points.length > 0 && html("span", {}, html("span", { class: "quiet" }, "Point"), point, forPoint),
      ),
      html("div", { class: "scroll", tabindex: 0 }, html("table", {}, rows)),
      result,
    ),
  );
  listOverlaps();

  return (status, now) => {
    live = Boolean(status?.routes);
    enable();
    show(facts, stationFacts(layout, station, status));
    const set = status?.routes?.filter((each) => routes.has(each.id));
    const lost = station.points.filter(({ id }) => pointState(status?.points.get(id)) === "not proved");
    const none = remark(set ? "No route is set" : "Routes unknown");
    const listed = set?.length ? set.map((each) => routeRow(each, now)) : none;
    show(rows, lost.map(({ id }) => row("major", html("b", {}, `Point ${id}`), "not proved", "")), listed);
  };
}

function stationFacts(layout, station, status) {
  const stretches = layout.stretches.filter((each) => each.stations.includes(station.id));
  const blocks = stretches.map(({ id }) => `${id} ${ARROWS[status?.blocks.get(id).direction ?? "unknown"]}`);
  const forced = status?.stations.get(station.id).forced_releases ?? "?";
  const facts = [blocks.length > 0 && `Block ${blocks.join("  ")}`, `Forced releases ${forced}`];
  return facts.map((fact) => fact && html("span", {}, fact));
}

/** Puts the switch into `holder`, and returns the function that keeps it up to date. */
export function routeSettingSwitch(holder) {
  const [result, send] = commandSender(() => {});
  const flip = (name) => send(`Automatic route setting ${name}`, "/api/v1/route-setting/commands", { name });
  const buttons = ["on", "off"].map((name) => html("button", { onclick: () => flip(name) }, name));
  const label = "Automatic route setting";
  holder.append(result, html("span", { role: "group", "aria-label": label }, label, buttons));
  return (status) => {
    buttons.forEach((button, index) => {
      const pressed = status?.automatic_route_setting === (index === 0);
      button.disabled = !status;
      button.classList.toggle("latched", pressed);
      button.setAttribute("aria-pressed", pressed);
    });
  };
}
