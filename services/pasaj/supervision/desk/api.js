// Requests to the service. None is repeated or kept for later.

import { language, texts } from "./language.js";

const TIMEOUT_MS = 6000;
const T = texts({ silence: ["No answer from the service", "Serviciul nu răspunde"] });
/** By the API's `error`. In English, and for any other error, the API's own message is shown. */
const ERRORS = texts({
  not_logged_in: [null, "Sesiunea s-a încheiat"],
  wrong_password: [null, "Nume sau parolă greșită"],
  too_many_attempts: [null, "Prea multe încercări; așteptați un minut"],
  not_permitted: [null, "Rolul dumneavoastră nu permite aceasta"],
  outside_area: [null, "Este în afara zonei dumneavoastră de comandă"],
  not_yours: [null, "Doar cine a cerut comanda o poate confirma"],
  expired: [null, "Confirmarea a expirat"],
  unknown_command: [null, "Comanda nu mai este cunoscută"],
  unknown_alarm: [null, "Alarma nu mai este pe listă"],
  shelf_too_long: [null, "Durata este prea mare pentru această alarmă"],
  invalid_request: [null, "Datele introduse nu sunt valide"],
  database_unavailable: [null, "Baza de date nu poate fi citită"],
  internal_error: [null, "Eroare a serviciului; cauza este în jurnalul său"],
});

const message = (problem) => (language === "ro" && problem.message_ro) || (ERRORS[problem.error] ?? problem.message);

/** The page of a network's line is under that line's prefix, and so are its requests. */
export const located = (path) => location.pathname.replace(/\/$/, "") + path;

/** Throws an Error with the answer's HTTP `status` and `body`, which are undefined if none came. */
async function request(path, options, timeoutMs = TIMEOUT_MS) {
  let response, body;
  try {
    response = await fetch(located(path), { ...options, signal: AbortSignal.timeout(timeoutMs) });
    body = response.status === 204 ? null : await response.json();
  } catch {
    throw new Error(T.silence);
  }
  if (!response.ok) throw Object.assign(new Error(message(body)), { status: response.status, body });
  return body;
}

export const get = (path, timeoutMs = TIMEOUT_MS) => request(path, {}, timeoutMs);

export const post = (path, body = {}) =>
  request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
