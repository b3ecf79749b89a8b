import { InputError } from "../support/errors.ts";
import { arrayInSource, type ByteSource, sliceSource, type Storage } from "./byte_source.ts";
import { isNumberType, latin1, sizeOfType, viewOf } from "./bytes.ts";
import {
  type Container,
  damaged,
  printable,
  sizeOf,
  type StoredArray,
  stridesOf,
  type UnreadArray,
} from "./stored_array.ts";
import type { Member } from "./zip.ts";

export const NPY_MAGIC = "\x93NUMPY";

/** What NumPy's code for a type, such as "<f8", says. Undefined if it is of no number that can be read. */
export function readDtype(code: string): Omit<Storage, "strides"> & { boolean: boolean } | undefined {
  const [, order, kind, bytes] = /^([<>|=])([a-z])(\d+)$/.exec(code) ?? [];
  const [complex, boolean] = [kind === "c", kind === "b"];
  const type = complex ? `f${Number(bytes) / 2}` : boolean ? "u1" : `${kind}${bytes}`;
  return isNumberType(type) ? { type, complex, boolean, littleEndian: order !== ">" } : undefined;
}

function refuseSize(values: ByteSource, bytes: number): InputError {
  if (values.size < bytes) return damaged(`an array has ${values.size} of its ${bytes} bytes`);
  return new InputError(
    String.fromCharCode(...values.read(bytes, NPY_MAGIC.length)) === NPY_MAGIC
      ? "It holds several arrays one after another, as numpy.save to an open file leaves them. Stack them, and save one."
      : `An array has ${values.size} bytes, but its header says ${bytes}. Load it with NumPy and save it again.`,
  );
}

/** The array of a .npy file that begins with `start`; or what it holds, if that cannot be read. */
function npyArray(
  name: string,
  start: Uint8Array,
  whole: () => ByteSource,
): StoredArray | UnreadArray & { mayBeField: boolean } {
  if (start.length < 12 || String.fromCharCode(...start.subarray(0, 6)) !== NPY_MAGIC) {
    throw damaged(`${printable(name)} has no NumPy header`);
  }
  const end = start[6] === 1 ? 10 + viewOf(start).getUint16(8, true) : 12 + viewOf(start).getUint32(8, true);
  const header = latin1(start.subarray(10, Math.min(end, 4096))).replaceAll('"', "'");
  const extents = /'shape':\s*\(([\dL, ]*)\)/.exec(header);
  const shape = extents?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (/'descr':\s*\[/.test(header)) return { name, contents: "records", mayBeField: sizeOf(shape) > 1 };
  const dtype = /'descr':\s*'([<>|=]([a-zA-Z]\d*)[^']*)'/.exec(header);
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  if (!dtype || !order || !extents) throw damaged(`the header of ${printable(name)} is unreadable`);

  const numbers = readDtype(dtype[1]);
  if (!numbers) {
    const contents = dtype[2].startsWith("O") ? "Python objects" : `values of type ${dtype[2]}`;
    // Text and dates are no fields, and neither is a lone object, such as a dictionary of settings.
    return { name, contents, mayBeField: /^[Ofc]/.test(dtype[2]) && sizeOf(shape) > 1 };
  }
  const storage = { ...numbers, strides: stridesOf(shape, order[1] === "True") };
  const array = arrayInSource(name, shape, storage, () => {
    const values = sliceSource(whole(), end);
    const bytes = sizeOf(shape) * sizeOfType(numbers.type) * (numbers.complex ? 2 : 1);
    if (values.size !== bytes) throw refuseSize(values, bytes);
    return values;
  });
  return { ...array, boolean: numbers.boolean };
}

export function openNpy(source: ByteSource): Container {
  const array = npyArray("array", source.read(0, 4096), () => source);
  if ("read" in array) return { format: "NumPy .npy", arrays: [array] };
  throw new InputError(`It holds ${array.contents}. Save an array of float32 or float64 instead.`);
}

export function openNpz(members: readonly Member[]): Container {
  const arrays: StoredArray[] = [];
  const unread: UnreadArray[] = [];
  for (const { name, start, open, deflated } of members.filter(({ name }) => name.endsWith(".npy"))) {
    const array = npyArray(name.slice(0, -4), start(), open);
    if ("read" in array) arrays.push({ ...array, packing: deflated ? "whole" : undefined });
    else if (array.mayBeField) unread.push(array);
  }
  return { format: "NumPy .npz", arrays, unread };
}
