// The list of alarms, and what can be done to one. The server keeps their states, so every desk shows the same.

import { post } from "./api.js";
import { byId, html, show } from "./dom.js";
import { texts } from "./language.js";
import { shelveDialog } from "./shelve.js";
import { moment, said } from "./words.js";

const T = texts({
  title: ["Alarms, worst first", "Alarme, în ordinea gravității"],
  high: ["▲ High", "▲ Mare"],
  medium: ["◆ Medium", "◆ Medie"],
  low: ["● Low", "● Mică"],
  active: ["Active", "Activă"],
  returned: ["Returned to normal", "Revenită la normal"],
  fresh: ["not acknowledged", "neconfirmată"],
  by: [(user) => `acknowledged by ${user}`, (user) => `confirmată de ${user}`],
  shelved: [(user, time) => `shelved by ${user} until ${time}`, (user, time) => `suspendată de ${user} până la ${time}`],
  bring: [(part) => `Bring: ${part}`, (part) => `De adus: ${part}`],
  covers: [(count) => `Consequences covered: ${count}`, (count) => `Consecințe cuprinse: ${count}`],
  acknowledge: ["Acknowledge", "Ia la cunoștință"],
  shelve: ["Shelve…", "Suspendă…"],
  unshelve: ["Unshelve", "Reactivează"],
  open: ["Faceplate", "Fișă"],
  none: ["No alarms", "Nicio alarmă"],
  unknown: ["Alarms are unknown: there is no live data.", "Alarmele sunt necunoscute: nu există date în timp real."],
});

const pathOf = (alarm, action) => `/api/v1/alarms/${encodeURIComponent(alarm.id)}/${action}`;

export function priorityBadge({ priority, acknowledged, shelved_until }) {
  return html("b", { class: `badge ${priority} ${acknowledged || shelved_until ? "" : "flashing"}` }, T[priority]);
}

export function alarmText(alarm) {
  const named = alarm.text.toLowerCase().includes(alarm.subject.toLowerCase());
  const text = named ? said(alarm) : `${alarm.subject}: ${said(alarm)}`;
  return alarm.active ? text : `${text} (${T.returned.toLowerCase()})`;
}

/** Returns a button, and the function that gives it its alarm; without one it is hidden. */
function actionButton(label, right, desk, act) {
  const button = html("button", { onclick }, label);
  let alarm = null;

  async function onclick() {
    show(button, label);
    await act(alarm)?.catch((error) => show(button, `${label} ⚠ ${error.message}`));
  }

  function aim(next) {
    if (next?.id !== alarm?.id) show(button, label);
    alarm = next;
    button.hidden = !alarm;
    button.title = alarm ? desk.whyNot(right, ...alarm.places) : "";
    button.disabled = Boolean(button.title);
  }
  return [button, aim];
}

export const acknowledgeButton = (desk) =>
  actionButton(T.acknowledge, "acknowledge", desk, (alarm) => post(pathOf(alarm, "acknowledge")));

function alarmRow({ id, subject }, layout, desk, askShelve) {
  const [priority, since, text] = [html("div"), html("time", { class: "quiet" }), html("div", { class: "text" })];
  const [acknowledge, aimAcknowledge] = acknowledgeButton(desk);
  const ask = (alarm) => askShelve(pathOf(alarm, "shelve"), alarmText(alarm), alarm.longest_shelf_minutes);
  const [shelve, aimShelve] = actionButton(T.shelve, "shelve", desk, ask);
  const [unshelve, aimUnshelve] = actionButton(T.unshelve, "shelve", desk, (alarm) => post(pathOf(alarm, "unshelve")));
  const open = layout.crossings.some((each) => each.id === subject) && html("button", { onclick: () => desk.openCrossing(subject) }, T.open);
  const actions = html("div", { class: "actions" }, open, acknowledge, shelve, unshelve);
  const element = html("li", { "data-alarm": id }, priority, since, text, actions);

  function draw(alarm, now) {
    const shelved = alarm.shelved_until;
    const facts = [
      `${alarm.active ? T.active : T.returned}, ${alarm.acknowledged ? T.by(alarm.acknowledged_by) : T.fresh}`,
      shelved && T.shelved(alarm.shelved_by, moment(shelved, now)),
      alarm.bring && T.bring(said(alarm, "bring")),
      alarm.covers > 0 && T.covers(alarm.covers),
      desk.whyNot("acknowledge", ...alarm.places),
    ];
    element.className = alarm.active && !shelved ? alarm.priority : "";
    show(priority, priorityBadge(alarm));
    show(since, moment(alarm.since, now));
    const state = html("p", { class: "quiet" }, facts.filter(Boolean).join(" · "));
    show(text, html("b", {}, alarmText(alarm)), html("p", {}, said(alarm, "advice")), state);
    aimAcknowledge(!alarm.acknowledged && alarm);
    aimShelve(!shelved && alarm);
    aimUnshelve(shelved && alarm);
  }
  return { element, draw };
}

export function alarmList(layout, desk) {
  const [list, empty] = [html("ul"), html("p")];
  const askShelve = shelveDialog();
  let rows = new Map();
  byId("alarms").append(html("div", { class: "heading" }, html("h2", {}, T.title)), list, empty);

  return (status, now) => {
    if (byId("alarms-view").hidden) return;
    const alarms = status?.alarms ?? [];
    empty.hidden = alarms.length > 0;
    empty.className = status ? "quiet" : "hatched";
    show(empty, status ? T.none : T.unknown);
    rows = new Map(alarms.map((each) => [each.id, rows.get(each.id) ?? alarmRow(each, layout, desk, askShelve)]));
    for (const alarm of alarms) rows.get(alarm.id).draw(alarm, now);
    const elements = [...rows.values()].map((row) => row.element);
    if (elements.length === list.children.length && elements.every((each, index) => each === list.children[index])) return;
    const focused = /** @type {HTMLElement} */ (document.activeElement);
    list.replaceChildren(...elements);
    if (list.contains(focused)) focused.focus();
  };
}
