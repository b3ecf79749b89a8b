import { crc32 } from "node:zlib";
import { InputError } from "../support/errors.ts";
import { decodeNumbers, inflate, isNumberType, latin1, viewOf } from "./bytes.ts";
import { MAX_BINARY_BYTES, requireBytes } from "./limits.ts";
import {
  arrayInMemory,
  type Container,
  damaged,
  printable,
  sizeOf,
  type StoredArray,
} from "./stored_array.ts";

export const NPY_MAGIC = "\x93NUMPY";

/** The array of a .npy file that begins with `start`; or its dtype, if that is not numeric. */
function npyArray(name: string, start: Uint8Array, whole: () => Uint8Array): StoredArray | string {
  if (start.length < 12 || String.fromCharCode(...start.subarray(0, 6)) !== NPY_MAGIC) {
    throw damaged(`${printable(name)} has no NumPy header`);
  }
  const end = start[6] === 1 ? 10 + viewOf(start).getUint16(8, true) : 12 + viewOf(start).getUint32(8, true);
  const header = latin1(start.subarray(10, Math.min(end, 4096)));
  if (/'descr':\s*\[/.test(header)) return "records";
  const dtype = /'descr':\s*'([<>|=])([a-zA-Z])(\d*)[^']*'/.exec(header);
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  const extents = /'shape':\s*\(([\dL, ]*)\)/.exec(header);
  if (!dtype || !order || !extents) throw damaged(`the header of ${printable(name)} is unreadable`);

  const spacing = dtype[2] === "c" ? 2 : 1;
  const type = spacing === 2 ? `f${Number(dtype[3]) / 2}` : dtype[2] + dtype[3];
  if (!isNumberType(type)) {
    return dtype[2] === "O" ? "Python objects" : `values of type ${dtype[2]}${dtype[3]}`;
  }
  const shape = extents[1].match(/\d+/g)?.map(Number) ?? [];
  const array = arrayInMemory(name, shape, order[1] === "True", () => {
    const values = decodeNumbers(whole().subarray(end), type, dtype[1] !== ">", sizeOf(shape) * spacing);
    return { values, spacing, imaginary: spacing === 2 ? values.subarray(1) : undefined };
  });
  return { ...array, complex: spacing === 2 };
}

export function openNpy(bytes: Uint8Array): Container {
  const array = npyArray("array", bytes, () => bytes);
  if (typeof array !== "string") return { format: "NumPy .npy", arrays: [array] };
  throw new InputError(`It holds ${array}. Save an array of float32 or float64 instead.`);
}

/** Reads the archive's directory itself, to unpack only the members needed and to verify their checksums. */
export function openNpz(bytes: Uint8Array): Container {
  const view = viewOf(bytes);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const earliest = Math.max(0, bytes.length - 22 - 0xffff);
  let end = bytes.length - 22;
  while (end >= earliest && long(end) !== 0x06054b50) end--;
  if (end < earliest) throw damaged("the zip directory is missing");

  const arrays: StoredArray[] = [];
  for (let left = short(end + 10), at = long(end + 16); left > 0; left--) {
    if (long(at) !== 0x02014b50) throw damaged("the zip directory is unreadable");
    const [method, checksum, packedSize, size, local] = [
      short(at + 10),
      ...[16, 20, 24, 42].map((k) => long(at + k)),
    ];
    const name = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + short(at + 28)));
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
    if (name === "[Content_Types].xml" || name === "mimetype") {
      throw new InputError("It is a spreadsheet or another office file. Save it as CSV.");
    }
    const nameEnd = local + 30 + short(local + 26), first = nameEnd + short(local + 28);
    if (new TextDecoder().decode(bytes.subarray(local + 30, nameEnd)) !== name) {
      throw damaged("the zip directory does not match the contents");
    }
    if (!name.endsWith(".npy")) continue;
    if (method !== 0 && method !== 8) {
      throw new InputError("Its compression is not NumPy's. Save it with numpy.savez.");
    }
    const packed = bytes.subarray(first, first + packedSize);
    const array = npyArray(name.slice(0, -4), method ? inflate(packed, "raw", "start") : packed, () => {
      requireBytes(printable(name), size, MAX_BINARY_BYTES);
      const member = method ? inflate(packed, "raw", "all") : packed;
      if (crc32(member) !== checksum) throw damaged(`${printable(name)} fails its checksum`);
      return member;
    });
    if (typeof array !== "string") arrays.push(array);
  }
  return { format: "NumPy .npz", arrays };
}
