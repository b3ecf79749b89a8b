// Classic NetCDF, which SciPy and older tools write. NetCDF-4 is HDF5.
import { InputError } from "../support/errors.ts";
import { arrayInSource, type ByteSource, sliceSource } from "./byte_source.ts";
import { decodeNumbers, type NumberType, sizeOfType, viewOf } from "./bytes.ts";
import { requireFewArrays } from "./limits.ts";
import { applyCfAttributes } from "./packing.ts";
import { stack } from "./stacked_array.ts";
import { type Container, damaged, sizeOf, type StoredArray, stridesOf } from "./stored_array.ts";

const TEXT = 2;
const TYPES: Record<number, NumberType> = { 1: "i1", [TEXT]: "u1", 3: "i2", 4: "i4", 5: "f4", 6: "f8" };
const MAX_HEADER_BYTES = 2 ** 22;
const STREAMED = 0xffffffff;

interface Attribute {
  readonly type: NumberType;
  readonly value: number[] | string;
}

/** Reads the header from front to back. All in it is big-endian, and padded to four bytes. */
class Header {
  readonly #bytes: Uint8Array;
  #at = 4;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  #take(length: number): Uint8Array {
    if (this.#at + length > this.#bytes.length) {
      if (this.#bytes.length < MAX_HEADER_BYTES) throw damaged("it ends inside its header");
      throw new InputError(
        `Its header claims more than the limit of ${MAX_HEADER_BYTES / 2 ** 20} MiB. Save it as NetCDF-4.`,
      );
    }
    const bytes = this.#bytes.subarray(this.#at, this.#at + length);
    this.#at += Math.ceil(length / 4) * 4;
    return bytes;
  }

  number(): number {
    return viewOf(this.#take(4)).getUint32(0);
  }

  /** A place in the file, which has eight bytes in the second version. */
  place(): number {
    return this.#bytes[3] === 1 ? this.number() : this.number() * 2 ** 32 + this.number();
  }

  name(): string {
    return new TextDecoder().decode(this.#take(this.number()));
  }

  type(): number {
    const code = this.number();
    if (!TYPES[code]) throw damaged("a variable has an unknown type");
    return code;
  }

  counted<T>(entry: () => T): T[] {
    const length = this.number();
    requireFewArrays(length);
    return Array.from({ length }, entry);
  }

  /** A list that starts with a tag. */
  tagged<T>(entry: () => T): T[] {
    this.number();
    return this.counted(entry);
  }

  attributes(): Map<string, Attribute> {
    return new Map(this.tagged((): [string, Attribute] => {
      const [name, code, count] = [this.name(), this.type(), this.number()];
      const type = TYPES[code];
      const bytes = this.#take(count * sizeOfType(type));
      const value = code === TEXT
        ? new TextDecoder().decode(bytes)
        : Array.from(decodeNumbers(bytes, type, false, count));
      return [name, { type, value }];
    }));
  }
}

export function openNetcdf(source: ByteSource): Container {
  const header = new Header(source.read(0, MAX_HEADER_BYTES));
  const records = header.number();
  const dimensions = header.tagged(() => ({ name: header.name(), extent: header.number() }));
  header.attributes();
  const variables = header.tagged(() => {
    const name = header.name();
    const axes = header.counted(() => dimensions[header.number()]);
    if (!axes.every(Boolean)) throw damaged("a variable has an impossible shape");
    const [attributes, code, paddedBytes, place] = [
      header.attributes(),
      header.type(),
      header.number(),
      header.place(),
    ];
    // The dimension that can grow has no extent of its own, and the variables along it take turns in the file.
    const recorded = axes[0]?.extent === 0;
    const shape = axes.slice(Number(recorded)).map(({ extent }) => extent);
    const bytes = sizeOf(shape) * sizeOfType(TYPES[code]);
    return {
      name,
      labels: axes.map(({ name }) => name),
      attributes,
      code,
      paddedBytes,
      bytes,
      place,
      recorded,
      shape,
    };
  });
  const recordVariables = variables.filter(({ recorded }) => recorded);
  const recordBytes = recordVariables.length === 1
    ? recordVariables[0].bytes
    : recordVariables.reduce((sum, one) => sum + one.paddedBytes, 0);
  if (records === STREAMED) {
    throw new InputError(
      "It was written as a stream, and does not say how many records it has. Copy it with nccopy.",
    );
  }
  if (records * recordBytes > source.size) throw damaged("it has fewer records than it says");

  const arrays = variables.filter(({ code }) => code !== TEXT).map((variable): StoredArray => {
    const { name, shape, labels, attributes, place } = variable;
    const storage = { type: TYPES[variable.code], littleEndian: false, strides: stridesOf(shape, false) };
    const record = (index: number): StoredArray =>
      arrayInSource(name, shape, storage, () => sliceSource(source, place + index * recordBytes));
    const array = variable.recorded ? stack(name, records, record) : record(0);
    return applyCfAttributes(
      { ...array, labels },
      storage.type,
      (key) => attributes.get(key)?.value,
      true,
      (key) => attributes.get(key)?.type[0] === "f",
    );
  });
  return { format: "NetCDF", arrays };
}
