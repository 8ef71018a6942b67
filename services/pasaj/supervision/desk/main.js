// Starts the desk. Each part of the page is a function of the status, which is null while it is not fresh.

import { alarmList } from "./alarms.js";
import { get, located } from "./api.js";
import { bar } from "./bar.js";
import { crossingCards } from "./crossing.js";
import { diagram } from "./diagram.js";
import { byId, show } from "./dom.js";
import { eventList } from "./events.js";
import { faceplate } from "./faceplate.js";
import { dressPage, header } from "./frame.js";
import { texts } from "./language.js";
import { follow } from "./live.js";
import { askLogin } from "./login.js";
import { maintenance } from "./maintenance/main.js";
import { network } from "./network.js";
import { overview } from "./overview.js";
import { playback } from "./playback/main.js";
import { whyNot } from "./rights.js";
import { sealedDialog } from "./sealed.js";
import { routeSettingSwitch, stationCard } from "./stations.js";
import { showNodes, showTrack } from "./tables.js";
import { go, onMove, views } from "./views.js";
import { useTimeZone } from "./words.js";

const T = texts({
  retrying: ["Trying again…", "Se reîncearcă…"],
  past: ["No command can be given in playback.", "În redare nu se pot da comenzi."],
});

const basics = () => Promise.all([get("/api/v1/session"), get("/api/v1/line")]);

/** Returns the function that draws parts: some each time, and others only when the status is another. */
function drawer(always, onChange) {
  let drawn;
  return (status, now, anew = false) => {
    const parts = status === drawn && !anew ? always : [...always, ...onChange];
    drawn = status;
    for (const part of parts) {
      try {
        part(status, now);
      } catch (error) {
        reportError(error); // one part's failure must not leave the others showing the past
      }
    }
  };
}

async function askRecord(desk) {
  desk.record = await get("/api/v1/record");
  byId("simulated").hidden = !desk.record.simulated;
}

function showDesk() {
  byId("starting").hidden = true;
  byId("desk").hidden = false;
}

async function start() {
  const session = await get("/api/v1/session");
  if (session.network && !located("")) return showDesk(), network(session);
  const layout = await get("/api/v1/line");
  const demo = session.demo ? await import("/demo/controls.js") : null;
  useTimeZone(layout.time_zone);
  showDesk();

  const [sealed, showSealed] = sealedDialog();
  let past = false;
  const desk = {
    session,
    live: session.live,
    record: null,
    whyNot: (right, ...places) => whyNot(session, right, places),
    may: (right, ...places) => !whyNot(session, right, places),
    openCrossing: (id) => go({ crossing: id, ...(past && { view: "line" }) }),
    closeCrossing: () => go({ crossing: "" }),
    reveal: (id) => (past || go({ view: "line" }), line.reveal(id)),
    sealed,
  };
  if (session.live) askRecord(desk).catch(() => {}); // a live desk goes on without its database
  else await askRecord(desk);
  // For the parts that show the past during playback, and may then do nothing.
  const either = {
    ...desk,
    get past() {
      return past;
    },
    whyNot: (right, ...places) => (past ? T.past : desk.whyNot(right, ...places)),
    may: (right, ...places) => !either.whyNot(right, ...places),
    openCrossing: (id) => go({ crossing: id }),
  };
  const line = diagram(layout, either);
  const [openFaceplate, showFaceplate] = faceplate(layout, either);
  const drawEither = drawer([showFaceplate, crossingCards(layout, either), showTrack], [line]);
  const drawPresent = drawer(
    [
      header(layout, session),
      ...(session.live ? [bar(desk, () => past)] : []),
      showSealed,
      ...layout.stations.map((station) => stationCard(layout, station, byId("stations"), desk)),
      overview(layout, byId("overview"), desk),
      alarmList(layout, desk),
      maintenance(layout, desk, byId("maintenance-view")),
    ],
    [
      showNodes,
      ...(layout.stations.length > 0 ? [routeSettingSwitch(byId("line-tools"), desk)] : []),
      ...(demo ? [demo.controls(layout, byId("line"))] : []),
    ],
  );
  const followPlace = playback(layout, desk, drawEither);
  const events = eventList();
  let status = null;
  let now = 0; // on the service's clock

  function draw(fresh) {
    status = fresh;
    drawPresent(status, now);
    if (!past) drawEither(status, now);
  }

  function onBeat(beat, fresh) {
    now = Date.parse(beat.time);
    draw(fresh);
    events(beat.events_stored, now);
  }

  function arrive({ view, crossing }) {
    if ((view === "playback") !== past) {
      past = !past;
      byId("desk").classList.toggle("past", past);
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      openFaceplate(""); // it is built anew, with or without its commands
      drawEither(null, 0, true);
    }
    openFaceplate(crossing);
    followPlace();
    draw(status);
  }

  // The session may have ended or changed, or the service may have come back with another line.
  async function prepare() {
    const same = await basics().then(
      (latest) => JSON.stringify(latest) === JSON.stringify([session, layout]),
      (error) => (error.status === 401 ? false : Promise.reject(error)),
    );
    if (!same) {
      location.reload();
      throw new Error("reloading");
    }
  }

  draw(null);
  onMove(arrive);
  views(session.live);
  if (session.live) follow({ prepare, onBeat, onLost: () => draw(null) });
}

dressPage();
start().catch((error) => {
  if (error.status === 401) return askLogin();
  byId("desk").hidden = true;
  byId("starting").hidden = false;
  show(byId("starting"), `${error.message}. ${T.retrying}`);
  const retry = () => fetch("/").then(() => location.reload(), () => setTimeout(retry, 2000));
  setTimeout(retry, 2000);
});
