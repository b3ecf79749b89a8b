import { decodeNumbers, inflate, latin1, type Numbers, type NumberType, viewOf } from "./bytes.ts";
import { MAX_BINARY_BYTES, requireBytes } from "./limits.ts";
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
const MATRIX = 14, COMPRESSED = 15;
const STRUCT_CLASS = 2, FIRST_NUMERIC_CLASS = 6, LAST_NUMERIC_CLASS = 15;
const COMPLEX_FLAG = 0x800, LOGICAL_FLAG = 0x200;
const MAX_DEPTH = 4;

interface Element {
  type: number;
  /** As declared. `data` is shorter where only the start of a variable has been unpacked. */
  size: number;
  data: Uint8Array;
}

function* elementsOf(bytes: Uint8Array, littleEndian: boolean): Generator<Element, void> {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const tag = view.getUint32(at, littleEndian), small = tag >>> 16;
    const type = tag & 0xffff,
      size = small || view.getUint32(at + 4, littleEndian),
      first = at + (small ? 4 : 8);
    yield { type, size, data: bytes.subarray(first, first + size) };
    at = small ? at + 8 : first + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
  }
}

function next(elements: Generator<Element, void>): Element {
  const { value } = elements.next();
  if (!value) throw damaged("a variable ends early");
  return value;
}

function numbersOf({ type, size, data }: Element, littleEndian: boolean, count?: number): Numbers {
  if (!STORAGE[type]) throw damaged("a variable has an unknown type");
  return decodeNumbers(
    data,
    STORAGE[type],
    littleEndian,
    count ?? Math.floor(size / Number(STORAGE[type][1])),
  );
}

/** The numeric arrays in one variable: itself, or the fields of a struct. `start` is enough of it to tell which. */
function arraysOf(
  start: Element,
  whole: () => Element,
  littleEndian: boolean,
  path: string[] = [],
): StoredArray[] {
  if (start.type !== MATRIX) throw damaged("a variable has an unknown type");
  if (start.size === 0) return [];
  const header = elementsOf(start.data, littleEndian);
  const flags = numbersOf(next(header), littleEndian, 2)[0], kind = flags & 0xff;
  const numeric = kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS && !(flags & LOGICAL_FLAG);
  if (!numeric && kind !== STRUCT_CLASS) return [];
  const extents = next(header);
  if (extents.size > 256) throw damaged("a variable has an impossible shape");
  const shape = Array.from(numbersOf(extents, littleEndian));
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0)) {
    throw damaged("a variable has an impossible shape");
  }
  const name = latin1(next(header).data);
  const names = path.length ? path : [name];
  const body = (): Generator<Element, void> => {
    requireBytes(printable(name), start.size, MAX_BINARY_BYTES);
    const elements = elementsOf(whole().data, littleEndian);
    for (let skipped = 0; skipped < 3; skipped++) next(elements);
    return elements;
  };

  if (numeric) {
    const array = arrayInMemory(names.join("/"), shape, true, () => {
      const parts = body(), part = (): Numbers => numbersOf(next(parts), littleEndian, sizeOf(shape));
      return { values: part(), imaginary: flags & COMPLEX_FLAG ? part() : undefined };
    });
    return [{ ...array, complex: Boolean(flags & COMPLEX_FLAG) }];
  }
  if (sizeOf(shape) !== 1 || path.length > MAX_DEPTH) return [];
  const parts = body();
  const width = numbersOf(next(parts), littleEndian, 1)[0], fields = latin1(next(parts).data);
  return [...parts].flatMap((field, i) =>
    arraysOf(field, () => field, littleEndian, [
      ...names,
      fields.slice(i * width, (i + 1) * width).split("\0")[0],
    ])
  );
}

/** A MAT-file of level 5, which is what MATLAB's -v6 and -v7 and SciPy's savemat write. */
export function openMatlab(bytes: Uint8Array): Container {
  const mark = latin1(bytes.subarray(126, 128));
  if (mark !== "IM" && mark !== "MI") throw damaged("the MATLAB header is incomplete");
  const littleEndian = mark === "IM";
  const arrays: StoredArray[] = [];
  for (const element of elementsOf(bytes.subarray(128), littleEndian)) {
    if (element.data.length < element.size) throw damaged("a variable ends early");
    const unpack = (part: "all" | "start"): Element =>
      element.type === COMPRESSED
        ? next(elementsOf(inflate(element.data, "zlib", part), littleEndian))
        : element;
    arrays.push(...arraysOf(unpack("start"), () => unpack("all"), littleEndian));
  }
  return { format: "MATLAB v5", arrays };
}
