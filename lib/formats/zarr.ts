// Zarr 2 and 3: a folder with a folder for each group and array. Its library reads only asynchronously, and windows
// are read synchronously, so a store is unpacked into memory when it is opened.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type * as Zarrita from "npm:zarrita@0.7.7";
import { InputError, messageOf } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import { isNumberType, type NumberType, sizeOfType, viewOf } from "./bytes.ts";
import type { Notify } from "./format_options.ts";
import { MAX_BINARY_BYTES, requireFewArrays } from "./limits.ts";
import { applyCfAttributes, type Attributes } from "./packing.ts";
import { arrayInMemory, type Container, printable, sizeOf, type StoredArray } from "./stored_array.ts";

type ZarrArray = Zarrita.Array<Zarrita.DataType, Zarrita.Readable>;

const METADATA = ["zarr.json", ".zgroup", ".zarray"];
const MAX_DEPTH = 6;
const CONVERSION = 'Convert it to NetCDF, as xarray.open_zarr(STORE).to_netcdf("data.nc") does.';

/** The bytes that the stores of one dataset take in memory. */
export interface ZarrMemory {
  bytes: number;
}

export function isZarrStore(path: string): boolean {
  return METADATA.some((name) => existsSync(join(path, name)));
}

/** The paths of a group and of all in it, from the store's root. */
function listNodes(store: string, path = "", depth = 0): string[] {
  if (depth > MAX_DEPTH || !isZarrStore(join(store, path))) return [];
  const inside = readdirSync(join(store, path)).sort().map((name) => path ? `${path}/${name}` : name);
  return [path, ...inside.flatMap((child) => listNodes(store, child, depth + 1))];
}

/** Synchronous, since the library asks for all chunks at once, and would run out of file descriptors. */
function readFromFolder(folder: string): Zarrita.Readable {
  // A chunk that holds only the fill value is not stored.
  const read = (key: string): Uint8Array | undefined =>
    existsSync(join(folder, key)) ? Deno.readFileSync(join(folder, key)) : undefined;
  const shards = new Memo<string, Uint8Array | undefined>();
  return {
    get: read,
    getRange(key: string, range: Zarrita.RangeQuery) {
      const shard = shards.get(key, () => read(key));
      const [start, end] = "suffixLength" in range
        ? [-range.suffixLength]
        : [range.offset, range.offset + range.length];
      return shard?.slice(start, end);
    },
  };
}

function findNumberType({ dtype }: ZarrArray): NumberType | undefined {
  const [, kind, bits] = /^([fiu])[a-z]+(\d+)$/.exec(dtype) ?? [];
  const code = dtype === "bool" ? "u1" : `${kind}${Number(bits) / 8}`;
  return isNumberType(code) ? code : undefined;
}

/** xarray keeps the mark for missing values as Zarr 2's fill value, and in Zarr 3 as the bytes of a float64 in base64. */
function readAttributes({ attrs = {}, fillValue }: ZarrArray): Attributes {
  const { _FillValue: mark = attrs._ARRAY_DIMENSIONS ? fillValue : null } = attrs;
  const isEncoded = typeof mark === "string" && /^[\w+/]{11}=$/.test(mark);
  const _FillValue = isEncoded ? viewOf(Uint8Array.fromBase64(mark)).getFloat64(0, true) : mark;
  const all: Record<string, unknown> = { ...attrs, _FillValue };
  return (name) => {
    const values = [all[name] ?? []].flat();
    if (!values.length) return undefined;
    return typeof values[0] === "string" ? values[0] : values.map(Number);
  };
}

/** Numeric attributes, named as if they were arrays inside their owner, as in HDF5. */
function listAttributeArrays(path: string, attributes: Zarrita.Attributes = {}): StoredArray[] {
  return Object.entries(attributes).flatMap(([key, value]) => {
    const values = [value].flat();
    if (key.startsWith("_") || !values.every((entry) => typeof entry === "number")) return [];
    const shape = Array.isArray(value) ? [values.length] : [];
    return arrayInMemory(path ? `${path}/${key}` : key, shape, false, () => ({ values }));
  });
}

