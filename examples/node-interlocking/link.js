// The safe link of docs/interface.md, for one topic each way. The step numbers are that page's. No I/O.
import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { decode, encode } from "./proto.js";

function mac(key, topic, envelope) {
  return createHmac("sha256", key).update(`${topic}\0`).update(envelope).digest().subarray(0, 16);
}

export class Link {
  bootId = randomBytes(8).readBigUInt64LE() | 1n; // never 0
  sequence = 0;
  sightings = new Map(); // an Echo for each of the peer's boots, the one heard longest ago first
  replaced = []; // the peer's earlier boots
  last = null; // the last accepted frame
  owesEcho = false; // the peer has a new boot, which cannot be heard until it hears us

  /** `keys.seal` is the key to the peer, and `keys.accept` lists those from it. */
  constructor(kit, keys) {
    this.kit = kit;
    this.keys = keys;
    this.digest = Buffer.from(kit.digest, "hex");
  }

  /** Makes a new frame. */
  seal(payload, now) {
    const envelope = encode("Envelope", {
      source: this.kit.node,
      boot_id: this.bootId,
      sequence: ++this.sequence,
      clock_ms: now,
      unix_ms: Date.now(),
      digest: this.digest,
      echoes: [...this.sightings.values()],
      payload,
    });
    this.owesEcho = false;
    const macs = { [this.kit.peer]: mac(this.keys.seal, this.kit.publish.topic, envelope) };
    return encode("Frame", { envelope, macs });
  }

  /** The frame that is in force, or null while the peer is silent (V3). */
  current(now) {
    return this.last && now < this.last.lapses ? this.last : null;
  }

  /** Takes a frame, or gives the cause for which it is rejected (V2). */
  receive(topic, message, now) {
    const { subscribe, node, peer } = this.kit;
    const frame = topic === subscribe.topic && message.length <= 4 * 2 ** 20 && decode("Frame", message);
    if (!frame) return "malformed"; // 1
    const given = frame.macs[node];
    const fits = (key) => timingSafeEqual(given, mac(key, topic, frame.envelope));
    if (given?.length !== 16 || !this.keys.accept.some(fits)) return "forged"; // 2
    const envelope = decode("Envelope", frame.envelope);
    if (!envelope) return "malformed"; // 3
    if (envelope.source !== peer) return "forged";
    if (!this.digest.equals(envelope.digest)) return "mismatched"; // 4
    this.sight(envelope, now); // 5
    if (this.repeats(envelope)) return "repeated"; // 6
    const earliest = this.born(envelope);
    if (earliest === null) return "no_echo"; // 7
    if (earliest > now + 50) return "stale"; // 8
    const born = Math.min(earliest, now);
    const lapses = born + Math.min(subscribe.holds_ms, subscribe.oldest_input_ms - envelope.input_age_ms);
    if (lapses <= now) return "stale"; // 9
    const reports = decode("Reports", envelope.payload);
    if (!reports) return "malformed"; // 10
    if (this.last && this.last.envelope.boot_id !== envelope.boot_id) {
      const stillHeard = now - this.last.arrived < subscribe.holds_ms;
      if (stillHeard && this.replaced.includes(envelope.boot_id)) return "superseded"; // 11
      this.replaced = [...this.replaced, this.last.envelope.boot_id].slice(-16);
    }
    const onOurClock = (theirs) => born + Number(theirs - envelope.clock_ms);
    this.last = { envelope, reports, arrived: now, lapses, onOurClock };
    return null;
  }

  sight({ boot_id, clock_ms }, now) {
    const known = this.sightings.get(boot_id);
    if (known && clock_ms <= known.clock_ms) return;
    if (!known) this.owesEcho = true;
    this.sightings.delete(boot_id);
    this.sightings.set(boot_id, { receiver: this.kit.peer, boot_id, clock_ms, heard_ms: now });
    if (this.sightings.size > 4) {
      this.sightings.delete([...this.sightings.keys()].find((boot) => boot !== this.last?.envelope.boot_id));
    }
  }

  repeats({ boot_id, sequence }) {
    return boot_id === this.last?.envelope.boot_id && sequence <= this.last.envelope.sequence;
  }

  /** The earliest moment, on our clock, at which the frame can have been made. Null if it does not show that. */
  born(envelope) {
    const echo = envelope.echoes.find((each) => each.receiver === this.kit.node && each.boot_id === this.bootId);
    const held = echo ? Number(envelope.clock_ms - echo.heard_ms) : -1;
    return held >= 0 && held <= 10_000 ? Number(echo.clock_ms) + held : null;
  }
}
