import { parseEquation } from "../equations/parse.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { extentOf, orient, type Oriented } from "./axes.ts";
import { dropEndPoint, repeatsEndPoint } from "./end_point.ts";
import { readFields } from "./fields.ts";
import { gridOf } from "./grid.ts";
import { fromHeatField } from "./heat_field.ts";
import { MAX_POINTS, MAX_TRAJECTORIES, MAX_VALUES, MIN_POINTS } from "./limits.ts";
import { openContainer } from "./open.ts";
import { checkReadOptions, type Notify, type ReadOptions } from "./read_options.ts";
import { type Container, damaged, describe } from "./stored_array.ts";
import { variablesOf } from "./variables.ts";

/** What was read from a file, and what was found out about it. */
export interface Reading {
  trajectories: Trajectory[];
  /** The format and layout, in words. */
  format: string;
  /** How many trajectories the file has in all. */
  stored: number;
  /** Whether only a sample of those asked for was read. */
  sampled: boolean;
  /** The ν of the Cole-Hopf transformation, if the file held φ. */
  viscosity?: number;
}

/** Which trajectories to read, within the limits. */
function rangeOf(
  oriented: Oriented,
  options: ReadOptions,
  budget: number,
): { first: number; count: number; sampled: boolean } {
  const [stored, frames, points] = [..."ntx"].map((letter) => extentOf(oriented, letter));
  const what = describe(oriented.u), first = options.skip ?? 0;
  if (points < MIN_POINTS || points > MAX_POINTS) {
    throw new InputError(
      `A frame must have ${MIN_POINTS} to ${MAX_POINTS} points, but those of ${what} have ${points}. If its axes are in another order, give --axes.`,
    );
  }
  if (first >= stored) throw new InputError(`--skip ${first} leaves none of its ${stored} trajectories.`);
  const asked = Math.min(stored - first, options.take ?? Infinity);
  const count = Math.min(asked, Math.ceil(budget / (frames * points)));
  const most = Math.min(Math.floor(MAX_VALUES / (frames * points)), MAX_TRAJECTORIES);
  if (count > most) {
    throw new InputError(
      `${what} is past the limit of ${MAX_VALUES} values or ${MAX_TRAJECTORIES} trajectories at once. ` +
        (most ? `Read part of it with --take ${most} or fewer, and --skip.` : "Save it with fewer frames."),
    );
  }
  return { first, count, sampled: count < asked };
}

async function interpret(
  container: Container,
  options: ReadOptions,
  budget: number,
  notify: Notify,
): Promise<Reading> {
  const variables = variablesOf(container, options, notify), { layout } = variables;
  const oriented = orient(variables, options, notify);
  const { first, count, sampled } = rangeOf(oriented, options, budget);
  const gridAt = gridOf(variables, oriented, options, notify);
  const fields = (await readFields(oriented, first, count, options, notify))
    .map((values, n) => ({ values, index: first + n }));

  const failed = new Set(
    layout === "own" ? [] : fields.filter(({ values }) => values.every((value) => value === 0)),
  );
  if (failed.size === count) throw new InputError("All its values are zero, as a failed solve leaves them.");
  if (failed.size) {
    const indices = [...failed].slice(0, 10).map(({ index }) => index).join(", ") +
      (failed.size > 10 ? ", …" : "");
    notify(
      `Left out ${failed.size} of ${count} trajectories that are all zero, as failed solves are: ${indices} (counting from 0).`,
    );
  }
  const kept = fields.filter((field) => !failed.has(field));

  const frames = extentOf(oriented, "t"), storedPoints = extentOf(oriented, "x");
  const repeated = options.endPoint
    ? options.endPoint === "repeated"
    : layout !== "own" && repeatsEndPoint(kept.map(({ values }) => values), storedPoints, notify);
  const points = storedPoints - Number(repeated);
  const trajectories = kept.map(({ values, index }) => ({
    values: repeated ? dropEndPoint(values, storedPoints) : values,
    frames,
    points,
    ...gridAt(index, points),
  }));
  const { field, viscosity } = options,
    equation = options.equation === undefined ? undefined : parseEquation(options.equation);
  return {
    ...fromHeatField(trajectories, { field, viscosity, equation, layout }, notify),
    format: container.format + (layout === "own" ? ", written by lpsda" : layout ? `, ${layout} layout` : ""),
    stored: extentOf(oriented, "n"),
    sampled,
  };
}

/** As {@link readTrajectories}, but says more, and stops after the trajectory that reaches `budget` values. */
export async function readFile(path: string, options: ReadOptions = {}, budget = Infinity): Promise<Reading> {
  checkReadOptions(options);
  const equation = options.equation === undefined ? undefined : parseEquation(options.equation);
  // Held back until the end, so that a file that is refused gets one message only.
  const notices = new Set<string>(), notify: Notify = (message) => notices.add(message);
  let container: Container | undefined;
  try {
    container = await openContainer(path, options, notify);
    const reading = await interpret(container, { ...options, equation }, budget, notify);
    for (const notice of notices) options.onNotice?.(notice);
    return reading;
  } catch (error) {
    // The binary readers leave it to DataView to notice an offset past the end.
    const outOfBounds = error instanceof RangeError && error.message.includes("DataView");
    const cause = outOfBounds ? damaged("it ends inside a header") : error;
    throw cause instanceof InputError ? new InputError(`${path}: ${cause.message}`) : cause;
  } finally {
    container?.close?.();
  }
}

/**
 * Reads the trajectories in an HDF5, MATLAB, .npy, .npz, CSV or TSV file. What it detects, such as a repeated end
 * point, goes to `onNotice`. Where the file is ambiguous or lacks its grid, the error names the option to give.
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
export async function readTrajectories(path: string, options: ReadOptions = {}): Promise<Trajectory[]> {
  return (await readFile(path, options)).trajectories;
}
