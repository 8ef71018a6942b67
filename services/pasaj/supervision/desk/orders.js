// The commands for routes and points, and what became of the last one, in words.

import { commandSender } from "./commands.js";
import { show } from "./dom.js";
import { texts } from "./language.js";
import { NAMES } from "./terms.js";

const T = texts({
  set: [(id) => `Set ${id}`, (id) => `Comanda parcursului ${id}`],
  cancel: [(id) => `Cancel ${id}`, (id) => `Anularea parcursului ${id}`],
  force: [(id) => `Forced release of route ${id}`, (id) => `Deszăvorârea forțată a parcursului ${id}`],
  normal: [(id) => `Point ${id} to normal`, (id) => `Manevrarea macazului ${id} pe plus`],
  reverse: [(id) => `Point ${id} to reverse`, (id) => `Manevrarea macazului ${id} pe minus`],
  none: ["none, 20 km/h", "fără, 20 km/h"],
});

export const BUTTONS = texts({
  set: ["Set", "Comandă"],
  cancel: ["Cancel route", "Anulează parcursul"],
  force: ["Force release…", "Deszăvorâre forțată…"],
  normal: ["Normal", "Pe plus"],
  reverse: ["Reverse", "Pe minus"],
});

const path = (kind, id) => `/api/v1/${kind}/${encodeURIComponent(id)}/commands`;

/** With the lies of its points, which may be all that tells two overlaps apart. */
export function overlapText({ name, length_m, sections, points }) {
  const lies = Object.entries(points).map(([id, lie]) => id + (lie === "normal" ? "+" : "−"));
  return `${name}: ${sections.length > 0 ? [`${Math.round(length_m)} m`, ...lies].join(" ") : T.none}`;
}

/** `result` shows the outcome. One command is under way at most, and `onBusy` hears when that changes. */
export function orders(desk, onBusy) {
  const [result, send] = commandSender(onBusy);

  function set(id, overlap) {
    const title = T.set(overlap ? `${id} (${NAMES.overlap.toLowerCase()} ${overlap})` : id);
    return send(title, path("routes", id), { name: "set", overlap: overlap || null });
  }

  return {
    result,
    send,
    set,
    cancel: (id) => send(T.cancel(id), path("routes", id), { name: "cancel" }),
    force: (id) => (show(result), desk.sealed(path("routes", id), { name: "force_release" }, T.force(id))),
    move: (id, name) => send(T[name](id), path("points", id), { name }),
  };
}
