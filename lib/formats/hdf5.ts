import { InputError } from "../support/errors.ts";
import { attributeArrays, datasetArray, guarded, type Hdf5File } from "./hdf5_dataset.ts";
import {
  type Dataset,
  type Group,
  loadHdf5,
  loadPlugins,
  openForReading,
  type Reference,
} from "./hdf5_library.ts";
import { MAX_ARRAYS, requireFewArrays } from "./limits.ts";
import { arraysOfList, stack } from "./stacked_array.ts";
import { type Container, printable, sizeOf, type StoredArray } from "./stored_array.ts";

const MAX_DEPTH = 6;

/** A numbered group for each trajectory, as in some of PDEBench: the first stands for them all. */
function numberedArrays(
  file: Hdf5File,
  group: Group,
  keys: string[],
  depth: number,
): StoredArray[] | undefined {
  if (keys.length < 2 || !keys.every((key) => /^\d+$/.test(key))) return undefined;
  const sorted = keys.toSorted((a, b) => Number(a) - Number(b));
  const first = group.get(sorted[0]);
  if (!(first instanceof file.library.Group)) return undefined;
  const prefix = group.path === "/" ? "" : `${group.path.slice(1)}/`;
  return arraysIn(file, first, depth + 1).flatMap(({ name }) => {
    const inner = name.slice(first.path.length);
    const member = (index: number): StoredArray | undefined =>
      guarded(() => {
        const dataset = group.get(`${sorted[index]}/${inner}`);
        return dataset instanceof file.library.Dataset ? datasetArray(file, dataset) : undefined;
      });
    if (!member(0)) return [];
    return stack(prefix + inner, sorted.length, (index) => {
      const array = member(index);
      if (!array) throw new InputError(`Group ${sorted[index]} has no ${printable(inner)}.`);
      return array;
    });
  });
}

/** MATLAB keeps a cell array, and each field of a struct array, as references to its entries. */
function referencedArrays(file: Hdf5File, dataset: Dataset, depth: number): StoredArray[] {
  if (sizeOf(dataset.shape ?? [0]) > MAX_ARRAYS) {
    throw new InputError(
      `${printable(dataset.path.slice(1))} has more than the limit of ${MAX_ARRAYS} entries.`,
    );
  }
  const entries = ([dataset.value].flat() as Reference[]).map((reference) => {
    const entry = dataset.dereference(reference);
    if (!(entry instanceof file.library.Group || entry instanceof file.library.Dataset)) return [];
    return arraysIn(file, entry, depth + 1).map((array) => ({
      ...array,
      name: array.name.slice(entry.path.length - 1),
    }));
  });
  return arraysOfList(dataset.path.slice(1), entries, 1, dataset.shape?.toReversed());
}

function arraysIn(file: Hdf5File, entity: unknown, depth: number): StoredArray[] {
  const { library, matlab } = file;
  if (entity instanceof library.Dataset) {
    if (matlab && entity.metadata.ref_type === "object" && depth <= MAX_DEPTH) {
      return referencedArrays(file, entity, depth);
    }
    const array = datasetArray(file, entity);
    if (!array) return [];
    return matlab ? [array] : [array, ...attributeArrays(entity)];
  }
  if (!(entity instanceof library.Group) || depth > MAX_DEPTH) return [];
  const keys = entity.keys().filter((key) => !key.startsWith("#"));
  const numbered = numberedArrays(file, entity, keys, depth);
  if (numbered) return numbered;
  const arrays: StoredArray[] = [];
  for (const key of keys) {
    arrays.push(...arraysIn(file, entity.get(key), depth + 1));
    requireFewArrays(arrays.length);
  }
  return matlab ? arrays : [...arrays, ...attributeArrays(entity)];
}

/** An HDF5 file, which MATLAB's v7.3 and NetCDF-4 are too. It stays on disk. */
export async function openHdf5(path: string, matlab: boolean): Promise<Container> {
  const file: Hdf5File = { library: await loadHdf5(), matlab };
  const { root, close } = guarded(() => openForReading(file.library, path));
  try {
    const arrays = guarded(() => arraysIn(file, root, 0));
    if (file.needsPlugins) await loadPlugins();
    if (matlab) return { format: "MATLAB v7.3", arrays, close };
    return { format: guarded(() => root.attrs._NCProperties) ? "NetCDF-4" : "HDF5", arrays, close };
  } catch (error) {
    close();
    throw error;
  }
}
