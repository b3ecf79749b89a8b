import type { ColumnWriter, Contents } from "./columns.ts";
import { FORMAT_KEY } from "./names.ts";
import { NPY_MAGIC } from "./numpy.ts";
import { sizeOf } from "./stored_array.ts";
import { ZipWriter } from "./write_zip.ts";

/** Room for any shape of six axes. */
const HEADER_BYTES = 128;
const ENTRY_BYTES = { "|u1": 1, "<f4": 4, "<f8": 8, "<c8": 8, "<c16": 16 };

/** An array of the archive. Those that are single numbers come with their `value`. */
interface Member {
  readonly name: string;
  readonly dtype: keyof typeof ENTRY_BYTES;
  readonly shape: readonly number[];
  readonly value?: Uint8Array;
}

function npyHeader({ dtype, shape }: Member): Uint8Array {
  const extents = shape.map((extent) => `${extent},`).join(" ");
  const start = `${NPY_MAGIC}\x01\0${String.fromCharCode(HEADER_BYTES - 10)}\0`;
  const header = `${start}{'descr': '${dtype}', 'fortran_order': False, 'shape': (${extents}), }`;
  return Uint8Array.from(`${header.padEnd(HEADER_BYTES - 1)}\n`, (letter) => letter.charCodeAt(0));
}

function asBytes({ buffer, byteOffset, byteLength }: Float32Array | Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** An uncompressed .npz. */
export function startNpz(path: string, { version, count, fields, grids, marks }: Contents): ColumnWriter {
  const columns = [...fields, ...grids];
  const members: Member[] = [
    ...columns.map(({ name, shape, complex, single, shared }): Member => ({
      name,
      dtype: single ? (complex ? "<c8" : "<f4") : (complex ? "<c16" : "<f8"),
      shape: shared ? shape : [count, ...shape],
    })),
    ...version ? [{ name: FORMAT_KEY, dtype: "|u1", shape: [], value: Uint8Array.of(version) } as const] : [],
    ...Object.entries(marks).map(([name, value]): Member => (
      { name, dtype: "<f8", shape: [], value: asBytes(Float64Array.of(value)) }
    )),
  ];
  const file = Deno.createSync(path);
  const archive = new ZipWriter(
    file,
    members.map(({ name, dtype, shape }) => ({
      name: `${name}.npy`,
      size: HEADER_BYTES + sizeOf(shape) * ENTRY_BYTES[dtype],
    })),
  );
  return {
    write(column, run, values) {
      if (run === 0) archive.append(column, npyHeader(members[column]));
      const { single, shared } = columns[column];
      if (run === 0 || !shared) archive.append(column, asBytes(single ? Float32Array.from(values) : values));
    },
    finish() {
      members.forEach((member, i) =>
        member.value && archive.append(i, Uint8Array.of(...npyHeader(member), ...member.value))
      );
      archive.finish();
    },
    close: () => file.close(),
  };
}
