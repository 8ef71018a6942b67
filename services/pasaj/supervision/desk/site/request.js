// What the controls for work on site share: who may use them, and a request that a double click does not repeat.

import { post } from "../api.js";
import { html, show } from "../dom.js";
import { texts } from "../language.js";

const T = texts({ stale: ["Off: there is no live data.", "Oprit: nu există date în timp real."] });

export const pathOf = (scope, id, action) => `/api/v1/${scope}s/${encodeURIComponent(id)}/${action}`;

/** The areas of control that a crossing, section, point or node lies in, as the API has them. */
export function placesOf(layout, id) {
  const all = layout.tracks.flatMap((track) => track.sections);
  const sections = all.filter((each) => each.id === id || each.concentrator === id);
  const ids = new Set(sections.map((each) => each.id));
  const crossings = layout.crossings.filter(
    (each) => each.id === id || each.controller === id || each.approaches.some((way) => way.sections.some((name) => ids.has(name))),
  );
  const stations = layout.stations.filter(
    (each) => each.points.some((point) => point.id === id) || sections.some((s) => each.start_m < s.end_m && s.start_m < each.end_m),
  );
  return [...crossings.flatMap((each) => [each.id, each.station]), ...stations.map((each) => each.id)];
}

/** `fields` holds the controls, and is off while they may not be used. `send` gives the answer, or undefined if it failed. */
export function requester(forbidden, ...controls) {
  const fields = html("fieldset", { class: "line", disabled: "" }, controls);
  const [off, problem] = [html("p", { class: "quiet" }), html("p", { class: "bad", role: "alert" })];
  let [busy, why] = [false, T.stale];

  async function send(path, body) {
    if (busy || why) return undefined;
    busy = true;
    show(problem);
    const answer = await post(path, body).catch((error) => show(problem, error.message));
    busy = false;
    return answer;
  }

  function allow(status) {
    why = forbidden || (status ? "" : T.stale);
    fields.disabled = Boolean(why);
    show(off, why);
  }
  return { fields: [fields, off, problem], send, allow };
}
