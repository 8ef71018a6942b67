// The page's frame: its fixed texts, the choice of theme and language, and the header.

import { located, post } from "./api.js";
import { byId, html, show } from "./dom.js";
import { language, switchLanguage, texts } from "./language.js";
import { ROLES } from "./rights.js";
import { dateOf, timeOfDay, zoneOf } from "./words.js";

const T = texts({
  connecting: ["Connecting…", "Se conectează…"],
  loginHint: [
    "Log in, or open the link that the service printed when it started.",
    "Autentificați-vă sau deschideți linkul afișat de serviciu la pornire.",
  ],
  name: ["Name", "Nume"],
  password: ["Password", "Parolă"],
  logIn: ["Log in", "Autentificare"],
  logOut: ["Log out", "Ieșire"],
  views: ["Views", "Vederi"],
  network: ["‹ Network", "‹ Rețea"],
  line: ["Line", "Linie"],
  overview: ["Overview", "Ansamblu"],
  alarms: ["Alarms", "Alarme"],
  maintenance: ["Maintenance", "Întreținere"],
  playback: ["Playback", "Redare"],
  pastEvents: ["Events up to this moment", "Evenimente până în acest moment"],
  simulated: ["SIMULATED RECORD", "ÎNREGISTRARE SIMULATĂ"],
  stored: ["Not live: a stored record", "Nu este în timp real: înregistrare păstrată"],
  crossings: ["Crossings", "Treceri la nivel"],
  stations: ["Stations", "Stații"],
  events: ["Recent events", "Evenimente recente"],
  whichEvents: ["Which events", "Care evenimente"],
  track: ["Signals and track circuits", "Semnale și circuite de cale"],
  services: ["Services", "Servicii"],
  soundBlocked: ["Sound is blocked: click to allow", "Sunet blocat: clic pentru a-l permite"],
  day: ["Day", "Zi"],
  night: ["Night", "Noapte"],
  everywhere: ["the whole line", "toată linia"],
});

const root = document.documentElement;
const all = (selector) => [...document.querySelectorAll(selector)];
const otherTheme = () => (root.dataset.theme === "night" ? "day" : "night");

function useTheme(theme) {
  root.dataset.theme = theme;
  for (const button of all(".theme")) show(button, T[otherTheme()]);
}

function switchTheme() {
  localStorage.setItem("theme", otherTheme());
  useTheme(otherTheme());
}

/** By the second click, the first has been obeyed, and another button may stand there. Zooming may be repeated. */
function dropSecondClick(event) {
  if (event.detail < 2 || !event.target.closest("button") || event.target.closest("#line-tools")) return;
  event.preventDefault();
  event.stopPropagation();
}

/** What the login page needs too. */
export function dressPage() {
  root.lang = language;
  document.addEventListener("click", dropSecondClick, { capture: true });
  for (const each of all("[data-text]")) show(each, T[each.dataset.text]);
  for (const each of all("[data-label]")) each.setAttribute("aria-label", T[each.dataset.label]);
  const [lang, name] = language === "ro" ? ["en", "English"] : ["ro", "Română"];
  for (const holder of all(".preferences")) {
    holder.append(
      html("button", { class: "theme", onclick: switchTheme }),
      html("button", { lang, onclick: () => switchLanguage(lang) }, name),
    );
  }
  useTheme(localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day"));
}

export function header(layout, session) {
  document.title = `${layout.name} · Pasaj`;
  show(byId("line-name"), layout.name);
  show(byId("note"), layout.note);
  show(byId("user"), `${session.user} · ${ROLES[session.role]}`);
  byId("user").title = session.areas?.join(", ") ?? T.everywhere;
  byId("desk").classList.toggle("stored", !session.live);
  byId("to-network").hidden = !session.network || !located("");
  byId("stored").hidden = session.live;
  const reload = () => location.reload();
  byId("logout").addEventListener("click", () => post("/logout").then(reload, reload));
  return (status, now) => {
    byId("desk").classList.toggle("stale", !status);
    if (!status) return;
    show(byId("clock"), timeOfDay(now), " ", html("small", {}, zoneOf(now)));
    byId("clock").title = dateOf(now);
  };
}
