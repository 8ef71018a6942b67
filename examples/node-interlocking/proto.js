// Pasaj's messages as plain objects, read straight from the .proto files. Fields keep their names, an enum value is
// its name (or a number, if it is newer than these files), and a 64-bit integer is a BigInt.
import { fileURLToPath } from "node:url";
import protobuf from "protobufjs";

const PROTO = new URL("../../proto/", import.meta.url);

const root = new protobuf.Root();
root.resolvePath = (_, file) => fileURLToPath(new URL(file, PROTO));
root.loadSync(["pasaj/v1/link.proto", "pasaj/v1/vendor.proto"], { keepCase: true });

export function encode(name, object) {
  const type = root.lookupType(`pasaj.v1.${name}`);
  return Buffer.from(type.encode(type.fromObject(object)).finish());
}

/** @returns {any} null for bytes that do not parse */
export function decode(name, bytes) {
  const type = root.lookupType(`pasaj.v1.${name}`);
  try {
    return type.toObject(type.decode(bytes), { defaults: true, enums: String, longs: BigInt });
  } catch {
    return null;
  }
}
