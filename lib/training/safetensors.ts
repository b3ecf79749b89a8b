import { type Shape, sizeOf } from "../engine/engine.ts";

/** The content of a safetensors file of float32 tensors. */
export interface Safetensors {
  metadata: Record<string, string>;
  tensors: Record<string, { shape: Shape; values: Float32Array }>;
}

interface HeaderEntry {
  dtype: string;
  shape: number[];
  data_offsets: [number, number];
}

/** The bytes of a safetensors file. */
export function encodeSafetensors({ metadata, tensors }: Safetensors): Uint8Array {
  let size = 0;
  const entries = Object.entries(tensors).map(([name, { shape, values }]) => [
    name,
    { dtype: "F32", shape, data_offsets: [size, size += values.byteLength] },
  ]);
  const header = new TextEncoder().encode(
    JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }),
  );
  let offset = 8 + Math.ceil(header.length / 8) * 8;
  const bytes = new Uint8Array(offset + size).fill(" ".charCodeAt(0), 8, offset);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(offset - 8), true);
  bytes.set(header, 8);
  for (const { values } of Object.values(tensors)) {
    new Float32Array(bytes.buffer, offset, values.length).set(values);
    offset += values.byteLength;
  }
  return bytes;
}

/** What a file says of itself and of its tensors, and where their values start. */
export function decodeHeader(
  bytes: Uint8Array,
): { metadata: Safetensors["metadata"]; entries: Record<string, HeaderEntry>; start: number } {
  const start = bytes.length < 8
    ? Infinity
    : 8 + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
  if (start > bytes.length) throw new Error("its header is cut short");
  const { __metadata__: metadata = {}, ...entries } = JSON.parse(
    new TextDecoder().decode(bytes.subarray(8, start)),
  );
  return { metadata, entries, start };
}

/** Reads a safetensors file, and throws if it is not whole. */
export function decodeSafetensors(bytes: Uint8Array): Safetensors {
  const { metadata, entries, start } = decodeHeader(bytes);
  const tensors: Safetensors["tensors"] = {};
  for (const [name, { dtype, shape, data_offsets: [from, to] }] of Object.entries<HeaderEntry>(entries)) {
    if (dtype !== "F32" || to - from !== 4 * sizeOf(shape) || start + to > bytes.length) {
      throw new Error(`its tensor ${name} is cut short or not float32`);
    }
    tensors[name] = { shape, values: new Float32Array(bytes.slice(start + from, start + to).buffer) };
  }
  return { metadata, tensors };
}
