// Small files in other programs' layouts, written without the library's own writers.
import { zipSync, zlibSync } from "npm:fflate@0.8.4";
import { join } from "node:path";
import { type Hdf5, loadHdf5 } from "../../lib/formats/hdf5_library.ts";
import { type ReadOptions, readTrajectories } from "../../lib/api/files.ts";
import type { Trajectory } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";

export const folder: string = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

/** An array whose `values` run by rows. */
export interface Tensor {
  shape: number[];
  values: number[];
  imaginary?: number;
  type?: "f4" | "f8" | "u1";
}

export function tensor(shape: number[], at: (...index: number[]) => number): Tensor {
  const indices = shape.reduce<number[][]>(
    (heads, extent) => heads.flatMap((head) => Array.from({ length: extent }, (_, i) => [...head, i])),
    [[]],
  );
  return { shape, values: indices.map((index) => at(...index)) };
}

export function byColumns({ shape, values }: Tensor): number[] {
  return tensor(
    shape.toReversed(),
    (...index) => values[index.reverse().reduce((at, i, k) => at * shape[k] + i, 0)],
  ).values;
}

export const GRID = { length: 4, dt: 0.25 };
/** Trajectory n at frame i and point j, on `points` distinct points. */
export function wave(n: number, i: number, j: number, points = 16): number {
  const phase = 2 * Math.PI * j / points - 0.15 * i + 2.4 * n;
  return Math.sin(phase + 0.3) + 0.3 * Math.cos(2 * phase);
}
export const positions = (count = 16, points = 16): Tensor => tensor([count], (j) => -2 + 4 * j / points);
export const times = (count = 10): Tensor => tensor([count], (i) => 1 + i / 4);

export function assertWaves(
  actual: Trajectory[],
  ns: number[],
  { frames = 10, points = 16, tolerance = 1e-6 } = {},
): void {
  assertEquals(actual.map((one) => [one.frames, one.points]), ns.map(() => [frames, points]));
  actual.forEach(({ values, length, dt }, k) => {
    assertAllClose(values, tensor([frames, points], (i, j) => wave(ns[k], i, j, points)).values, tolerance);
    assertAlmostEquals(length, GRID.length, 1e-5);
    assertAlmostEquals(dt, GRID.dt, 1e-6);
  });
}

export const ascii = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
export const concat = (...parts: Uint8Array[]): Uint8Array =>
  Uint8Array.from(parts.flatMap((part) => [...part]));

export function encode(
  values: number[],
  type: "f4" | "f8" | "u1" | "u2" | "u4",
  little: boolean,
): Uint8Array {
  const size = Number(type[1]), view = new DataView(new ArrayBuffer(size * values.length));
  const setter =
    ({ f4: "setFloat32", f8: "setFloat64", u1: "setUint8", u2: "setUint16", u4: "setUint32" } as const)[type];
  values.forEach((value, i) => view[setter](i * size, value, little));
  return new Uint8Array(view.buffer);
}

export function npy(array: Tensor, { little = true, fortran = false } = {}): Uint8Array {
  const { type = "f8", shape } = array;
  const header = `{'descr': '${little ? "<" : ">"}${type}', 'fortran_order': ${
    fortran ? "True" : "False"
  }, 'shape': (${shape},), }\n`;
  return concat(
    ascii("\x93NUMPY\x01\0"),
    encode([header.length], "u2", true),
    ascii(header),
    encode(fortran ? byColumns(array) : array.values, type, little),
  );
}

export function npz(
  arrays: Record<string, Tensor>,
  { little = true, fortran = false, packed = false } = {},
): Uint8Array {
  const members = Object.entries(arrays).map((
    [name, array],
  ) => [`${name}.npy`, npy(array, { little, fortran })]);
  return zipSync(Object.fromEntries(members), { level: packed ? 6 : 0, mtime: "2020-01-01" });
}

/** A numeric array, a cell array, or a struct array. */
export type MatValue = Tensor | MatValue[] | { structs: Record<string, MatValue>[] };

