// Some minutes of the record, from which any moment among them can be shown.

import { get } from "../api.js";
import { merged } from "../live.js";

const REACH_MS = 300_000; // to each side of the moment that it is fetched for
const HINDSIGHT_MS = 60_000; // the events of this long before a moment are always at hand

const read = (query) => get(`/api/v1/playback?${new URLSearchParams(query)}`, 30_000);

export const iso = (time) => new Date(time).toISOString();

/** The service is the one reader of what people type. */
export const readTime = async (text) => Date.parse((await read({ at: text })).status.time);

export async function fetchReel(around, crossing) {
  const record = await get("/api/v1/record"); // first, so that the reel is complete up to its `last`
  const start = Math.max(0, around - REACH_MS);
  const reel = await read({ at: iso(start), seconds: (2 * REACH_MS) / 1000, ...(crossing && { crossing }) });
  const [end, complete] = [Date.parse(reel.until), Date.parse(record.last)];
  const events = reel.events.map((event) => ({ ...event, at: Date.parse(event.source_time ?? event.time) }));
  const times = [Date.parse(reel.previous), ...events.map((event) => event.at), Date.parse(reel.next)];
  const first = merged(null, reel.status);
  let [status, taken] = [first, 0];

  return {
    record,
    crossing,
    otherLineFiles: reel.other_line_files,
    /** The record grows, so what lay beyond its end is good only for the moment that was asked for. */
    covers: (time) => time === around || (start + HINDSIGHT_MS <= time && time <= Math.min(end, complete)),
    statusAt(time) {
      if (time < Date.parse(status.time)) [status, taken] = [first, 0];
      while (Date.parse(reel.changes[taken]?.time) <= time) status = merged(status, reel.changes[taken++]);
      return status;
    },
    eventsTo: (time) => events.filter((event) => event.at <= time),
    before: (time) => times.findLast((each) => each < time),
    after: (time) => times.find((each) => each > time),
  };
}
