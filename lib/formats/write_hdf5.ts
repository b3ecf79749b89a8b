import type { Trajectory } from "../equations/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { hdf5Cause, loadHdf5 } from "./hdf5_library.ts";
import type { Column } from "./columns.ts";
import { FORMAT_KEY, FORMAT_VERSION } from "./variables.ts";

/** The LPSDA layout. Datasets grow a trajectory at a time, so that none is ever held twice. */
export async function writeHdf5(
  path: string,
  trajectories: readonly Trajectory[],
  columns: readonly Column[],
  split: string,
  pause: () => Promise<void>,
): Promise<void> {
  const library = await loadHdf5();
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new InputError(hdf5Cause(error));
    }
  };
  const file = attempt(() => new library.File(path, "w"));
  try {
    attempt(() => file.create_attribute(FORMAT_KEY, FORMAT_VERSION, null, "<i"));
    const group = attempt(() => file.create_group(split));
    for (const { name, shape, of } of columns) {
      const count = trajectories.length;
      if (name !== "u") {
        const width = shape[0] ?? 1, data = new Float64Array(count * width);
        trajectories.forEach((trajectory, n) => data.set(of(trajectory), n * width));
        attempt(() => group.create_dataset({ name, data, shape: [count, ...shape], dtype: "<d" }));
        continue;
      }
      const dataset = attempt(() =>
        group.create_dataset({
          name: `pde_${shape.join("-")}`,
          data: of(trajectories[0]),
          dtype: "<d",
          shape: [1, ...shape],
          maxshape: [count, ...shape],
          chunks: [1, ...shape],
        })
      );
      attempt(() => dataset.resize([count, ...shape]));
      for (let n = 1; n < count; n++) {
        attempt(() => dataset.write_slice([[n, n + 1]], of(trajectories[n])));
        await pause();
      }
    }
  } finally {
    attempt(() => file.close());
  }
}
