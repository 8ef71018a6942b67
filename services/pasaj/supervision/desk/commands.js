// Commands: a confirmation and a result for any of them, and a crossing's sealed buttons (BAT 9).

import { post } from "./api.js";
import { byId, html, show } from "./dom.js";
import { timeOfDay } from "./words.js";

const COMMANDS = {
  BIB: {
    label: "Close",
    effect: "The road closes, and stays closed until BIB is released.",
    release: "The road opens again, unless a train or another cause keeps it closed.",
  },
  BDB: {
    label: "Open once",
    effect:
      "The sections that are occupied now stop counting. The signals go to stop, and the road opens after the " +
      "safety wait. Any new occupation closes it again.",
  },
  BAF: {
    label: "Cancel auto",
    effect:
      "Automatic operation is cancelled until BAF is released. The signals go to stop, then the road opens with its " +
      "lights dark, after the safety wait if a warning distance is occupied. Trains will not close it.",
    release: "Automatic operation resumes.",
  },
  BIS: { label: "Silence", effect: "The desk's bell is silenced for this crossing's present faults." },
};

/** Returns the buttons' element, and the function that keeps them up to date. */
export function commandButtons(crossing) {
  const path = `/api/v1/crossings/${encodeURIComponent(crossing.id)}/commands`;
  const [result, send] = commandSender((busy) => ((sending = busy), update()));
  const buttons = Object.keys(COMMANDS).map((name) => html("button", { "data-command": name, onclick: () => ask(name) }));
  let [status, present, asking, sending] = [null, null, null, false];

  const latched = (name) => Boolean(COMMANDS[name].release && present?.[name.toLowerCase()]);
  const reachable = (name) =>
    status?.nodes.get("interlocking").state === "heard" && (name === "BIS" || present.warning !== null);

  function update() {
    for (const button of buttons) {
      const name = button.dataset.command;
      button.disabled = sending || !reachable(name);
      button.classList.toggle("latched", latched(name));
      show(button, html("b", {}, name), " ", latched(name) ? "Release" : COMMANDS[name].label);
    }
    if (asking && !reachable(asking.name)) asking.question.abort();
  }

  async function ask(name) {
    const release = latched(name);
    const title = release ? `Release ${name}` : name;
    asking = { name, question: new AbortController() };
    const place = `${crossing.id} ${crossing.name}`.trim();
    const effect = COMMANDS[name][release ? "release" : "effect"];
    const confirmed = await confirm(`${title} at ${place}?`, effect, asking.question.signal);
    asking = null;
    if (confirmed && reachable(name)) await send(title, path, { name, release });
  }

  const element = html("footer", {}, html("div", { class: "buttons" }, buttons), result);
  return [element, (...fresh) => (([status, present] = fresh), update())];
}

/** Returns the element that shows what became of the last command, and the function that sends one. */
export function commandSender(onBusy) {
  const result = html("p", { class: "result", role: "status" });

  async function send(title, path, command) {
    const report = (outcome, reason) => {
      result.dataset.result = outcome;
      show(result, `${timeOfDay(Date.now())} ${title}: ${outcome}`, reason && `. ${reason}`);
    };
    onBusy(true);
    report("sent");
    await post(path, command).then(
      (answer) => report(answer.result, answer.reason),
      (error) => report(error.status < 500 ? "refused" : "unconfirmed", error.message),
    );
    onBusy(false);
  }
  return [result, send];
}

/** Whether the user has confirmed it, before `signal` withdrew the question. */
export function confirm(title, text, signal) {
  const dialog = byId("confirm");
  show(byId("confirm-title"), title);
  show(byId("confirm-text"), text);
  dialog.returnValue = "";
  dialog.showModal();
  signal.addEventListener("abort", () => dialog.close(""));
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "send"), { once: true });
  });
}
