import { createHash } from "node:crypto";

/** The SHA-256 of some text or bytes, in hexadecimal. */
export function digest(...parts: (string | ArrayBufferView)[]): string {
  return digestAll(parts);
}

/** The same, of parts that may be made one at a time. */
export function digestAll(parts: Iterable<string | ArrayBufferView>): string {
  const hash = createHash("sha256");
  for (const part of parts) {
    hash.update(
      typeof part === "string" ? part : new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
    );
  }
  return hash.digest("hex");
}

/** JSON with sorted keys, so that equal descriptions have equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(
    value,
    (_key, item) =>
      item && typeof item === "object" && !Array.isArray(item)
        ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => a < b ? -1 : 1))
        : item,
  );
}
