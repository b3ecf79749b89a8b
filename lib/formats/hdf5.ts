import { InputError } from "../support/errors.ts";
import { decodeNumbers, isNumberType, type NumberType } from "./bytes.ts";
import {
  type Dataset,
  type Group,
  type Hdf5,
  hdf5Cause,
  loadHdf5,
  type Metadata,
  openForReading,
} from "./hdf5_library.ts";
import { MAX_ARRAYS } from "./limits.ts";
import { stack } from "./stacked_array.ts";
import {
  arrayInMemory,
  type Container,
  damaged,
  printable,
  sizeOf,
  type StoredArray,
  stridesOf,
} from "./stored_array.ts";

const INTEGER = 0, FLOAT = 1;
const MAX_DEPTH = 6;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

function guarded<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(`HDF5: ${printable(hdf5Cause(error))}`);
  }
}

function numberTypeOf({ type, size, signed }: Metadata): NumberType | undefined {
  const code = (type === FLOAT ? "f" : type === INTEGER ? signed ? "i" : "u" : "?") + size;
  return isNumberType(code) ? code : undefined;
}

/** MATLAB stores by columns, so HDF5 sees its axes reversed. */
function datasetArray({ Module }: Hdf5, dataset: Dataset, matlab: boolean): StoredArray | undefined {
  const { metadata } = dataset;
  const parts = metadata.compound_type?.members;
  const complex = parts?.length === 2 && /^r/i.test(parts[0].name) && /^i/i.test(parts[1].name);
  const type = numberTypeOf(complex ? parts[0] : metadata), spacing = complex ? 2 : 1;
  if (!type || !metadata.shape) return undefined;
  const stored = (indices: readonly number[]): number[] => matlab ? indices.toReversed() : [...indices];
  const name = dataset.path.slice(1);
  return {
    name,
    shape: stored(metadata.shape),
    complex,
    byColumns: matlab,
    read: (start, count) =>
      guarded(() => {
        const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
        if (filter) {
          throw new InputError(
            `${printable(name)} is compressed with ${printable(filter.name)}, which is not supported. ` +
              "Save it with gzip or without compression.",
          );
        }
        // Raw bytes, since the library's own reader makes an object of every complex number.
        const size = sizeOf(count) * metadata.size, pointer = Module._malloc(size) >>> 0;
        if (!pointer) throw new InputError(`${printable(name)} has slices too large to read.`);
        try {
          const [extents, offsets, steps] = [count, start, count.map(() => 1)]
            .map((indices) => indices.length ? stored(indices).map(BigInt) : null);
          Module.get_dataset_data(dataset.file_id, dataset.path, extents, offsets, steps, BigInt(pointer));
          const values = decodeNumbers(
            Module.HEAPU8.slice(pointer, pointer + size),
            type,
            true,
            sizeOf(count) * spacing,
          );
          const strides = stridesOf(count, matlab).map((stride) => stride * spacing);
          return { values, offset: 0, strides, imaginary: complex ? values.subarray(1) : undefined };
        } finally {
          Module._free(pointer);
        }
      }),
  };
}

/** Numeric attributes, named as if they were arrays inside their owner: some writers keep the grid there. */
function attributeArrays(owner: Group | Dataset): StoredArray[] {
  return Object.entries(owner.attrs).flatMap(([key, attribute]) => {
    if (!numberTypeOf(attribute.metadata) || !attribute.shape || attribute.shape.length > 1) return [];
    return arrayInMemory(
      `${owner.path}/${key}`.replace(/^\/+/, ""),
      attribute.shape,
      false,
      () =>
        guarded(() => {
          const value = attribute.json_value;
          return { values: (Array.isArray(value) ? value : [value]).map(Number) };
        }),
    );
  });
}

function collect(
  library: Hdf5,
  group: Group,
  matlab: boolean,
  depth: number,
  arrays: StoredArray[],
): StoredArray[] {
  const keys = group.keys().filter((key) => !key.startsWith("#"));
  // A numbered group for each trajectory, as in some of PDEBench: the first stands for them all.
  if (keys.length > 1 && keys.every((key) => /^\d+$/.test(key)) && depth < MAX_DEPTH) {
    keys.sort((a, b) => Number(a) - Number(b));
    const first = group.get(keys[0]);
    if (first instanceof library.Group) {
      const prefix = group.path === "/" ? "" : `${group.path.slice(1)}/`;
      for (const { name } of collect(library, first, matlab, depth + 1, [])) {
        const inner = name.slice(first.path.length);
        const member = (index: number): StoredArray | undefined =>
          guarded(() => {
            const dataset = group.get(`${keys[index]}/${inner}`);
            return dataset instanceof library.Dataset ? datasetArray(library, dataset, matlab) : undefined;
          });
        if (!member(0)) continue;
        arrays.push(stack(prefix + inner, keys.length, (index) => {
          const array = member(index);
          if (!array) throw new InputError(`Group ${keys[index]} has no ${printable(inner)}.`);
          return array;
        }));
      }
      return arrays;
    }
  }
  for (const key of keys) {
    const entity = group.get(key);
    if (entity instanceof library.Group && depth < MAX_DEPTH) {
      collect(library, entity, matlab, depth + 1, arrays);
    }
    if (entity instanceof library.Dataset) {
      const array = datasetArray(library, entity, matlab);
      if (array) arrays.push(array, ...matlab ? [] : attributeArrays(entity));
    }
    if (arrays.length > MAX_ARRAYS) {
      throw new InputError(`It holds more than the limit of ${MAX_ARRAYS} arrays.`);
    }
  }
  if (!matlab) arrays.push(...attributeArrays(group));
  return arrays;
}

/** An HDF5 file, which MATLAB's v7.3 and NetCDF-4 are too. It stays on disk. */
export async function openHdf5(path: string, matlab: boolean): Promise<Container> {
  const library = await loadHdf5();
  const { root, close } = guarded(() => openForReading(library, path));
  try {
    const arrays = guarded(() => collect(library, root, matlab, 0, []));
    return { format: matlab ? "MATLAB v7.3" : "HDF5", arrays, close };
  } catch (error) {
    close();
    throw error;
  }
}
