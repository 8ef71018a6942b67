// The dialog that shelves an alarm for a while.

import { post } from "./api.js";
import { html, option, show } from "./dom.js";
import { texts } from "./language.js";

const MINUTES = [15, 30, 60, 120, 240, 480];
const T = texts({
  title: ["Shelve this alarm?", "Suspendați această alarmă?"],
  effect: [
    "It leaves the bar on every desk, and comes back by itself. The bell is not silenced.",
    "Dispare din bara tuturor pupitrelor și revine singură. Soneria nu este oprită.",
  ],
  duration: ["Duration", "Durată"],
  reason: ["Reason", "Motiv"],
  cancel: ["Cancel", "Renunță"],
  shelve: ["Shelve", "Suspendă"],
});

/** Returns the function that asks. */
export function shelveDialog() {
  const [title, alarm] = [html("h2", { id: "shelve-title" }, T.title), html("b")];
  const minutes = html("select");
  const reason = html("input", { required: "", pattern: ".*\\S.*", maxlength: 200, autocomplete: "off", autofocus: "" });
  const problem = html("p", { class: "bad", role: "alert" });
  const close = () => dialog.close();
  const confirm = html("button", { class: "primary" }, T.shelve);
  const answers = html("div", { class: "answers" }, html("button", { type: "button", onclick: close }, T.cancel), confirm);
  const fields = [html("label", {}, T.duration, minutes), html("label", {}, T.reason, reason)];
  const form = html("form", { onsubmit: send }, title, alarm, html("p", {}, T.effect), fields, problem, answers);
  const dialog = html("dialog", { "aria-labelledby": title.id });
  document.body.append(dialog);
  dialog.addEventListener("close", () => dialog.open || form.remove());
  let path = "";

  function ask(to, text, longest) {
    path = to;
    const allowed = MINUTES.filter((each) => each <= longest);
    show(minutes, allowed.map((each) => option(each, each < 60 ? `${each} min` : `${each / 60} h`)));
    form.reset();
    show(alarm, text);
    show(problem);
    dialog.append(form);
    dialog.showModal();
  }

  async function send(event) {
    event.preventDefault();
    confirm.disabled = true;
    const body = { minutes: Number(minutes.value), reason: reason.value.trim() };
    await post(path, body).then(close, (error) => show(problem, error.message));
    confirm.disabled = false;
  }
  return ask;
}
