import { decodeNumbers, inflate, latin1, type Numbers, type NumberType, viewOf } from "./bytes.ts";
import { MAX_BINARY_BYTES, requireBytes } from "./limits.ts";
import { arraysOfList } from "./stacked_array.ts";
import {
  arrayInMemory,
  type Container,
  damaged,
  printable,
  sizeOf,
  type StoredArray,
} from "./stored_array.ts";

/** MATLAB stores whole numbers in the smallest type that holds them, whatever the array's class. */
const STORAGE: Record<number, NumberType> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};
const MATRIX = 14;
const COMPRESSED = 15;
const CELL_CLASS = 1;
const STRUCT_CLASS = 2;
const SINGLE_CLASS = 7;
const FIRST_NUMERIC_CLASS = 6;
const LAST_NUMERIC_CLASS = 15;
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;
const MAX_DEPTH = 5;

interface Element {
  type: number;
  /** As declared. `data` is shorter where only the start of a variable has been unpacked. */
  size: number;
  data: Uint8Array;
}

function* readElements(bytes: Uint8Array, littleEndian: boolean): Generator<Element, void> {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const tag = view.getUint32(at, littleEndian);
    const small = tag >>> 16;
    const type = tag & 0xffff;
    const size = small || view.getUint32(at + 4, littleEndian);
    const first = at + (small ? 4 : 8);
    yield { type, size, data: bytes.subarray(first, first + size) };
    at = small ? at + 8 : first + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
  }
}

function next(elements: Generator<Element, void>): Element {
  const { value } = elements.next();
  if (!value) throw damaged("a variable ends early");
  return value;
}

function decodeElement({ type, size, data }: Element, littleEndian: boolean, count?: number): Numbers {
  if (!STORAGE[type]) throw damaged("a variable has an unknown type");
  return decodeNumbers(
    data,
    STORAGE[type],
    littleEndian,
    count ?? Math.floor(size / Number(STORAGE[type][1])),
  );
}

function readShape(extents: Element, littleEndian: boolean): number[] {
  const shape = extents.size > 256 ? [NaN] : Array.from(decodeElement(extents, littleEndian));
  if (shape.every((extent) => Number.isInteger(extent) && extent >= 0)) return shape;
  throw damaged("a variable has an impossible shape");
}

/** The arrays in each entry of a struct array, named by their fields. */
function structEntries(
  parts: Generator<Element, void>,
  littleEndian: boolean,
  depth: number,
): StoredArray[][] {
  const width = decodeElement(next(parts), littleEndian, 1)[0];
  const text = latin1(next(parts).data);
  const fields = Math.floor(text.length / width);
  if (!(fields >= 1 && width > 0)) return [];
  const entries: StoredArray[][] = [];
  [...parts].forEach((part, i) => {
    const field = text.slice(i % fields * width, (i % fields + 1) * width).split("\0")[0];
    const arrays = listArrays(part, () => part, littleEndian, depth + 1);
    (entries[Math.floor(i / fields)] ??= []).push(
      ...arrays.map((one) => ({ ...one, name: `/${field}${one.name}` })),
    );
  });
  return entries;
}

/** The numeric arrays in one variable: itself, or those in a struct or cell array. `start` is enough to tell which. */
function listArrays(start: Element, whole: () => Element, littleEndian: boolean, depth = 0): StoredArray[] {
  if (start.type !== MATRIX) throw damaged("a variable has an unknown type");
  if (start.size === 0 || depth > MAX_DEPTH) return [];
  const header = readElements(start.data, littleEndian);
  const flags = decodeElement(next(header), littleEndian, 2)[0];
  const kind = flags & 0xff;
  const numeric = kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS;
  if (!numeric && kind !== STRUCT_CLASS && kind !== CELL_CLASS) return [];
  const shape = readShape(next(header), littleEndian);
  const name = depth ? "" : latin1(next(header).data);
  const body = (): Generator<Element, void> => {
    requireBytes(printable(name), start.size, MAX_BINARY_BYTES);
    const elements = readElements(whole().data, littleEndian);
    for (let skipped = 0; skipped < 3; skipped++) next(elements);
    return elements;
  };
  if (numeric) {
    const complex = Boolean(flags & COMPLEX_FLAG);
    const array = arrayInMemory(name, shape, true, () => {
      const parts = body();
      const part = (): Numbers => decodeElement(next(parts), littleEndian, sizeOf(shape));
      return { values: part(), imaginary: complex ? part() : undefined };
    });
    return [{
      ...array,
      complex,
      boolean: Boolean(flags & LOGICAL_FLAG),
      type: kind === SINGLE_CLASS ? "f4" : undefined,
    }];
  }
  const entries = kind === STRUCT_CLASS
    ? structEntries(body(), littleEndian, depth)
    : [...body()].map((cell) => listArrays(cell, () => cell, littleEndian, depth + 1));
  return arraysOfList(name, entries, 1, shape);
}

/** A MAT-file of level 5, which is what MATLAB's -v6 and -v7 and SciPy's savemat write. */
export function openMatlab(bytes: Uint8Array): Container {
  const mark = latin1(bytes.subarray(126, 128));
  if (mark !== "IM" && mark !== "MI") throw damaged("the MATLAB header is incomplete");
  const littleEndian = mark === "IM";
  const arrays: StoredArray[] = [];
  for (const element of readElements(bytes.subarray(128), littleEndian)) {
    if (element.data.length < element.size) throw damaged("a variable ends early");
    const unpack = (part: "all" | "start"): Element =>
      element.type === COMPRESSED
        ? next(readElements(inflate(element.data, "zlib", part), littleEndian))
        : element;
    arrays.push(...listArrays(unpack("start"), () => unpack("all"), littleEndian));
  }
  return { format: "MATLAB v5", arrays };
}
