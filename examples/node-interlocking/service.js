// Joins the link, the station and the desk to the brokers, the clock and the disk.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import mqtt from "mqtt";
import { Desk } from "./desk.js";
import { read, readKeys, readKit, write } from "./files.js";
import { encode } from "./proto.js";

const USAGE = "usage: node main.js KIT --broker mqtt://HOST:PORT [--broker ...] --state FOLDER";

const clock = () => Math.floor(performance.now());

/** Logs a topic's text when it changes. */
const said = new Map();
function say(topic, text) {
  if (said.get(topic) !== text && text) console.log(`${new Date().toISOString()} ${topic}: ${text}`);
  said.set(topic, text);
}

function connect(url, kit, state) {
  if (!/^mqtts?:\/\/[^/@]+$/.test(url)) throw new Error("--broker must be mqtt://HOST:PORT or mqtts://HOST:PORT");
  const account = read(join(state, "accounts", `${kit.node}.json`));
  const authority = join(state, "tls", "ca.pem");
  const client = mqtt.connect(url, {
    protocolVersion: 4, // 3.1.1
    clientId: `vendor-${randomBytes(8).toString("hex")}`,
    username: account.user,
    password: account.password,
    ca: fs.existsSync(authority) ? fs.readFileSync(authority) : undefined,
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
    client.subscribe(kit.subscribe.topic, (error) => error && say(url, error.message));
  });
  return client;
}

function start(Link, Station) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { broker: { type: "string", multiple: true }, state: { type: "string" } },
  });
  if (positionals.length !== 1 || !values.broker || !values.state) throw new Error(USAGE);
  const kit = readKit(positionals[0]);

  const keyFile = join(values.state, "keys", `${kit.node}.json`);
  const link = new Link(kit, readKeys(keyFile, kit));
  fs.watchFile(keyFile, { interval: 500 }, (file) => {
    try {
      link.keys = readKeys(keyFile, kit);
      say("keys", `took up the file of ${file.mtime.toISOString()}`);
    } catch (error) {
      say("keys", `keeps the old ones: ${error.message}`);
    }
  });

  const storeFile = join(values.state, `${kit.node}.locks.json`);
  const restore = ({ locks, results }) => new Desk(new Station(kit, locks, clock()), results);
  const desk = fs.existsSync(storeFile) ? read(storeFile, restore) : restore({ locks: [], results: [] });
  const { station } = desk;

  const clients = values.broker.map((url) => connect(url, kit, values.state));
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
    start(Link, Station);
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}
