import { type Trajectory, windowOf } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { Column, Contents } from "./columns.ts";
import { type Group, hdf5Cause, loadHdf5 } from "./hdf5_library.ts";
import { FORMAT_KEY } from "./names.ts";
import { sizeOf } from "./stored_array.ts";

/** The values in a chunk, unless one frame has more. */
const CHUNK_VALUES = 2 ** 18;
/** The compound that h5py reads as complex128. */
const COMPLEX: [string, string][] = [["r", "<d"], ["i", "<d"]];

function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(hdf5Cause(error));
  }
}

/** A column's values as the library takes them. */
function dataOf({ complex, of }: Column, trajectory: Trajectory): Float64Array | Map<string, Float64Array> {
  const values = of(trajectory);
  if (!complex) return values;
  const half = (k: number): Float64Array =>
    new Float64Array(values.length / 2).map((_, i) => values[2 * i + k]);
  return new Map(COMPLEX.map(([name], k) => [name, half(k)]));
}

/** The dataset grows a chunk at a time, so that it is never held twice. */
async function writeField(
  group: Group,
  column: Column,
  trajectories: readonly Trajectory[],
  plain: boolean,
  pause: () => Promise<void>,
): Promise<void> {
  const [frames, ...grid] = column.shape;
  const chunksEach = plain ? 1 : Math.ceil(sizeOf(column.shape) / CHUNK_VALUES);
  const span = Math.ceil(frames / chunksEach);
  const shape = [trajectories.length, ...column.shape];
  const dataset = attempt(() =>
    group.create_dataset({
      name: plain ? `pde_${column.shape.join("-")}` : column.name,
      data: dataOf(column, windowOf(trajectories[0], 0, span)),
      dtype: column.complex ? COMPLEX : "<d",
      shape: [1, span, ...grid],
      maxshape: shape,
      chunks: [1, span, ...grid],
    })
  );
  attempt(() => dataset.resize(shape));
  for (const [n, trajectory] of trajectories.entries()) {
    for (let start = n === 0 ? span : 0; start < frames; start += span) {
      const window = windowOf(trajectory, start, Math.min(span, frames - start));
      attempt(() =>
        dataset.write_slice([[n, n + 1], [start, start + window.frames]], dataOf(column, window))
      );
      await pause();
    }
  }
}

function writeGrid(group: Group, { name, shape, of }: Column, trajectories: readonly Trajectory[]): void {
  const width = sizeOf(shape);
  const data = new Float64Array(trajectories.length * width);
  trajectories.forEach((trajectory, n) => data.set(of(trajectory), n * width));
  attempt(() => group.create_dataset({ name, data, shape: [trajectories.length, ...shape], dtype: "<d" }));
}

/** The LPSDA layout, with a dataset for each unknown. */
export async function writeHdf5(
  path: string,
  trajectories: readonly Trajectory[],
  { version, plain, fields, grids, marks }: Contents,
  split: string,
  pause: () => Promise<void>,
): Promise<void> {
  const library = await loadHdf5();
  const file = attempt(() => new library.File(path, "w"));
  try {
    attempt(() => file.create_attribute(FORMAT_KEY, version, null, "<i"));
    for (const [name, value] of Object.entries(marks)) {
      attempt(() => file.create_attribute(name, value, null, "<d"));
    }
    // The order in which the datasets are made is that of the components, so the group keeps track of it.
    const group = attempt(() => file.create_group(split, !plain));
    for (const column of fields) await writeField(group, column, trajectories, plain, pause);
    for (const column of grids) writeGrid(group, column, trajectories);
  } finally {
    attempt(() => file.close());
  }
}
