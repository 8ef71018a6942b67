// The sealed commands (BAT 9): a button, a confirmation, and the result.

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
  const result = html("p", { class: "result", role: "status" });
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
    if (asking && !reachable(asking)) byId("confirm").close("");
  }

  async function ask(name) {
    const release = latched(name);
    const title = release ? `Release ${name}` : name;
    asking = name;
    const place = `${crossing.id} ${crossing.name}`.trim();
    const confirmed = await confirm(`${title} at ${place}?`, COMMANDS[name][release ? "release" : "effect"]);
    asking = null;
    if (confirmed && reachable(name)) await send(title, { name, release });
  }

  async function send(title, command) {
    const report = (outcome, reason) => {
      result.dataset.result = outcome;
      show(result, `${timeOfDay(Date.now())} ${title}: ${outcome}`, reason && `. ${reason}`);
    };
    sending = true;
    update();
    report("sent");
    await post(`/api/v1/crossings/${encodeURIComponent(crossing.id)}/commands`, command).then(
      (answer) => report(answer.result, answer.reason),
      (error) => report(error.status < 500 ? "refused" : "unconfirmed", error.message),
    );
    sending = false;
    update();
  }

  const element = html("footer", {}, html("div", { class: "buttons" }, buttons), result);
  return [element, (...fresh) => (([status, present] = fresh), update())];
}

function confirm(title, text) {
  const dialog = byId("confirm");
  show(byId("confirm-title"), title);
  show(byId("confirm-text"), text);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "send"), { once: true });
  });
}
