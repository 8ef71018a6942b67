// The bar that is always in view: the alarm that most needs the dispatcher, the bell, and whether the page is live.

import { acknowledgeButton, alarmText, priorityBadge } from "./alarms.js";
import { bell } from "./bell.js";
import { byId, html, show } from "./dom.js";
import { texts } from "./language.js";
import { said } from "./words.js";

const T = texts({
  lost: ["NO LIVE DATA", "FĂRĂ DATE ÎN TIMP REAL"],
  lostMore: [
    "Every state is unknown and commands are off. Reconnecting…",
    "Toate stările sunt necunoscute, iar comenzile sunt oprite. Se reconectează…",
  ],
  live: ["Live", "În timp real"],
  now: ["On the line now:", "Pe linie, acum:"],
  none: ["No alarms", "Nicio alarmă"],
  bell: ["BELL", "SONERIE"],
  bellHint: ["Opens the faceplate, where BIS silences it", "Deschide fișa, unde BIS o oprește"],
  listed: ["Alarms", "Alarme"],
  fresh: ["new", "noi"],
  shelved: ["shelved", "suspendate"],
});

/** It shows the present during playback too, and then says so. */
export function bar(desk, inPlayback) {
  const ring = bell();
  const [message, counts] = [html("p", { role: "alert" }), html("a", { href: "#alarms" })];
  const [acknowledge, aim] = acknowledgeButton(desk);
  const bellButton = html("button", { class: "bell flashing", title: T.bellHint, onclick: () => desk.openCrossing(ringing[0].id) });
  let ringing = [];
  byId("bar").append(message, bellButton, counts, acknowledge);

  return (status) => {
    const alarms = status?.alarms ?? [];
    const listed = alarms.filter((each) => !each.shelved_until);
    const fresh = listed.filter((each) => !each.acknowledged);
    const first = fresh[0] ?? listed[0];
    const worst = ["high", "medium", "low"].find((priority) => listed.some((each) => each.active && each.priority === priority));
    byId("bar").className = !status ? "lost" : `${worst ?? "normal"} ${fresh.length > 0 ? "fresh" : ""}`;
    const when = inPlayback() && html("b", {}, T.now);
    if (first) show(message, when, priorityBadge(first), html("strong", {}, alarmText(first)), html("span", {}, said(first, "advice")));
    else show(message, when, !(when && status) && html("strong", {}, status ? T.live : T.lost), html("span", {}, status ? T.none : T.lostMore));

    const shelved = alarms.length - listed.length;
    counts.hidden = alarms.length === 0;
    show(counts, `${T.listed}: ${listed.length}`, fresh.length > 0 && ` · ${T.fresh}: ${fresh.length}`, shelved > 0 && ` · ${T.shelved}: ${shelved}`);
    aim(fresh[0]);

    ringing = [...(status?.crossings.values() ?? [])].filter((each) => each.desk_bell);
    bellButton.hidden = ringing.length === 0;
    show(bellButton, `${T.bell} ${ringing[0]?.id ?? ""}`, ringing.length > 1 && ` +${ringing.length - 1}`);
    if (status) ring(ringing.length > 0); // losing the server is no BIS
  };
}
