// The stream, and the judgement of whether it is fresh.

const STALE_MS = 2000;
const CHECK_MS = 200;

/**
 * Follows the stream for as long as the page lives. `onStatus` gets each status, indexed by id, or null once the
 * stream is silent, broken or running behind. `onBeat` gets each heartbeat. `prepare` is awaited before each connection.
 */
export function follow({ prepare, onStatus, onBeat }) {
  let source = null;
  let freshAt = 0; // on the wall clock, which runs on while the computer sleeps
  let retryAt = 0;

  function lose() {
    source?.close();
    source = null;
    retryAt = performance.now() + 500;
    onStatus(null);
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
    source = new EventSource("/api/v1/stream");
    source.addEventListener("error", lose);
    source.addEventListener("status", (event) => (status = JSON.parse(event.data)));
    source.addEventListener("heartbeat", (event) => {
      // The two clocks need not agree: a message is late by what its lag exceeds the least one seen.
      const beat = JSON.parse(event.data);
      const lag = Date.now() - Date.parse(beat.time);
      leastLag = Math.min(leastLag, lag);
      freshAt = Date.now() - (lag - leastLag);
      if (Date.now() - freshAt > STALE_MS) return lose();
      onBeat(beat);
      if (status) onStatus(indexed(status));
      status = null;
    });
  }

  function check() {
    if (source && Math.abs(Date.now() - freshAt) > STALE_MS) lose();
    else if (!source && performance.now() >= retryAt) connect();
  }

  setInterval(check, CHECK_MS);
  document.addEventListener("visibilitychange", check);
  check();
}

function indexed(status) {
  const index = (things) => new Map(things.map((thing) => [thing.id, thing]));
  return {
    ...status,
    crossings: index(status.crossings),
    sections: index(status.sections),
    signals: index(status.signals),
    blocks: index(status.blocks),
    stations: index(status.stations),
    points: index(status.points),
    nodes: index(status.nodes),
  };
}
