import { constants, inflateRawSync, inflateSync } from "node:zlib";
import { messageOf } from "../support/errors.ts";
import { MAX_BINARY_BYTES } from "./limits.ts";
import { damaged } from "./stored_array.ts";

/** By NumPy's codes: the kind of number, then its bytes. b2 is bfloat16, the upper half of a float32. */
const ARRAYS = {
  b2: Uint16Array,
  f2: Float16Array,
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
};

export type NumberType = keyof typeof ARRAYS;
export type Numbers = ArrayLike<number> & { subarray(start: number): ArrayLike<number> };

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(ARRAYS, code);
}

export function sizeOfType(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function latin1(bytes: Uint8Array): string {
  return new TextDecoder("latin1").decode(bytes);
}

/** Exactly `count` numbers. They share the memory of `bytes` where order and alignment allow. */
export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  littleEndian: boolean,
  count: number,
): Numbers {
  const size = sizeOfType(type);
  if (bytes.length !== count * size) {
    throw damaged(`an array has ${bytes.length} of its ${count * size} bytes`);
  }
  if (!littleEndian || bytes.byteOffset % size) bytes = new Uint8Array(bytes);
  for (let start = 0; !littleEndian && start < bytes.length; start += size) {
    for (let i = start, j = start + size - 1; i < j; i++, j--) [bytes[i], bytes[j]] = [bytes[j], bytes[i]];
  }
  const numbers = new ARRAYS[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
  if (type === "b2") {
    return new Float32Array(Uint32Array.from(numbers as Uint16Array, (bits) => bits << 16).buffer);
  }
  if (!(numbers instanceof BigInt64Array || numbers instanceof BigUint64Array)) return numbers;
  return Float64Array.from(numbers as Iterable<bigint>, Number);
}

/** Unpacks a zlib or raw deflate stream: all of it, or just enough of its start to hold a header. */
export function inflate(bytes: Uint8Array, wrapper: "zlib" | "raw", part: "all" | "start"): Uint8Array {
  const unpack = wrapper === "zlib" ? inflateSync : inflateRawSync;
  try {
    return part === "all"
      ? unpack(bytes, { maxOutputLength: MAX_BINARY_BYTES + 2 ** 16, chunkSize: 2 ** 20 })
      : unpack(bytes.subarray(0, 2048), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw damaged(`compressed data: ${messageOf(error)}`);
  }
}