async function loadArray(
  library: typeof Zarrita,
  name: string,
  node: ZarrArray,
  type: NumberType,
): Promise<StoredArray> {
  const { shape, dtype } = node;
  const { data, stride } = shape.length
    ? await library.get(node) as Zarrita.Chunk<Zarrita.DataType>
    : await node.getChunk([]);
  const isPlain = dtype !== "bool" && !dtype.endsWith("int64");
  const values = isPlain ? data as Float32Array : Float64Array.from(data as Iterable<unknown>, Number);
  const array: StoredArray = {
    name,
    shape,
    type,
    boolean: dtype === "bool",
    labels: node.dimensionNames?.map((label) => label ?? undefined),
    read: (start) => ({
      values,
      strides: stride,
      offset: start.reduce((sum, i, axis) => sum + i * stride[axis], 0),
    }),
  };
  return applyCfAttributes(array, type, readAttributes(node), false);
}

/** Reads all the arrays of real numbers in a store, and adds their size to `memory`. */
export async function openZarr(folder: string, memory: ZarrMemory, notify: Notify): Promise<Container> {
  const library = await import("npm:zarrita@0.7.7");
  const root = library.root(readFromFolder(folder));
  const explaining = <T>(path: string, reading: Promise<T>): Promise<T> =>
    reading.catch((error) => {
      const reason = printable(messageOf(error.cause ?? error));
      throw new InputError(`${printable(path) || "It"} cannot be read as Zarr (${reason}). ${CONVERSION}`);
    });
  const paths = listNodes(folder);
  requireFewArrays(paths.length);
  const arrays: StoredArray[] = [];
  const unread: string[] = [];
  const numeric: { name: string; node: ZarrArray; type: NumberType }[] = [];
  for (const path of paths) {
    // Left to try each version and kind in turn, the library would report only that the last was not found.
    const has = (file: string): boolean => existsSync(join(folder, path, file));
    const opening = has("zarr.json")
      ? library.open.v3(root.resolve(path))
      : has(".zarray")
      ? library.open.v2(root.resolve(path), { kind: "array" })
      : library.open.v2(root.resolve(path), { kind: "group" });
    // One array of a type that the library lacks, such as dates, need not keep the others from being read.
    const node = path
      ? await opening.catch((error) =>
        void unread.push(`${printable(path)} (${printable(messageOf(error))})`)
      )
      : await explaining(path, opening);
    if (!node) continue;
    arrays.push(...listAttributeArrays(node.kind === "array" ? path || "array" : path, node.attrs));
    const type = node.kind === "array" && findNumberType(node);
    if (!type) continue;
    numeric.push({ name: path || "array", node, type });
    memory.bytes += sizeOf(node.shape) * sizeOfType(type);
  }
  if (unread.length && !numeric.some(({ node }) => node.shape.length > 1)) {
    throw new InputError(`Cannot read ${unread[0]} as Zarr. Save it as HDF5, or with numpy.savez.`);
  }
  if (unread.length) notify(`Passed over ${unread.slice(0, 3).join(", ")}.`);
  if (memory.bytes > MAX_BINARY_BYTES) {
    throw new InputError(
      `Zarr is read whole, and this takes ${Math.ceil(memory.bytes / 2 ** 20)} MiB, past the limit of ` +
        `${MAX_BINARY_BYTES / 2 ** 20} MiB. ${CONVERSION}`,
    );
  }
  const loaded: StoredArray[] = [];
  for (const { name, node, type } of numeric.filter(({ node }) => sizeOf(node.shape) > 0)) {
    loaded.push(await explaining(name, loadArray(library, name, node, type)));
  }
  return { format: "Zarr", arrays: [...loaded, ...arrays] };
}
