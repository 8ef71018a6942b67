// The commands of Pasaj's desk (V10), and those of our own by which its buttons are carried out (V9). No I/O.
import { randomUUID } from "node:crypto";

const BUTTONS = ["BUTTON_BIB", "BUTTON_BDB", "BUTTON_BAF", "BUTTON_BIS"];
const MOST_LISTED = 64;

export const accepted = () => ({ verdict: "VERDICT_ACCEPTED" });
export const refused = (why, obstacles = []) => ({ verdict: "VERDICT_REFUSED", reason: `REASON_${why}`, obstacles });

export class Desk {
  listed = []; // the ids in the last Reports.commands
  sent = new Map(); // our commands that await a result, by the id of the desk's

  /** `stored` is what `store()` last gave. */
  constructor(station, stored) {
    this.station = station;
    this.results = new Map(stored); // by id, the oldest first; null for one that was passed on and has no answer
  }

  store() {
    return [...this.results];
  }

  /** Takes the frame that is in force: none while the adapter is silent. */
  observe(frame, now) {
    for (const [id, command] of this.sent) {
      const result = frame?.reports.results.find((each) => each.id === command.id);
      if (result) this.results.set(id, result);
      if (result || now >= command.expires_ms + 400) this.sent.delete(id);
    }
    if (!frame) return;
    const commands = frame.reports.commands.slice(0, MOST_LISTED);
    this.listed = [...new Set(commands.map((each) => each.id))];
    for (const command of commands) {
      if (this.results.has(command.id)) continue;
      this.results.set(command.id, this.carryOut(command, frame.onOurClock(command.expires_ms), now));
    }
    const over = [...this.results.keys()].filter((id) => !this.listed.includes(id) && !this.sent.has(id));
    for (const id of over.slice(0, -MOST_LISTED)) this.results.delete(id);
  }

  carryOut({ id, route, point, crossing, button, release }, expires, now) {
    if (now >= expires) return refused("EXPIRED");
    if (route) return this.station.command(route, now);
    if (point || !BUTTONS.includes(button)) return refused("NOT_SUPPORTED");
    if (!this.station.kit.crossings.some((each) => each.id === crossing)) return refused("UNKNOWN_CROSSING");
    if (this.sent.size >= MOST_LISTED) return refused("BUSY");
    // Ours ends no later than the desk's, so it cannot take effect after the dispatcher has given up.
    this.sent.set(id, { id: randomUUID(), crossing, button, release, expires_ms: Math.min(expires, now + 2000) });
    return null;
  }

  /** The desk's part of Requests. */
  requests() {
    const answered = this.listed.filter((id) => this.results.get(id));
    return { commands: [...this.sent.values()], results: answered.map((id) => ({ ...this.results.get(id), id })) };
  }
}
