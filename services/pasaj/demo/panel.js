// A crossing's local panel (BAT 35 and 84), as the keeper on the spot has it. It shows what the controller reports.

import { html, option, show } from "/static/dom.js";
import { texts } from "/static/language.js";
import { icon, lampSymbol } from "/static/symbols.js";
import { decimal } from "/static/words.js";

const T = texts({
  panel: ["Local panel", "Panou local"],
  crossing: ["Crossing of the panel", "Trecerea panoului"],
  key_turned: ["Key", "Cheie"],
  close: ["Close", "Închide"],
  open: ["Open", "Deschide"],
  lamp_test: ["Lamp test", "Probă lămpi"],
  mains: ["mains", "rețea"],
  rectifier: ["rectifier", "redresor"],
  lit: ["lit", "aprins"],
  dark: ["dark", "stins"],
  unknown: ["unknown", "necunoscut"],
});

/** `send` takes a crossing and a position of its panel, as a scenario names it. */
export function localPanel(layout, send) {
  const choices = layout.crossings.map(({ id }) => option(id));
  const choice = html("select", { "aria-label": T.crossing, onchange: () => update(latest) }, choices);
  const buttons = ["key_turned", "close", "open", "lamp_test"].map((name) => [
    name,
    html("button", { onclick: () => press(name) }, T[name]),
  ]);
  const supply = html("span");
  let latest = null;

  const chosen = () => latest?.crossings.get(choice.value);

  function press(name) {
    const [on, off] = name === "key_turned" ? ["key", "off"] : [name, "key"];
    send({ crossing: choice.value, position: chosen().panel[name] ? off : on });
  }

  function update(status) {
    latest = status;
    const { panel, supply: sensed } = chosen() ?? {};
    for (const [name, button] of buttons) {
      button.disabled = !panel || (name !== "key_turned" && !panel.key_turned);
      button.ariaPressed = String(Boolean(panel?.[name]));
      button.style.cssText = panel?.[name] ? "color: var(--on-amber); background: var(--amber)" : "";
    }
    const lamps = ["mains", "rectifier"].map((name) => {
      const state = !sensed ? "unknown" : sensed[name] || panel?.lamp_test ? "lit" : "dark";
      return html("span", {}, icon(lampSymbol("white", state), `${T[name]}: ${T[state]}`), T[name]);
    });
    show(supply, lamps, sensed && html("span", {}, `${decimal(sensed.battery_v)} V`));
  }

  update(null);
  const parts = [T.panel, choice, buttons.map(([, button]) => button), supply];
  return { element: html("span", { role: "group", "aria-label": T.panel }, parts), update };
}
