// Reading and writing files, and putting data between walls.
import { type Dataset, inMemory } from "../datasets/dataset.ts";
import { watch } from "../display/watch.ts";
import { requireOptions } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { Equation } from "../equations/equation.ts";
import * as reading from "../datasets/open.ts";
import type { ReadSettings } from "../datasets/read_options.ts";
import * as writing from "../datasets/write.ts";
import * as unfolding from "../grids/unfold.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import * as walls from "../grids/with_walls.ts";
import type { WorkOptions } from "../support/progress.ts";
import { type Equation as PublicEquation, fromPublicEquation } from "./equation.ts";
import {
  type AnyTrajectory,
  fromFlat,
  fromFlatList,
  toDataset,
  toFlat,
  toFlatList,
  type Trajectory,
} from "./trajectory.ts";
import { showingAsData } from "./views.ts";

/** Settles what a file leaves open. Messages spell these as the command line does: `startTime` is --start-time. */
export interface ReadOptions extends ReadSettings {
  /** The equation that the data should obey. Its unknowns pick the arrays, and name and order the components. */
  equation?: PublicEquation | string;
}

/** How to write trajectories. */
export interface WriteOptions extends WorkOptions {
  /** The HDF5 group that holds them: "train" unless given. */
  split?: "train" | "valid" | "test";
  /** Whether to replace a file that exists. */
  force?: boolean;
  /** "phi" writes Burgers data as the φ of the Cole-Hopf transformation, which the LPSDA authors' loader expects. */
  field?: "u" | "phi";
  /** The Burgers equation that the data obeys, which gives φ its ν. */
  equation?: PublicEquation | string;
}

/** The same options, with any equation in the library's own form. */
function convertEquation<Options extends ReadOptions | WriteOptions>(
  { equation, ...rest }: Options,
): Omit<Options, "equation"> & { equation?: Equation | string } {
  return equation === undefined ? rest : { ...rest, equation: fromPublicEquation(equation) };
}

/**
 * Reads the trajectories in an HDF5, MATLAB, NumPy, PyTorch or text file, in several such files, or in a folder of
 * them. What it detects, such as a repeated end point, goes to `onNotice`. Where a file is ambiguous or lacks its
 * grid, the error names the option to give. For more than 2²⁸ values, use {@link openDataset}.
 *
 * ```ts
 * import { readTrajectories } from "@lpsda/lpsda";
 *
 * const path = await Deno.makeTempFile({ suffix: ".csv" });
 * await Deno.writeTextFile(path, "0,1,0,-1\n-1,0,1,0\n");
 * const [wave] = await readTrajectories(path, { length: 4, dt: 1, onNotice: console.log });
 * console.log(wave.frames, wave.points); // 2 4
 * await Deno.remove(path);
 * ```
 */
export function readTrajectories(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Promise<Trajectory[]> {
  return watch(
    "readTrajectories",
    options,
    async (watched) => toFlatList(await reading.readTrajectories(paths, convertEquation(watched))),
  );
}

/**
 * Opens what {@link readTrajectories} reads, at any size, and reads windows of it on demand. Each file holds some
 * trajectories, or one frame. Close the dataset when you are done.
 *
 * ```ts
 * import { openDataset } from "@lpsda/lpsda";
 *
 * const folder = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${folder}/u_9.csv`, "0,1,0,-1\n");
 * await Deno.writeTextFile(`${folder}/u_10.csv`, "-1,0,1,0\n");
 * const dataset = await openDataset(folder, { length: 4, dt: 1 });
 * dataset.header(0).frames; // 2
 * dataset.read(0, { start: 1, frames: 1 }).values; // -1, 0, 1, 0
 * dataset.close();
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export function openDataset(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Promise<Dataset & Disposable> {
  return watch(
    "openDataset",
    options,
    async (watched) =>
      showingAsData(await reading.openDataset(paths, convertEquation(watched)), (dataset) => dataset),
  );
}

/**
 * Writes trajectories atomically to `.h5` or `.npz`: an array [n, t, x] or [n, t, x, y] for each unknown, with
 * `x`, `y` and `t` for each trajectory. A file that exists is replaced only with `force`.
 *
 * ```ts
 * import { writeTrajectories } from "@lpsda/lpsda";
 *
 * const folder = await Deno.makeTempDir();
 * const values = Float64Array.of(0, 1, 0, -1, -1, 0, 1, 0);
 * const wave = { values, frames: 2, points: 4, length: 4, origin: 0, dt: 1, startTime: 0 };
 * await writeTrajectories(`${folder}/wave.npz`, [wave]);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export function writeTrajectories(
  path: string,
  trajectories: readonly AnyTrajectory[],
  options: WriteOptions = {},
): Promise<void> {
  return watch("writeTrajectories", options, async (watched) => {
    await writing.writeTrajectories(path, fromFlatList(trajectories), convertEquation(watched));
  });
}

/**
 * The same values at the same points, but between walls. Each `length` becomes the distance between them. Without
 * `walls`, the trajectories stay as they are.
 *
 * ```ts
 * import { withWalls } from "@lpsda/lpsda";
 * const values = Float64Array.of(0, 0.7, 1, 0.7, 0);
 * const samples = { values, frames: 1, points: 5, length: 1.25, origin: 0, dt: 1, startTime: 0 };
 * withWalls([samples], { walls: "zero-value" })[0].length; // 1
 * ```
 */
export function withWalls(
  trajectories: readonly AnyTrajectory[],
  options: WallOptions & Pick<WorkOptions, "onNotice">,
): Trajectory[] {
  requireOptions("withWalls", options);
  return toFlatList(walls.withWalls(fromFlatList(trajectories), options));
}

/**
 * The periodic trajectory that one between walls makes with its mirror image. A periodic one is returned as it is.
 *
 * ```ts
 * import { solve, unfold } from "@lpsda/lpsda";
 * const rod = solve("u_t = u_xx", { initial: [0, 1, 0], walls: "zero-value", length: 1, dt: 1, frames: 1 });
 * unfold(rod).values; // 0, 1, 0, -1
 * ```
 */
export function unfold(trajectory: AnyTrajectory): Trajectory {
  return toFlat(unfolding.unfold(fromFlat(trajectory)));
}

/** A caller's data as a dataset, between the walls that the options choose. */
export function toWalledDataset(
  data: readonly AnyTrajectory[] | Dataset,
  options: WallOptions & WorkOptions,
): Dataset {
  const dataset = toDataset("data", data);
  if (options.walls === undefined && options.wallPoints === undefined) return dataset;
  if (dataset.trajectories) return inMemory(walls.withWalls(dataset.trajectories, options));
  throw new InputError("This dataset is read on demand, so give walls and wallPoints to openDataset.");
}
