// Joins the link, the station and the desk to the brokers, the clock and the disk.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import mqtt from "mqtt";
import { Desk } from "./desk.js";
import { read, readAccount, readKeys, readKit, write } from "./files.js";
import { encode } from "./proto.js";

const USAGE = "usage: node main.js --broker URL... --kit FILE --keys FILE --account FILE --data FOLDER [--ca FILE]";

const clock = () => Math.floor(performance.now());

/** Logs a topic's text when it changes. */
const said = new Map();
function say(topic, text) {
  if (said.get(topic) !== text && text) console.log(`${new Date().toISOString()} ${topic}: ${text}`);
  said.set(topic, text);
}

function connect(url, topic, account, ca) {
  if (!/^mqtts?:\/\/[^/@]+$/.test(url)) throw new Error("--broker must be mqtt://HOST:PORT or mqtts://HOST:PORT");
  const client = mqtt.connect(url, {
    protocolVersion: 4, // 3.1.1
    clientId: `vendor-${randomBytes(8).toString("hex")}`,
    ...account,
    ca,
    queueQoSZero: false,
    resubscribe: false,
    keepalive: 5,
    connectTimeout: 5000,
    reconnectPeriod: 250,
    reconnectOnConnackError: true,
  });
  client.on("error", (error) => say(url, error.message));
  client.on("connect", () => {
    say(url, "connected");
    /** @type {import("node:net").Socket} */ (client.stream).setNoDelay(true);
    client.subscribe(topic, (error) => error && say(url, error.message));
  });
  return client;
}

function readOptions() {
  const path = /** @type {const} */ ({ type: "string" });
  const { values } = parseArgs({
    options: { broker: { type: "string", multiple: true }, kit: path, keys: path, account: path, data: path, ca: path },
  });
  if (!["broker", "kit", "keys", "account", "data"].every((name) => values[name])) throw new Error(USAGE);
  return values;
}

function start(options, Link, Station) {
  const kit = readKit(options.kit);
  const link = new Link(kit, readKeys(options.keys, kit));
  fs.watchFile(options.keys, { interval: 500 }, (file) => {
    try {
      link.keys = readKeys(options.keys, kit);
      say("keys", `took up the file of ${file.mtime.toISOString()}`);
    } catch (error) {
      say("keys", `keeps the old ones: ${error.message}`);
    }
  });

  fs.mkdirSync(options.data, { recursive: true });
  const storeFile = join(options.data, "locks.json");
  const restore = ({ locks, results }) => {
    if (![locks, results].every(Array.isArray)) throw new Error('it needs the lists "locks" and "results"');
    return new Desk(new Station(kit, locks, clock()), results);
  };
  const desk = fs.existsSync(storeFile) ? read(storeFile, restore) : restore({ locks: [], results: [] });
  const { station } = desk;

  const account = readAccount(options.account);
  const ca = options.ca && fs.readFileSync(options.ca);
  const clients = options.broker.map((url) => connect(url, kit.subscribe.topic, account, ca));
  let stored = "";
  let sent = { payload: Buffer.alloc(0), at: -Infinity };
  let timer;

  // Runs on each frame, and whenever something falls due.
  function step() {
    const now = clock();
    const frame = link.current(now);
    station.observe(frame?.reports, now);
    desk.observe(frame, now);
    const requests = { ...station.requests(now), ...desk.requests() };

    // Store first, then tell (V7). If the disk fails the program ends, and its silence is safe.
    const store = JSON.stringify({ format: 1, locks: station.store(), results: desk.store() });
    if (store !== stored) write(storeFile, (stored = store));

    // V1. The heartbeat is aimed early, as a timer only ever fires late.
    const payload = encode("Requests", requests);
    const due = () => sent.at + (link.owesEcho ? 50 : kit.publish.heartbeat_ms - 100);
    if (!payload.equals(sent.payload) || now >= due()) {
      const message = link.seal(payload, now);
      for (const client of clients) if (client.connected) client.publish(kit.publish.topic, message);
      sent = { payload, at: now };
    }
    clearTimeout(timer);
    timer = setTimeout(step, Math.max(1, Math.min(due(), frame?.lapses ?? Infinity) - clock()));

    say(kit.peer, frame ? "heard" : "silent");
    say("complaints", frame?.reports.complaints.join("; "));
    say("routes", requests.routes.map(({ id, stage }) => `${id} ${stage}`).join(", ") || "none");
  }

  for (const client of clients) {
    client.on("message", (topic, message) => {
      if (!link.current(clock())) step(); // a lapse counts even if this frame overtakes its timer
      const rejected = link.receive(topic, message, clock());
      if (rejected && rejected !== "repeated") say("rejected", rejected);
      step();
    });
  }
  step();
}

/** Runs an interlocking that is made of these two classes, as the command line says. */
export function serve({ Link, Station }) {
  try {
    start(readOptions(), Link, Station);
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}
