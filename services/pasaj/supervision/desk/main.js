// Starts the desk. Each part of the page is a function of the status, which is null while it is not fresh.

import { alarmList } from "./alarms.js";
import { get } from "./api.js";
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
import { overview } from "./overview.js";
import { whyNot } from "./rights.js";
import { sealedDialog } from "./sealed.js";
import { routeSettingSwitch, stationCard } from "./stations.js";
import { showNodes, showTrack } from "./tables.js";
import { go, onMove, views } from "./views.js";
import { useTimeZone } from "./words.js";

const T = texts({ retrying: ["Trying again…", "Se reîncearcă…"] });

const basics = () => Promise.all([get("/api/v1/session"), get("/api/v1/line")]);

async function start() {
  const [session, layout] = await basics();
  const demo = session.demo ? await import("/demo/controls.js") : null;
  useTimeZone(layout.time_zone);
  byId("starting").hidden = true;
  byId("desk").hidden = false;

  const [sealed, showSealed] = sealedDialog();
  const desk = {
    whyNot: (right, ...places) => whyNot(session, right, places),
    may: (right, ...places) => !whyNot(session, right, places),
    openCrossing: (id) => go({ crossing: id }),
    closeCrossing: () => go({ crossing: "" }),
    reveal: (id) => (go({ view: "line" }), line.reveal(id)),
    sealed,
  };
  const line = diagram(layout, desk);
  const [openFaceplate, showFaceplate] = faceplate(layout, desk);
  const onChange = [line, showNodes];
  const onEveryBeat = [
    header(layout, session),
    bar(desk),
    showSealed,
    showFaceplate,
    crossingCards(layout, desk),
    ...layout.stations.map((station) => stationCard(layout, station, byId("stations"), desk)),
    overview(layout, byId("overview"), desk),
    alarmList(layout, desk),
    maintenance(layout, desk, byId("maintenance-view")),
    showTrack,
  ];
  if (layout.stations.length > 0) onChange.push(routeSettingSwitch(byId("line-tools"), desk));
  if (demo) onChange.push(demo.controls(layout, byId("line")));
  const events = eventList();
  let status;
  let now = 0; // on the service's clock

  function draw(fresh) {
    const parts = fresh === status ? onEveryBeat : [...onEveryBeat, ...onChange];
    status = fresh;
    for (const part of parts) {
      try {
        part(status, now);
      } catch (error) {
        reportError(error); // one part's failure must not leave the others showing the past
      }
    }
  }

  function onBeat(beat, fresh) {
    now = Date.parse(beat.time);
    draw(fresh);
    events(beat.events_stored, now);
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
  onMove(({ crossing }) => (openFaceplate(crossing), draw(status)));
  views();
  follow({ prepare, onBeat, onLost: () => draw(null) });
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
