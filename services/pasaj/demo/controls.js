// The demo's controls on the desk: send a train, and inject or repair a fault.

import { get, post } from "/static/api.js";
import { html, option, show } from "/static/dom.js";
import { ARROWS, spaced, stationName } from "/static/words.js";

const POLL_MS = 1000;

/** Puts the controls after `above`, and returns the function that the desk calls with each status. */
export function controls(layout, above) {
  const ways = layout.tracks.filter((track) => track.station === null).flatMap(({ id, direction }) =>
    [direction, direction === "up" ? "down" : "up"].map((way) => ({ track: id, direction: way })),
  );
  const wayName = ({ track, direction }) => `Track ${track} ${ARROWS[direction]} ${direction}`;
  const way = html("select", { "aria-label": "Track and direction" }, ways.map((each, n) => option(n, wayName(each))));
  const stops = layout.stations.map((station) => option(station.id, `stops at ${stationName(station)}`));
  const stop = html("select", { "aria-label": "Stop" }, option("", "without a stop"), stops);
  stop.hidden = stops.length === 0;
  const fault = html("select", { "aria-label": "Fault", onchange: listTargets });
  const target = html("select", { "aria-label": "Target" });
  const train = () => ({ ...ways[way.value], stop: stop.value || null });
  const send = html("button", { onclick: () => cue("/demo/trains", train()) }, "Send a train");
  const inject = html("button", { onclick: () => change({ name: fault.value, target: target.value }) }, "Inject");
  const [result, trains, faults] = [html("span", { class: "bad", role: "status" }), html("span"), html("span")];
  let [targets, live] = [null, false];

  function listTargets() {
    const chosen = target.value;
    target.replaceChildren(...targets[fault.value].map((id) => option(id)));
    if (targets[fault.value].includes(chosen)) target.value = chosen;
  }

  const change = (body) => cue("/demo/faults", body);

  async function cue(path, body) {
    show(result, await post(path, body).then((answer) => answer.reason, (error) => error.message));
    await refresh();
  }

  function trainChip({ id, track, direction, section }) {
    const place = section ? `in ${section}` : `waits for track ${track}`;
    return html("span", { class: "chip" }, html("b", {}, id), `${ARROWS[direction]} ${place}`);
  }

  function faultChip(each) {
    const attributes = { class: "chip", onclick: () => change({ ...each, repair: true }) };
    return html("button", attributes, `Repair ${spaced(each.name)} at ${each.target}`);
  }

  async function refresh() {
    const scene = live ? await get("/demo/scene").catch(() => null) : null;
    if (scene && !targets) {
      targets = await get("/demo/faults");
      fault.replaceChildren(...Object.keys(targets).map((name) => option(name, spaced(name))));
      listTargets();
    }
    send.disabled = inject.disabled = !scene;
    const none = html("span", { class: "quiet" }, scene ? "none on the line" : "unknown");
    show(trains, "Trains", scene?.trains.length ? scene.trains.map(trainChip) : none);
    show(faults, scene?.faults.map(faultChip));
  }

  const poll = () => refresh().finally(() => setTimeout(poll, POLL_MS));
  const groups = [html("span", {}, way, stop, send), html("span", {}, fault, target, inject)];
  const top = [html("b", {}, "Demo"), groups, faults, result];
  above.after(html("section", { id: "demo", class: "panel", "aria-label": "Demo" }, html("div", {}, top), trains));
  poll();
  return (status) => {
    if (live === Boolean(status)) return;
    live = !live;
    refresh();
  };
}
