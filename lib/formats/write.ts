import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { describeFrame, frameSize, sameFrameShape, type Trajectory } from "../grids/trajectory.ts";
import { requireChoice, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { replaceAtomically } from "../support/files.ts";
import type { WorkOptions } from "../support/progress.ts";
import { sharedWalls } from "../grids/with_walls.ts";
import { requireNames } from "./read_options.ts";
import { contentsOf } from "./columns.ts";
import { MAX_BINARY_BYTES, MAX_VALUES } from "./limits.ts";
import { asHeatField } from "./to_heat_field.ts";
import { writeHdf5 } from "./write_hdf5.ts";
import { writeNpz } from "./write_npz.ts";

/** How to write trajectories. */
export interface WriteOptions extends WorkOptions {
  /** The HDF5 group that holds them: "train" unless given. */
  split?: "train" | "valid" | "test";
  /** Whether to replace a file that exists. */
  force?: boolean;
  /** "phi" writes Burgers data as the φ of the Cole-Hopf transformation, which the LPSDA authors' loader expects. */
  field?: "u" | "phi";
  /** The Burgers equation that the data obeys, which gives φ its ν. */
  equation?: Equation | string;
}

/** Refuses a path that `values` values would not be written to. Call it before the work that makes them. */
export function checkDestination(path: string, force: boolean, values = 0): void {
  const extension = extname(path).toLowerCase();
  if (![".h5", ".hdf5", ".npz"].includes(extension)) throw new InputError(`${path} must end in .h5 or .npz.`);
  if (existsSync(path)) {
    if (!statSync(path).isFile()) {
      throw new InputError(`${path} is not a file, and cannot be replaced by one.`);
    }
    if (!force) {
      throw new InputError(`${path} exists already. Choose another name, or replace it with --force.`);
    }
  }
  // Half the bytes that can be read back go to u, which leaves room for the grids.
  const limit = extension === ".npz" ? MAX_BINARY_BYTES / 16 : MAX_VALUES;
  if (values > limit) {
    throw new InputError(
      `${path} would hold ${values} values, past the limit of ${limit} for ${extension}. ` +
        `Write fewer trajectories to each file${limit < MAX_VALUES ? ", or use .h5" : ""}.`,
    );
  }
}

function checkTrajectories(trajectories: readonly Trajectory[]): void {
  if (!Array.isArray(trajectories) || !trajectories.length) {
    throw new InputError("Give a list of at least one trajectory to write.");
  }
  const first: Trajectory = trajectories[0];
  requireNames("The components", first.components);
  sharedWalls(trajectories);
  trajectories.forEach((trajectory: Trajectory, n) => {
    const { values, frames, axes, dt, startTime } = trajectory;
    if (
      frames !== first.frames || !sameFrameShape(trajectory, first) ||
      values.length !== frames * frameSize(first)
    ) {
      throw new InputError(
        `Trajectory ${n} does not have ${first.frames} frames of ${
          describeFrame(first)
        }, as all in one file must.`,
      );
    }
    axes.forEach(({ length }, axis) =>
      requirePositive(`The length${axis ? ` in ${AXIS_NAMES[axis]}` : ""} of trajectory ${n}`, length)
    );
    requirePositive(`The dt of trajectory ${n}`, dt);
    if (
      !values.every(Number.isFinite) ||
      ![startTime, ...axes.map(({ origin }) => origin)].every(Number.isFinite)
    ) {
      throw new InputError(`Trajectory ${n} holds NaN or infinity, which is not data.`);
    }
  });
}

/** Writes trajectories atomically to `.h5` or `.npz`. */
export async function writeTrajectories(
  path: string,
  trajectories: readonly Trajectory[],
  options: WriteOptions = {},
): Promise<void> {
  requireKnownKeys("writeTrajectories", options, [
    "split",
    "force",
    "field",
    "equation",
    "onNotice",
    "onProgress",
    "signal",
  ]);
  const split = requireChoice("split", options.split ?? "train", ["train", "valid", "test"]);
  const field = requireChoice("field", options.field ?? "u", ["u", "phi"]);
  checkTrajectories(trajectories);
  const check = (): void =>
    checkDestination(path, options.force ?? false, trajectories.length * trajectories[0].values.length);
  check();
  const heat = field === "phi" ? asHeatField(trajectories, options.equation, options.onNotice) : undefined;
  const stored = heat?.trajectories ?? trajectories;
  const contents = contentsOf(stored[0], heat?.viscosity);
  let paused = performance.now();
  const pause = async (): Promise<void> => {
    if (performance.now() - paused > 100) {
      await new Promise((resolve) => setTimeout(resolve));
      paused = performance.now();
    }
    options.signal?.throwIfAborted();
  };
  try {
    await replaceAtomically(path, async (temporaryPath) => {
      if (extname(path).toLowerCase() === ".npz") {
        await writeNpz(temporaryPath, stored, contents, pause);
      } else await writeHdf5(temporaryPath, stored, contents, split, pause);
      await pause();
      // Another process may have made the file meanwhile.
      check();
    });
  } catch (error) {
    if (options.signal?.aborted || !(error instanceof InputError || "code" in Object(error))) throw error;
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
