// The stream, and the judgement of whether it is fresh.

import { located } from "./api.js";

const STALE_MS = 2000;
const CHECK_MS = 200;
const BY_ID = ["crossings", "sections", "signals", "blocks", "stations", "points", "nodes", "seals"];

/**
 * Follows the stream for as long as the page lives. `onBeat` gets each heartbeat with the status, indexed by id: a new
 * object if it has changed, in which the unchanged entries are the same objects. `onLost` is called once the stream is
 * silent, broken or running behind. `prepare` is awaited before each connection.
 */
export function follow({ prepare, onBeat, onLost }) {
  let source = null;
  let freshAt = 0; // on the wall clock, which runs on while the computer sleeps
  let retryAt = 0;

  function lose() {
    source?.close();
    source = null;
    retryAt = performance.now() + 500;
    onLost();
  }

  async function connect() {
    retryAt = Infinity;
    try {
      await prepare();
    } catch {
      return lose();
    }
    let status = null;
    let leastLag = Infinity;
    freshAt = Date.now();
    source = new EventSource(located("/api/v1/stream"));
    source.addEventListener("error", lose);
    source.addEventListener("status", (event) => (status = merged(null, JSON.parse(event.data))));
    source.addEventListener("changes", (event) => (status = merged(status, JSON.parse(event.data))));
    source.addEventListener("heartbeat", (event) => {
      // The two clocks need not agree: a message is late by what its lag exceeds the least one seen.
      const beat = JSON.parse(event.data);
      const lag = Date.now() - Date.parse(beat.time);
      leastLag = Math.min(leastLag, lag);
      freshAt = Date.now() - (lag - leastLag);
      if (Date.now() - freshAt > STALE_MS) return lose();
      onBeat(beat, status);
    });
  }

  function check() {
    if (source && Math.abs(Date.now() - freshAt) > STALE_MS) lose();
    else if (!source && performance.now() >= retryAt) connect();
  }

  setInterval(check, CHECK_MS);
  document.addEventListener("visibilitychange", check);
  window.addEventListener("offline", () => source && lose());
  check();
}

export function merged(status, changes) {
  const next = { ...status, ...changes };
  for (const kind of BY_ID) {
    next[kind] = new Map(status?.[kind]);
    for (const thing of changes[kind] ?? []) next[kind].set(thing.id, thing);
  }
  return next;
}
