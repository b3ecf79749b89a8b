// The arrays that PyTorch and NumPy would rebuild from what a pickle says.
import { arrayInSource, sliceSource, sourceOfBytes } from "./byte_source.ts";
import { type NumberType, sizeOfType } from "./bytes.ts";
import { readDtype } from "./numpy.ts";
import { describeObject, type PythonObject } from "./pickle.ts";
import { damaged, type StoredArray, stridesOf } from "./stored_array.ts";
import type { Member } from "./zip.ts";
import { mapValues } from "./array_views.ts";

/** The archive, as a tensor needs it. */
export interface Archive {
  readonly littleEndian: boolean;
  storage(key: string): Member | undefined;
}

/** By the class of a storage, or by the dtype for those that have no class of their own. */
const TYPES = new Map<string, NumberType>([
  ["Double", "f8"],
  ["Float", "f4"],
  ["Half", "f2"],
  ["BFloat16", "b2"],
  ["Long", "i8"],
  ["Int", "i4"],
  ["Short", "i2"],
  ["Char", "i1"],
  ["Byte", "u1"],
  ["Bool", "u1"],
  ["ComplexDouble", "f8"],
  ["ComplexFloat", "f4"],
  ["complex32", "f2"],
  ["uint16", "u2"],
  ["uint32", "u4"],
  ["uint64", "u8"],
]);
/** The name gives the bits of exponent and fraction; fn has no infinity, and uz no negative zero either. */
const FLOAT8 = /^float8_e[45]m(?<fraction>[23])(?<variant>|fn|fnuz)$/;

function decodeFloat8(byte: number, fractionBits: number, variant: string): number {
  const [sign, magnitude] = [byte & 0x80 ? -1 : 1, byte & 0x7f];
  const [exponent, fraction] = [magnitude >> fractionBits, magnitude / 2 ** fractionBits % 1];
  const isSpecial = { fn: magnitude === 0x7f, fnuz: byte === 0x80 }[variant] ??
    exponent === 0x7f >> fractionBits;
  if (isSpecial) return variant || fraction ? NaN : sign * Infinity;
  const bias = 2 ** (6 - fractionBits) - (variant === "fnuz" ? 0 : 1);
  return sign * (exponent ? 1 + fraction : fraction) * 2 ** (Math.max(exponent, 1) - bias);
}

function requireNaturalNumbers(list: unknown): number[] {
  const numbers = Array.isArray(list) ? list.map((n) => typeof n === "bigint" ? Number(n) : n) : [NaN];
  if (numbers.length <= 64 && numbers.every((n) => Number.isSafeInteger(n) && n >= 0)) return numbers;
  throw damaged("a tensor has an impossible shape");
}

/** What a version of torch._utils._rebuild_tensor makes of these inputs, if it is of a kind of number known here. */
export function rebuildTensor(
  [storage, offset, size, stride, ...more]: readonly unknown[],
  archive: Archive,
): StoredArray | undefined {
  const [, storageClass, key] = Array.isArray(storage) ? storage : [];
  const dtype = more.map((input) => describeObject(input)?.name).find(Boolean);
  const kind = (dtype ?? describeObject(storageClass)?.name ?? "").replace(/^.*\.|Storage$/g, "");
  const float8 = FLOAT8.exec(kind)?.groups;
  const type = float8 ? "u1" : TYPES.get(kind);
  if (!type) return undefined;
  const [[first], shape, strides] = [[offset], size, stride].map(requireNaturalNumbers);
  const member = typeof key === "string" ? archive.storage(key) : undefined;
  if (!member || strides.length !== shape.length) throw damaged("a tensor has no values");
  const complex = /^complex/i.test(kind);
  const array: StoredArray = {
    ...arrayInSource(
      "",
      shape,
      { type, complex, strides, littleEndian: archive.littleEndian },
      () => sliceSource(member.open(), first * sizeOfType(type) * (complex ? 2 : 1)),
    ),
    boolean: kind === "Bool",
    packing: member.deflated ? "whole" : undefined,
  };
  if (float8) return mapValues(array, (byte) => decodeFloat8(byte, Number(float8.fraction), float8.variant));
  // conj() and some negations only set a flag, and leave the stored values as they are.
  const [conjugate, sign] = ["conj", "neg"].map((flag) =>
    more.some((flags) => flags instanceof Map && flags.get(flag)) ? -1 : 1
  );
  if (conjugate === 1 && sign === 1) return array;
  return mapValues(array, (value) => sign * value, (value) => sign * conjugate * value);
}

/** Before its third protocol, a pickle has bytes as text that is to be encoded. */
function readBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  const { maker, inputs: [text] = [] } = describeObject(value) ?? {};
  if (maker !== "_codecs.encode" || typeof text !== "string") return undefined;
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** How NumPy's function of this name has an array's or a number's parts. */
function listNumpyParts(
  { maker = "", inputs, state }: PythonObject,
): { shape: unknown; dtype: unknown; byColumns: boolean; data: unknown } | undefined {
  if (maker.endsWith(".scalar")) return { shape: [], dtype: inputs[0], byColumns: false, data: inputs[1] };
  if (maker.endsWith("._frombuffer") && inputs[3] !== "K") {
    return { shape: inputs[2], dtype: inputs[1], byColumns: inputs[3] === "F", data: inputs[0] };
  }
  if (!maker.endsWith("._reconstruct") || !Array.isArray(state)) return undefined;
  return { shape: state[1], dtype: state[2], byColumns: state[3] === true, data: state[4] };
}

/** A NumPy array or number, if the object is one and holds numbers. */
export function rebuildNumpy(object: PythonObject): StoredArray | undefined {
  const parts = listNumpyParts(object);
  const bytes = readBytes(parts?.data);
  const { inputs: [code] = [], state } = describeObject(parts?.dtype) ?? {};
  const dtype = Array.isArray(state) ? readDtype(`${state[1]}${code}`) : undefined;
  if (!parts || !bytes || !dtype) return undefined;
  const shape = requireNaturalNumbers(parts.shape);
  const storage = { ...dtype, strides: stridesOf(shape, parts.byColumns) };
  return { ...arrayInSource("", shape, storage, () => sourceOfBytes(bytes)), boolean: dtype.boolean };
}
