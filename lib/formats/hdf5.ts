import { InputError } from "../support/errors.ts";
import { sliceSource } from "./byte_source.ts";
import { listNumbers, maskNumbers } from "./file_list.ts";
import type { PooledFile } from "./file_pool.ts";
import type { FormatOptions } from "./format_options.ts";
import { attributeArrays, datasetArray, explainingHdf5Errors, type Hdf5File } from "./hdf5_dataset.ts";
import {
  type Dataset,
  type Group,
  loadHdf5,
  loadPlugins,
  openForReading,
  type Reference,
} from "./hdf5_library.ts";
import { MAX_ARRAYS, requireFewArrays } from "./limits.ts";
import { AXIS_PATTERNS, leafOf, RUNS_LABEL } from "./names.ts";
import { arraysOfList, stack } from "./stacked_array.ts";
import { type Container, printable, sizeOf, type StoredArray } from "./stored_array.ts";

const MAX_DEPTH = 6;

/** Such as "0007" or "run_7". */
function isNumbered(key: string): boolean {
  const stem = key.replace(/[-_ ]?\d+$/, "");
  return stem !== key && (stem === "" || AXIS_PATTERNS.n.test(stem));
}

/** The groups inside one that each hold a run, in numeric order. None if the options pick one of them. */
function listNumberedGroups(file: Hdf5File, group: Group, keys: readonly string[]): string[] {
  const numbered = keys.filter(isNumbered);
  const isSeries = numbered.length > 1 && new Set(numbered.map(maskNumbers)).size === 1;
  if (!isSeries || numbered.some((key) => file.picked.includes(key))) return [];
  const sorted = numbered.sort((a, b) => listNumbers(a)[0] - listNumbers(b)[0]);
  return group.get(sorted[0]) instanceof file.library.Group ? sorted : [];
}

/** A numbered group for each trajectory, as in some of PDEBench: the first stands for them all. */
function numberedArrays(file: Hdf5File, group: Group, keys: readonly string[], depth: number): StoredArray[] {
  const first = group.get(keys[0]) as Group;
  const parent = group.path === "/" ? "" : `${group.path.slice(1)}/`;
  return arraysIn(file, first, depth + 1).flatMap(({ name, labels }) => {
    const inner = name.slice(first.path.length);
    const find = (index: number): Dataset | undefined => {
      const found = file.root().get(`${parent}${keys[index]}/${inner}`);
      return found instanceof file.library.Dataset ? found : undefined;
    };
    // A run's parameters are often attributes of its group.
    const isAttribute = !find(0);
    if (isAttribute && inner.includes("/")) return [];
    const findAttribute = (index: number): StoredArray | undefined =>
      attributeArrays(file, file.root().get(parent + keys[index]) as Group).find((array) =>
        leafOf(array) === inner
      );
    const member = (index: number): StoredArray =>
      explainingHdf5Errors(() => {
        const dataset = find(index);
        const array = dataset ? datasetArray(file, dataset) : findAttribute(index);
        if (array) return array;
        throw new InputError(`Group ${keys[index]} has no ${printable(inner)}.`);
      });
    const differInShape = (): boolean =>
      explainingHdf5Errors(() =>
        new Set(keys.map((_, index) => find(index)?.shape?.join()).filter(Boolean)).size > 1
      );
    return {
      ...stack(parent + inner, keys.length, member),
      labels: labels && [RUNS_LABEL, ...labels],
      groups: { parent, member, differInShape },
    };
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
    return matlab ? [array] : [array, ...attributeArrays(file, entity)];
  }
  if (!(entity instanceof library.Group) || depth > MAX_DEPTH) return [];
  const keys = entity.keys().filter((key) => !key.startsWith("#"));
  const numbered = listNumberedGroups(file, entity, keys);
  const arrays = numbered.length ? numberedArrays(file, entity, numbered, depth) : [];
  for (const key of numbered.length ? keys.filter((key) => !isNumbered(key)) : keys) {
    arrays.push(...arraysIn(file, entity.get(key), depth + 1));
    requireFewArrays(arrays.length);
  }
  return matlab ? arrays : [...arrays, ...attributeArrays(file, entity)];
}

/** An HDF5 file, which MATLAB's v7.3 and NetCDF-4 are too. It stays on disk. */
export async function openHdf5(
  source: PooledFile,
  superblock: number,
  matlab: boolean,
  { group = "", variable = "" }: FormatOptions,
): Promise<Container> {
  const library = await loadHdf5();
  const root = source.keep(() => {
    const { root, close } = explainingHdf5Errors(() => openForReading(library, source.path));
    return { value: root, close };
  });
  const picked = `${group}/${variable}`.split(/[/,]/).map((name) => name.trim());
  const file: Hdf5File = {
    library,
    matlab,
    root,
    bytes: sliceSource(source, superblock),
    picked,
    unread: new Map(),
  };
  const arrays = explainingHdf5Errors(() => arraysIn(file, root(), 0));
  if (file.needsPlugins) await loadPlugins();
  const unread = [...file.unread].map(([name, contents]) => ({ name, contents }));
  if (matlab) return { format: "MATLAB v7.3", arrays, unread };
  const findGroupOrArray = (path: string): Group | Dataset | undefined => {
    const found = root().get(path);
    return found instanceof library.Group || found instanceof library.Dataset ? found : undefined;
  };
  return {
    format: explainingHdf5Errors(() => root().attrs._NCProperties) ? "NetCDF-4" : "HDF5",
    arrays,
    unread,
    readText: (path, attribute) =>
      explainingHdf5Errors(() => {
        const found = findGroupOrArray(path)?.attrs[attribute];
        return found && sizeOf(found.shape ?? [0]) > 0 ? [found.json_value].flat().map(String) : [];
      }),
    listGroups: (path) =>
      explainingHdf5Errors(() => {
        const found = findGroupOrArray(path);
        return found instanceof library.Group ? found.keys().map((key) => `${path}/${key}`) : [];
      }),
  };
}
