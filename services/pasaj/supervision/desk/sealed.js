// The two steps of a sealed command (BAT 9): the server says what it would do, and the person confirms with a reason.

import { post } from "./api.js";
import { outcomeOf, OUTCOMES } from "./commands.js";
import { html, show } from "./dom.js";
import { texts } from "./language.js";
import { said, secondsTo } from "./words.js";

const T = texts({
  reason: ["Reason", "Motiv"],
  cancel: ["Cancel", "Renunță"],
  close: ["Close", "Închide"],
  confirm: ["Confirm", "Confirmă"],
  asking: ["Asking the service…", "Se întreabă serviciul…"],
  uses: [
    (count) => `Uses so far: ${count}. This one is recorded with your name and reason.`,
    (count) => `Utilizări până acum: ${count}. Aceasta se înregistrează cu numele și motivul dumneavoastră.`,
  ],
  expires: [(seconds) => `Expires in ${seconds} s`, (seconds) => `Expiră în ${seconds} s`],
  expired: ["The confirmation has expired", "Confirmarea a expirat"],
  nothing: ["Nothing was sent.", "Nu s-a trimis nimic."],
  command: ["Command", "Comandă"],
});

/** Returns the function that asks and sends, and the part that counts down and withdraws the question. */
export function sealedDialog() {
  const title = html("h2", { id: "confirm-title" });
  const [effects, uses] = [html("ul", { id: "confirm-effects" }), html("p", { class: "quiet" })];
  const reason = html("input", { required: "", pattern: ".*\\S.*", maxlength: 200, autocomplete: "off", autofocus: "" });
  const result = html("p", { class: "result", role: "status" });
  const expiry = html("span", { role: "timer" });
  const cancel = html("button", { type: "button", onclick: () => dialog.close() });
  const confirm = html("button", { class: "primary" }, T.confirm);
  const answers = html("div", { class: "answers" }, expiry, cancel, confirm);
  const form = html("form", { onsubmit: send }, title, effects, uses, html("label", {}, T.reason, reason), result, answers);
  const dialog = html("dialog", { id: "confirm", "aria-labelledby": title.id, "aria-describedby": effects.id }, form);
  document.body.append(dialog);
  let question = null; // { offer, over } while the dialog is open
  let [live, now] = [false, 0];

  function tell(outcome, text) {
    result.dataset.result = outcome;
    show(result, text);
  }

  /** From here on, this question can send nothing more. */
  function end(outcome, text) {
    question.over = true;
    tell(outcome, text);
    draw();
    cancel.focus();
  }

  function draw() {
    const open = question.offer && !question.over;
    confirm.disabled = !open;
    reason.disabled = question.over;
    show(cancel, question.over ? T.close : T.cancel);
    show(expiry, open && T.expires(secondsTo(question.offer.expires_at, now)));
  }

  async function ask(path, body, heading) {
    if (dialog.open || !live) return;
    const mine = (question = { offer: null, over: false });
    form.reset();
    show(title, heading);
    show(effects);
    show(uses);
    tell("", T.asking);
    draw();
    dialog.showModal();
    const closed = new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
    try {
      mine.offer = await post(path, body);
      if (question === mine) {
        show(effects, mine.offer.effects.map((each) => html("li", {}, said(each))));
        show(uses, T.uses(mine.offer.uses));
        tell("", "");
        draw();
      }
    } catch (error) {
      if (question === mine) end("refused", `${error.message}. ${T.nothing}`);
    }
    await closed;
  }

  async function send(event) {
    event.preventDefault();
    const mine = question;
    if (!mine.offer || mine.over || !live) return;
    mine.over = true;
    tell("sent", `${T.command} ${OUTCOMES.sent}…`);
    draw();
    const [outcome, why] = await outcomeOf(`/api/v1/commands/${mine.offer.id}/confirm`, { reason: reason.value.trim() });
    if (question !== mine) return;
    if (outcome === "accepted") dialog.close();
    else end(outcome, `${T.command} ${OUTCOMES[outcome]}. ${why}`);
  }

  function part(status, time) {
    [live, now] = [status?.nodes.get("interlocking").state === "heard", time];
    if (!dialog.open || question.over) return;
    if (!live) dialog.close();
    else if (question.offer && secondsTo(question.offer.expires_at, now) === 0) end("refused", `${T.expired}. ${T.nothing}`);
    else draw();
  }

  return [ask, part];
}
