// How values are written.

export const KINDS = { sat: "lights only", bat2: "two half barriers", bat4: "four half barriers" };
export const ARROWS = { up: "→", down: "←", unknown: "?" };

export function kilometrePost(metres) {
  const whole = Math.round(Math.abs(metres));
  return `${metres < 0 ? "-" : ""}${Math.floor(whole / 1000)}+${String(whole % 1000).padStart(3, "0")}`;
}

export const timeOfDay = (time) => new Date(time).toLocaleTimeString("en-GB");

export const spaced = (word) => word.replaceAll("_", " ");

export const secondsTo = (time, now) => Math.max(0, Math.ceil((Date.parse(time) - now) / 1000));

export const stationName = (station) => station.name || station.id;

/** "normal", "reverse", "moving", "not proved" or "unknown". */
export const pointState = (point) =>
  point?.moving ? "moving" : point?.abnormal ? "not proved" : (point?.lie ?? "unknown");

export const faultText = (fault) => (fault.part ? `${fault.text} (${fault.part})` : fault.text);

export function unknownSections(status) {
  const count = [...status.sections.values()].filter((section) => section.state === "unknown").length;
  return count > 0 && `${count} ${count === 1 ? "section" : "sections"} unknown`;
}

/** The state of the road, as [a word for the style sheet, the word shown, more about it]. */
export function roadState(crossing) {
  if (!crossing?.supply) return ["unknown", "Unknown", "no fresh report"];
  const booms = [crossing.entry_booms, crossing.exit_booms].filter(Boolean);
  if (crossing.secured) return ["closed", "Closed", "secured"];
  if (crossing.warning) return ["warning", "Warning", "not secured"];
  if (booms.some((state) => state !== "up")) return ["warning", "Opening", "booms not yet up"];
  if (crossing.opening?.state === "granted") return ["aside", "Open", "automatic operation set aside"];
  return ["open", "Open", "to road traffic"];
}
