import { InputError } from "../support/errors.ts";
import type { Column, ColumnWriter, Contents } from "./columns.ts";
import { type Dataset, type Group, hdf5Cause, loadHdf5 } from "./hdf5_library.ts";
import { FORMAT_KEY } from "./names.ts";
import { sizeOf } from "./stored_array.ts";

/** The values in a chunk, unless one frame has more. Reading a window costs the whole chunks that it touches. */
const CHUNK_VALUES = 2 ** 16;
/** The members of the compound that h5py reads as complex. */
const COMPLEX_PARTS = ["r", "i"];

/**
 * The library does not pass on the system's code for a failed write. So after a failure, one more chunk is added to
 * the file, which is lost anyway: where the disk is to blame, that fails too, and with the code.
 */
function attemptOn<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    Deno.writeFileSync(path, new Uint8Array(CHUNK_VALUES * Float64Array.BYTES_PER_ELEMENT), { append: true });
    throw new InputError(hdf5Cause(error));
  }
}

function dataType({ complex, single }: Column): string | [string, string][] {
  const real = single ? "<f" : "<d";
  return complex ? COMPLEX_PARTS.map((name) => [name, real]) : real;
}

/** Values as the library takes them. */
function toLibrary({ complex }: Column, values: Float64Array): Float64Array | Map<string, Float64Array> {
  if (!complex) return values;
  const half = (k: number): Float64Array =>
    new Float64Array(values.length / 2).map((_, i) => values[2 * i + k]);
  return new Map(COMPLEX_PARTS.map((name, k) => [name, half(k)]));
}

/** A dataset of the column's full size, whose chunks take no room until they are written. */
function createEmpty(group: Group, column: Column, shape: number[], chunks: number[]): Dataset {
  const dataset = group.create_dataset({
    name: column.name,
    data: toLibrary(column, new Float64Array()),
    dtype: dataType(column),
    shape: shape.with(0, 0),
    maxshape: shape,
    chunks,
  });
  dataset.resize(shape);
  return dataset;
}

/** Writes each run of a field at once, some frames at a time, so that the library never copies more than a chunk. */
function startField(
  group: Group,
  column: Column,
  count: number,
): (run: number, values: Float64Array) => void {
  const [frames, ...grid] = column.shape;
  const span = Math.ceil(frames / Math.ceil(sizeOf(column.shape) / CHUNK_VALUES));
  const dataset = createEmpty(group, column, [count, ...column.shape], [1, span, ...grid]);
  return (run, values) => {
    const size = values.length / frames;
    for (let start = 0; start < frames; start += span) {
      const end = Math.min(start + span, frames);
      dataset.write_slice(
        [[run, run + 1], [start, end]],
        toLibrary(column, values.subarray(start * size, end * size)),
      );
    }
  };
}

/** Gathers the few numbers that each run has of a grid until they fill a chunk. */
function startGrid(group: Group, column: Column, count: number): (run: number, values: Float64Array) => void {
  if (column.shared) {
    const { name, shape } = column;
    return (run, data) =>
      void (run === 0 && group.create_dataset({ name, data, shape: [...shape], dtype: dataType(column) }));
  }
  const width = sizeOf(column.shape);
  const rows = Math.min(count, Math.ceil(CHUNK_VALUES / width));
  const shape = [count, ...column.shape];
  const gathered = new Float64Array(rows * width);
  // One that is written in one go needs no chunks, and is then faster to read.
  const dataset = rows < count ? createEmpty(group, column, shape, shape.with(0, rows)) : undefined;
  return (run, values) => {
    const row = run % rows;
    gathered.set(values, row * width);
    if (row < rows - 1 && run < count - 1) return;
    if (dataset) dataset.write_slice([[run - row, run + 1]], gathered.subarray(0, (row + 1) * width));
    else group.create_dataset({ name: column.name, data: gathered, shape, dtype: dataType(column) });
  };
}

function describeAxes(file: Group, { name, labels = [], axis }: Column): void {
  const find = (): Dataset => file.get(name) as Dataset;
  // The first axis counts the trajectories.
  labels.forEach((label, k) => label && find().set_dimension_label(k + 1, label));
  if (axis) find().create_attribute("axis", axis.toUpperCase());
}

/** The groups that the names of some columns need, each after the one that holds it. */
function listGroups(columns: readonly Column[]): Set<string> {
  return new Set(
    columns.flatMap(({ name }) => [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index))),
  );
}

/** A dataset for each column. This library's own layout has them in the group `split`, as the LPSDA layout does. */
export async function startHdf5(path: string, contents: Contents, split: string): Promise<ColumnWriter> {
  const { version, count, plain, fields, grids, marks } = contents;
  const library = await loadHdf5();
  const attempt = <T>(action: () => T): T => attemptOn(path, action);
  const file = attempt(() => new library.File(path, "w"));
  const close = (): void => void attempt(() => file.close());
  try {
    const writers = attempt(() => {
      if (version) file.create_attribute(FORMAT_KEY, version, null, "<i");
      for (const [name, value] of Object.entries(marks)) file.create_attribute(name, value, null, "<d");
      // The order in which the datasets are made is that of the components, so the group keeps track of it.
      const group = version ? file.create_group(split, !plain) : file;
      for (const path of listGroups([...fields, ...grids])) group.create_group(path, true);
      const named = fields.map((column) =>
        plain ? { ...column, name: `pde_${column.shape.join("-")}` } : column
      );
      return [
        ...named.map((column) => startField(group, column, count)),
        ...grids.map((column) => startGrid(group, column, count)),
      ];
    });
    return {
      write: (column, run, values) => attempt(() => writers[column](run, values)),
      finish: () =>
        attempt(() => {
          for (const column of [...fields, ...grids]) describeAxes(file, column);
          file.flush();
        }),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
