// The files that the operator gives, and the one that this program keeps.
import fs from "node:fs";
import { dirname } from "node:path";

/** Gives what `parse` makes of a JSON file of format 1. An error names the file. */
export function read(path, parse) {
  try {
    const content = JSON.parse(fs.readFileSync(path, "utf8").trim());
    if (content?.format !== 1) throw new Error('it must have "format": 1');
    return parse(content);
  } catch (error) {
    // JSON.parse quotes the text, which may be a key.
    throw new Error(`${path}: ${error instanceof SyntaxError ? "it is not JSON" : error.message}`);
  }
}

export function readKit(path) {
  return read(path, (kit) => {
    const keys = ["digest", "node", "peer", "publish", "subscribe", "crossings", "routes"];
    const missing = keys.find((key) => !kit[key]);
    if (missing) throw new Error(`it has no "${missing}", so it is not what \`pasaj vendor\` prints`);
    return kit;
  });
}

export function readAccount(path) {
  return read(path, ({ user, password }) => {
    if (!user || !password) throw new Error('it needs "user" and "password"');
    return { username: user, password };
  });
}

export function readKeys(path, { node, peer }) {
  return read(path, ({ keys }) => {
    const between = (sender, receiver) => {
      const row = keys?.find((each) => each.sender === sender && each.receiver === receiver);
      const digits = [row?.key, ...[row?.next, row?.previous].filter(Boolean)];
      if (!digits.every((each) => /^[0-9a-f]{64}$/i.test(each))) {
        throw new Error(`it needs a key of 64 hex digits from ${sender} to ${receiver}`);
      }
      return digits.map((each) => Buffer.from(each, "hex"));
    };
    return { seal: between(node, peer)[0], accept: between(peer, node) };
  });
}

function sync(path) {
  const file = fs.openSync(path, "r");
  fs.fsyncSync(file);
  fs.closeSync(file);
}

/** Replaces the file whole, and returns once it is on the disk. */
export function write(path, text) {
  fs.writeFileSync(`${path}.new`, text);
  sync(`${path}.new`);
  fs.renameSync(`${path}.new`, path);
  sync(dirname(path));
}
