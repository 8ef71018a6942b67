// The slider, and the period between its ends, which is also that of the incident report.

import { html } from "../dom.js";
import { texts } from "../language.js";
import { typed } from "../words.js";

const [LEAST_MS, USUAL_MS, MOST_MS, ZOOM] = [37_500, 600_000, 500 * 86_400_000, 4];
const STEPS = 600;
const T = texts({
  slider: ["Time within the period", "Momentul din perioadă"],
  from: ["Start of the period", "Începutul perioadei"],
  to: ["End of the period", "Sfârșitul perioadei"],
  longer: ["Longer period", "Perioadă mai lungă"],
  shorter: ["Shorter period", "Perioadă mai scurtă"],
  reversed: ["The period must end after it begins.", "Sfârșitul perioadei trebuie să fie după început."],
});

/** A box for a time. It follows `follow`, except while it holds what someone has typed. */
export function timeBox(label, onTyped) {
  const box = html("input", { "aria-label": label, title: label, size: 19, maxlength: 60, autocomplete: "off" });
  let [dirty, shown] = [false, ""];
  box.addEventListener("input", () => (dirty = true));
  box.addEventListener("change", () => {
    dirty = false;
    onTyped(box.value);
  });
  function follow(time) {
    const text = time === null ? shown : typed(time);
    if (!dirty && text !== shown) box.value = shown = text;
  }
  return [box, follow];
}

/** `read(text, use)` passes on a typed time, `refuse` says what is wrong, and `onPeriod` hears that the ends moved. */
export function slider({ seek, read, refuse, onPeriod }) {
  let [from, to, time, last] = [0, 0, null, NaN];
  const range = html("input", { type: "range", min: 0, max: STEPS, "aria-label": T.slider });
  range.addEventListener("input", () => seek(from + Math.round((range.valueAsNumber * (to - from)) / STEPS)));
  const [fromBox, followFrom] = timeBox(T.from, (text) => read(text, (start) => use(start, start < to ? to : start + to - from)));
  const [toBox, followTo] = timeBox(T.to, (text) => read(text, (end) => (end > from ? use(from, end) : refuse(T.reversed))));

  function use(start, end) {
    [from, to] = [start, end];
    if (time === null || time < from || to < time) seek((time = from));
    onPeriod();
  }

  /** On the moment that is shown, but with no more of the time after the record than it needs. */
  function centre(length) {
    const whole = (ms) => Math.round(ms / 1000) * 1000;
    to = Math.min(whole(time + length / 2), Math.max(time, last || Infinity));
    from = Math.max(0, whole(to - length));
  }

  const zoom = (name, sign, factor) => {
    const onclick = () => time !== null && (centre(Math.max(LEAST_MS, Math.min(MOST_MS, (to - from) * factor))), onPeriod());
    return html("button", { "aria-label": T[name], title: T[name], onclick }, sign);
  };

  function follow(present, lastRecorded) {
    [time, last] = [present, lastRecorded];
    range.disabled = time === null;
    if (time === null) return;
    if (time < from || to < time) centre(to - from || USUAL_MS);
    range.value = (STEPS * (time - from)) / (to - from);
    range.setAttribute("aria-valuetext", typed(time));
    followFrom(from);
    followTo(to);
  }

  const element = html("div", { class: "slider" }, fromBox, range, toBox, zoom("longer", "−", ZOOM), zoom("shorter", "+", 1 / ZOOM));
  return { element, follow, period: () => [from, to] };
}
