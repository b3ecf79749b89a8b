import { InputError } from "../support/errors.ts";
import { arrayInSource, type ByteSource, sliceSource } from "./byte_source.ts";
import { findContiguousValues } from "./hdf5_address.ts";
import { decodeNumbers, isNumberType, type NumberType } from "./bytes.ts";
import {
  type Dataset,
  type Group,
  type Hdf5,
  hdf5Cause,
  type Metadata,
  PLUGIN_FILTERS,
  referWithinFile,
} from "./hdf5_library.ts";
import { applyCfAttributes, type Attributes } from "./packing.ts";
import {
  arrayInMemory,
  type Block,
  printable,
  sizeOf,
  type StoredArray,
  stridesOf,
  type Tile,
} from "./stored_array.ts";

const INTEGER = 0;
const FLOAT = 1;
/** How h5py stores booleans. */
const ENUM = 8;
/** By HDF5's class of a type, what a dataset holds that is not read though it may be a field. */
const UNREAD_CLASSES: Record<number, string> = {
  [FLOAT]: "floats of extended precision",
  6: "records",
  9: "rows of varying length",
  10: "an array in each entry",
};
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
/** How NetCDF-4 labels the dataset of zeros that stands in for a dimension without coordinates. */
const PLACEHOLDER = "This is a netCDF dimension but not a netCDF variable";

/** A file, which the library may have to open again to read from it. */
export interface Hdf5File {
  readonly library: Hdf5;
  /** MATLAB stores by columns, so HDF5 sees its axes reversed. */
  readonly matlab: boolean;
  readonly root: () => Group;
  /** From the superblock on. */
  readonly bytes: ByteSource;
  /** The names of the groups and arrays that the options choose. */
  readonly picked: readonly string[];
  /** By path, what the datasets hold that were met but cannot be read. */
  readonly unread: Map<string, string>;
  /** Set once a dataset is met whose compression is not built in. */
  needsPlugins?: boolean;
}

export function explainingHdf5Errors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `The HDF5 library cannot read it (${
        printable(hdf5Cause(error))
      }). It may need a file or a feature that is ` +
        "not here, or be damaged. If h5py reads it, save its arrays to a new file.",
    );
  }
}

function findNumberType({ type, size, signed }: Metadata): NumberType | undefined {
  const code = { [FLOAT]: "f", [INTEGER]: signed ? "i" : "u" }[type] + String(size);
  return isNumberType(code) ? code : undefined;
}

function readAttributes(owner: Group | Dataset): Attributes {
  const { attrs } = owner;
  return (name) => {
    const values = [attrs[name]?.json_value ?? []].flat();
    if (!values.length) return undefined;
    return typeof values[0] === "string" ? values[0] : values.map(Number);
  };
}

/** The scales that are attached to each dimension, and its name: HDF5's own label, or that of its first scale. */
function readDimensions(dataset: Dataset): Pick<StoredArray, "labels" | "scales"> {
  const { attrs } = dataset;
  if (!attrs.DIMENSION_LIST && !attrs.DIMENSION_LABELS) return {};
  const scales = new Map<string, string[]>();
  const labels = dataset.get_dimension_labels().map((own, axis) => {
    const paths = dataset.get_attached_scales(axis).map((path) => path.slice(1));
    const label = own || paths[0]?.split("/").at(-1);
    if (label) scales.set(label, paths);
    return label;
  });
  return { labels, scales };
}

/** Raw bytes, since the library's own reader makes an object of every complex number. */
function readTileBytes(
  { library: { Module }, matlab, root }: Hdf5File,
  dataset: Dataset,
  { start, count }: Tile,
): Uint8Array {
  const size = sizeOf(count) * dataset.metadata.size;
  const pointer = Module._malloc(size) >>> 0;
  if (!pointer) throw new InputError(`${printable(dataset.path.slice(1))} has slices too large to read.`);
  try {
    const [extents, offsets, steps] = [count, start, count.map(() => 1)]
      .map((indices) => matlab ? indices.toReversed() : indices)
      .map((indices) => indices.length ? indices.map(BigInt) : null);
    Module.get_dataset_data(root().file_id, dataset.path, extents, offsets, steps, BigInt(pointer));
    return Module.HEAPU8.slice(pointer, pointer + size);
  } finally {
    Module._free(pointer);
  }
}