export function mat(arrays: Record<string, MatValue>, { little = true, packed = false } = {}): Uint8Array {
  const words = (...values: number[]): Uint8Array => encode(values, "u4", little);
  const element = (type: number, data: Uint8Array): Uint8Array =>
    data.length <= 4
      ? concat(words(data.length << 16 | type), data, new Uint8Array(4 - data.length))
      : concat(words(type, data.length), data, new Uint8Array(type === 15 ? 0 : -data.length & 7));
  const matrix = (value: MatValue, name = ""): Uint8Array => {
    const wrap = (flags: number, shape: number[], parts: Uint8Array[]): Uint8Array => {
      const extents = element(5, words(...shape.length === 1 ? [1, shape[0]] : shape));
      return element(
        14,
        concat(element(6, words(flags, 0)), extents, name ? element(1, ascii(name)) : words(1, 0), ...parts),
      );
    };
    if (Array.isArray(value)) return wrap(1, [value.length], value.map((cell) => matrix(cell)));
    if ("structs" in value) {
      const names = ascii(Object.keys(value.structs[0]).map((key) => key.padEnd(8, "\0")).join(""));
      const fields = value.structs.flatMap((entry) => Object.values(entry).map((field) => matrix(field)));
      return wrap(2, [value.structs.length], [element(5, words(8)), element(1, names), ...fields]);
    }
    const { type = "f8", shape, imaginary } = value;
    const values = byColumns(value);
    const parts = imaginary === undefined ? [values] : [values, values.map(() => imaginary)];
    const stored = parts.map((part) => element({ f8: 9, f4: 7, u1: 2 }[type], encode(part, type, little)));
    return wrap(parts.length === 2 ? 0x806 : 6, shape, stored);
  };
  const variables = Object.entries(arrays).map(([name, value]) => matrix(value, name));
  return concat(
    ascii("MATLAB 5.0 MAT-file".padEnd(124)),
    encode([0x100, 0x4d49], "u2", little),
    ...variables.map((variable) => packed ? element(15, zlibSync(variable)) : variable),
  );
}

/** An HDF5 file as `fill` makes it. */
export async function madeHdf5(fill: (file: InstanceType<Hdf5["File"]>) => void): Promise<Uint8Array> {
  const path = join(folder, "scratch");
  const file = new (await loadHdf5()).File(path, "w");
  fill(file);
  file.close();
  return Deno.readFileSync(path);
}

/** Numbers become attributes. With `matlab`, it is a MAT-file of v7.3. */
export async function hdf5(entries: Record<string, Tensor | number>, matlab = false): Promise<Uint8Array> {
  const { File } = await loadHdf5(), path = join(folder, "scratch"), file = new File(path, "w");
  const groups = new Set<string>();
  for (const [name, entry] of Object.entries(entries)) {
    if (typeof entry === "number") {
      file.create_attribute(name, entry, null, "<d");
      continue;
    }
    for (const { index } of name.matchAll(/\//g)) {
      if (!groups.has(name.slice(0, index))) file.create_group(name.slice(0, index));
      groups.add(name.slice(0, index));
    }
    const data = (entry.type === "f4" ? Float32Array : Float64Array).from(
      matlab ? byColumns(entry) : entry.values,
    );
    file.create_dataset({ name, data, shape: matlab ? entry.shape.toReversed() : entry.shape });
  }
  file.close();
  return concat(ascii(matlab ? "MATLAB 7.3 MAT-file".padEnd(512) : ""), Deno.readFileSync(path));
}

let written = 0;

export function save(content: Uint8Array | string, extension = ""): string {
  const path = join(folder, `file${written++}${extension}`);
  Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
  return path;
}

export async function read(
  content: Uint8Array | string,
  options: ReadOptions = {},
): Promise<{ data: Trajectory[]; said: string }> {
  const notices: string[] = [];
  const data = await readTrajectories(save(content), {
    ...options,
    onNotice: (message) => notices.push(message),
  });
  return { data, said: notices.join("\n") };
}

/** The message must name the file too. */
export async function assertRefused(
  content: Uint8Array | string,
  cause: string,
  options: ReadOptions = {},
): Promise<void> {
  const path = save(content);
  assertStringIncludes(
    (await assertRejects(() => readTrajectories(path, options), InputError, cause)).message,
    path,
  );
}
