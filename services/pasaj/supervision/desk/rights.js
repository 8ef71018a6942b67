// What the person may do. The API enforces it; the page only turns controls off and says why.

import { texts } from "./language.js";

export const ROLES = texts({
  viewer: ["viewer", "observator"],
  dispatcher: ["dispatcher", "dispecer"],
  maintainer: ["maintainer", "electromecanic"],
  administrator: ["administrator", "administrator"],
});

const T = texts({
  role: [(role) => `Your role (${role}) does not allow this.`, (role) => `Rolul dumneavoastră (${role}) nu permite aceasta.`],
  area: ["This is outside your area of control.", "Este în afara zonei dumneavoastră de comandă."],
});

/** Why the person may not use `right` at any of `places`, or "" if they may. No places means the whole line. */
export function whyNot(session, right, places) {
  if (!session.rights.includes(right)) return T.role(ROLES[session.role]);
  return session.areas === null || places.some((place) => session.areas.includes(place)) ? "" : T.area;
}
