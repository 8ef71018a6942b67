// The demo's controls on the desk: send a train, inject or repair a fault, and work a local panel.

import { get, post } from "/static/api.js";
import { html, option, show } from "/static/dom.js";
import { texts } from "/static/language.js";
import { NAMES, STATES } from "/static/terms.js";
import { ARROWS, said, stationName } from "/static/words.js";
import { localPanel } from "./panel.js";

const POLL_MS = 1000;

const T = texts({
  demo: ["Demo", "Demonstrație"],
  way: ["Track and direction", "Firul și sensul"],
  stop: ["Stop", "Oprire"],
  stopsAt: ["stops at", "oprește la"],
  through: ["without a stop", "fără oprire"],
  fault: ["Fault", "Deranjament"],
  target: ["Target", "Locul"],
  send: ["Send a train", "Trimite un tren"],
  inject: ["Inject", "Provoacă"],
  in: ["in", "în"],
  waits: ["waits for track", "așteaptă firul"],
  repair: [(fault, at) => `Repair ${fault} at ${at}`, (fault, at) => `Remediază: ${fault} la ${at}`],
  trains: ["Trains", "Trenuri"],
  none: ["none on the line", "niciunul pe linie"],
  unknown: ["unknown", "necunoscute"],
});

const FAULTS = texts({
  entry_booms_stuck: ["entry booms stuck", "semibariere de intrare blocate"],
  exit_booms_stuck: ["exit booms stuck", "semibariere de ieșire blocate"],
  boom_trailed: ["boom trailed", "semibarieră talonată"],
  one_red_lamp: ["one red lamp", "un bec roșu ars"],
  both_red_lamps: ["both red lamps", "ambele becuri roșii arse"],
  white_lamp: ["white lamp", "bec alb ars"],
  yellow_lamp: ["yellow lamp", "bec galben ars"],
  mains: ["mains", "lipsă rețea"],
  rectifier: ["rectifier", "redresor defect"],
  battery_low: ["battery low", "baterie descărcată"],
  power: ["power", "lipsă alimentare"],
  fault_signal_lamp: ["fault signal lamp", "bec ars la semnalul de avarie"],
  lost_shunt: ["lost shunt", "pierderea șuntului"],
  broken_rail: ["broken rail", "șină ruptă"],
  failed_joint: ["failed joint", "joantă izolantă străpunsă"],
  relay_contacts: ["relay contacts", "contacte de releu defecte"],
  track_supply: ["track supply", "circuit de cale nealimentat"],
  point_stuck: ["point stuck", "macaz blocat"],
  point_detection: ["point detection", "macaz fără control"],
});

const faultName = (name) => FAULTS[name] ?? name;

/** Puts the controls after `above`, and returns the function that the desk calls with each status. */
export function controls(layout, above) {
  const ways = layout.tracks.filter((track) => track.station === null).flatMap(({ id, direction }) =>
    [direction, direction === "up" ? "down" : "up"].map((way) => ({ track: id, direction: way })),
  );
  const wayName = ({ track, direction }) => `${NAMES.track} ${track} ${ARROWS[direction]} ${STATES[direction]}`;
  const way = html("select", { "aria-label": T.way }, ways.map((each, n) => option(n, wayName(each))));
  const stops = layout.stations.map((station) => option(station.id, `${T.stopsAt} ${stationName(station)}`));
  const stop = html("select", { "aria-label": T.stop }, option("", T.through), stops);
  stop.hidden = stops.length === 0;
  const fault = html("select", { "aria-label": T.fault, onchange: listTargets });
  const target = html("select", { "aria-label": T.target });
  const train = () => ({ ...ways[way.value], stop: stop.value || null });
  const send = html("button", { onclick: () => cue("/demo/trains", train()) }, T.send);
  const inject = html("button", { onclick: () => change({ name: fault.value, target: target.value }) }, T.inject);
  const [result, trains, faults] = [html("span", { class: "bad", role: "status" }), html("span"), html("span")];
  let [targets, live] = [null, false];

  function listTargets() {
    const chosen = target.value;
    target.replaceChildren(...targets[fault.value].map((id) => option(id)));
    if (targets[fault.value].includes(chosen)) target.value = chosen;
  }

  const change = (body) => cue("/demo/faults", body);

  async function cue(path, body) {
    show(result, await post(path, body).then((answer) => said(answer, "reason"), (error) => error.message));
    await refresh();
  }

  function trainChip({ id, track, direction, section }) {
    const place = section ? `${T.in} ${section}` : `${T.waits} ${track}`;
    return html("span", { class: "chip" }, html("b", {}, id), `${ARROWS[direction]} ${place}`);
  }

  function faultChip(each) {
    const attributes = { class: "chip", onclick: () => change({ ...each, repair: true }) };
    return html("button", attributes, T.repair(faultName(each.name), each.target));
  }

  function listFaults(fetched) {
    if (targets || !fetched) return; // two refreshes may overlap, and the later must not undo the user's choice
    targets = fetched;
    fault.replaceChildren(...Object.keys(targets).map((name) => option(name, faultName(name))));
    listTargets();
  }

  async function refresh() {
    const scene = live ? await get("/demo/scene").catch(() => null) : null;
    if (scene && !targets) listFaults(await get("/demo/faults").catch(() => null));
    send.disabled = inject.disabled = !scene;
    const none = html("span", { class: "quiet" }, scene ? T.none : T.unknown);
    show(trains, T.trains, scene?.trains.length ? scene.trains.map(trainChip) : none);
    show(faults, scene?.faults.map(faultChip));
  }

  const poll = () => refresh().finally(() => setTimeout(poll, POLL_MS));
  const groups = [html("span", {}, way, stop, send), html("span", {}, fault, target, inject)];
  const panel = localPanel(layout, (body) => cue("/demo/panel", body));
  const top = [html("b", {}, T.demo), groups, panel.element, faults, result];
  above.after(html("section", { id: "demo", class: "panel", "aria-label": T.demo }, html("div", {}, top), trains));
  poll();
  return (status) => {
    panel.update(status);
    if (live === Boolean(status)) return;
    live = !live;
    refresh();
  };
}
