// Starts the desk. Each part of the page is a function of the status, which is null while it is not fresh.

import { get, post } from "./api.js";
import { bar } from "./bar.js";
import { crossingCard } from "./crossing.js";
import { diagram } from "./diagram.js";
import { byId, show } from "./dom.js";
import { eventList } from "./events.js";
import { follow } from "./live.js";
import { askLogin } from "./login.js";
import { routeSettingSwitch, stationCard } from "./stations.js";
import { showNodes, showTrack } from "./tables.js";
import { timeOfDay } from "./words.js";

async function start() {
  const [session, layout] = await Promise.all([get("/api/v1/session"), get("/api/v1/line")]);
  const demo = session.demo ? await import("/demo/controls.js") : null;
  document.title = `${layout.name} · Pasaj`;
  show(byId("line-name"), layout.name);
  show(byId("note"), layout.note);
  show(byId("user"), session.user === "link" ? "Logged in by link" : session.user);
  byId("logout").addEventListener("click", () => post("/logout").then(() => location.reload()));
  byId("starting").hidden = true;
  byId("desk").hidden = false;

  const cards = [
    ...layout.stations.map((station) => stationCard(layout, station, byId("stations"))),
    ...layout.crossings.map((crossing) => crossingCard(crossing, byId("crossings"))),
  ];
  const parts = [bar(), diagram(layout), ...cards, showTrack, showNodes];
  if (layout.stations.length > 0) parts.push(routeSettingSwitch(byId("line-tools")));
  if (demo) parts.push(demo.controls(layout, byId("line")));
  const events = eventList();
  let status = null;
  let now = 0; // on the service's clock

  function onStatus(fresh) {
    status = fresh;
    byId("desk").classList.toggle("stale", !status);
    for (const part of parts) part(status, now);
  }

  function onBeat(beat) {
    now = Date.parse(beat.time);
    show(byId("clock"), timeOfDay(now));
    events(beat.events_stored);
    for (const card of cards) card(status, now);
  }

  // The session may have ended, or the service may have come back with another line.
  async function prepare() {
    const same = await get("/api/v1/line").then(
      (latest) => JSON.stringify(latest) === JSON.stringify(layout),
      (error) => (error.status === 401 ? false : Promise.reject(error)),
    );
    if (!same) {
      location.reload();
      throw new Error("reloading");
    }
  }

  onStatus(null);
  follow({ prepare, onStatus, onBeat });
}

start().catch((error) => {
  if (error.status === 401) return askLogin();
  show(byId("starting"), `${error.message}. Trying again…`);
  const retry = () => fetch("/").then(() => location.reload(), () => setTimeout(retry, 2000));
  setTimeout(retry, 2000);
});
