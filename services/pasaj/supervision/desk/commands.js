// What became of a command, and the sending of one that takes a single step.

import { post } from "./api.js";
import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { said, timeOfDay } from "./words.js";

export const OUTCOMES = texts({
  sent: ["sent", "trimisă"],
  accepted: ["accepted", "acceptată"],
  refused: ["refused", "refuzată"],
  unconfirmed: ["unconfirmed", "neconfirmată"],
  done: ["done", "executată"],
});

/** Posts a command once, and gives `[outcome, reason]` whatever happens. */
export const outcomeOf = (path, body) =>
  post(path, body).then(
    (answer) => [answer.result, said(answer, "reason")],
    (error) => [error.status < 500 ? "refused" : "unconfirmed", error.message],
  );

/** Returns the element that shows what became of the last command, and the function that sends one. */
export function commandSender(onBusy) {
  const result = html("p", { class: "result", role: "status" });
  let busy = false;

  async function send(title, path, command) {
    const report = (outcome = "sent", reason = "") => {
      result.dataset.result = outcome;
      show(result, `${timeOfDay(Date.now())} ${title}: ${OUTCOMES[outcome]}`, reason && `. ${reason}`);
    };
    if (busy) return;
    onBusy((busy = true));
    report();
    report(...(await outcomeOf(path, command)));
    onBusy((busy = false));
  }
  return [result, send];
}