/** A reader of a dataset that does without the library, if its values lie in the file plainly and in one piece. */
function readDirectly(
  file: Hdf5File,
  dataset: Dataset,
  shape: number[],
  type: NumberType,
): StoredArray["read"] | undefined {
  const { chunks, size, littleEndian, compound_type } = dataset.metadata;
  const reference = chunks || compound_type ? undefined : referWithinFile(file.library, dataset);
  const address = reference && findContiguousValues(file.bytes, reference, sizeOf(shape) * size);
  if (address === undefined) return undefined;
  const storage = { type, littleEndian: littleEndian || size === 1, strides: stridesOf(shape, file.matlab) };
  return arrayInSource(dataset.path.slice(1), shape, storage, () => sliceSource(file.bytes, address)).read;
}

/** A dataset as an array, if it holds real or complex numbers. */
export function datasetArray(file: Hdf5File, dataset: Dataset): StoredArray | undefined {
  const { metadata } = dataset;
  const parts = metadata.compound_type?.members;
  const complex = parts?.length === 2 && /^(r|re|real.*)$/i.test(parts[0].name) &&
    /^(i|im|imag.*)$/i.test(parts[1].name);
  const isEnum = metadata.type === ENUM && metadata.size === 1;
  const type = isEnum ? "u1" : findNumberType(complex ? parts[0] : metadata);
  if (!type && UNREAD_CLASSES[metadata.type] && sizeOf(metadata.shape ?? []) > 1) {
    file.unread.set(dataset.path.slice(1), UNREAD_CLASSES[metadata.type]);
  }
  if (!type || !metadata.shape) return undefined;
  const attributes = readAttributes(dataset);
  // MATLAB keeps text as numbers, and an empty array as its shape.
  if (attributes("MATLAB_class") === "char" || attributes("MATLAB_empty")) return undefined;
  if (String(attributes("NAME")).startsWith(PLACEHOLDER)) return undefined;

  const name = dataset.path.slice(1);
  const allFilters = dataset.filters;
  const filters = allFilters.filter(({ id }) => id > LAST_BUILT_IN_FILTER);
  const unknown = filters.find(({ id }) => !PLUGIN_FILTERS.includes(id));
  if (filters.length) file.needsPlugins = true;
  const spacing = complex ? 2 : 1;
  const read = (start: readonly number[], count: readonly number[]): Block => {
    if (unknown) {
      throw new InputError(
        `${printable(name)} is compressed with ${printable(unknown.name)}, which is not supported. ` +
          "Save it with gzip or without compression.",
      );
    }
    const bytes = explainingHdf5Errors(() => readTileBytes(file, dataset, { start, count }));
    const values = decodeNumbers(bytes, type, true, sizeOf(count) * spacing);
    const strides = stridesOf(count, file.matlab).map((stride) => stride * spacing);
    return { values, offset: 0, strides, imaginary: complex ? values.subarray(1) : undefined };
  };
  const shape = file.matlab ? metadata.shape.toReversed() : metadata.shape;
  const array: StoredArray = {
    name,
    shape,
    complex,
    type,
    boolean: isEnum || attributes("MATLAB_class") === "logical",
    byColumns: file.matlab,
    ...readDimensions(dataset),
    packing: allFilters.length ? "chunks" : undefined,
    read: readDirectly(file, dataset, shape, type) ?? read,
  };
  const isNetcdf = attributes("_Netcdf4Coordinates") !== undefined;
  const { attrs } = dataset;
  return applyCfAttributes(array, type, attributes, isNetcdf, (key) => attrs[key]?.metadata.type === FLOAT);
}

/** Numeric attributes, named as if they were arrays inside their owner: some writers keep the grid there. */
export function attributeArrays(file: Hdf5File, owner: Group | Dataset): StoredArray[] {
  const reopened = (): Group | Dataset => file.root().get(owner.path) as Group | Dataset;
  return Object.entries(owner.attrs).flatMap(([key, { metadata, shape }]) => {
    if (key.startsWith("_") || !findNumberType(metadata) || !shape || shape.length > 1) return [];
    const name = `${owner.path}/${key}`.replace(/^\/+/, "");
    return arrayInMemory(
      name,
      shape,
      false,
      () => ({ values: explainingHdf5Errors(() => readAttributes(reopened())(key) as number[]) }),
    );
  });
}
