// Inspecting data, with the grid in the released flat form.
import type { Dataset } from "../datasets/dataset.ts";
import { takeSample } from "../datasets/sample.ts";
import { diagnose } from "../discovery/diagnosis.ts";
import { watchSync } from "../display/watch.ts";
import { equationFor } from "../equations/equation_for.ts";
import type { Axis, WallPlacement, Walls } from "../grids/axis.ts";
import type { GivenField } from "../grids/trajectory.ts";
import * as general from "../inspection/inspect.ts";
import { requireKnownKeys } from "../support/checks.ts";
import type { WorkOptions } from "../support/progress.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { type AnyTrajectory, toDataset, toFlatLayout } from "./trajectory.ts";

/** What some trajectories are like. The shape and grid are those of the first. */
export interface Inspection extends general.Findings {
  /** The number of grid points in x. */
  points: number;
  /** The period in x, or the distance between its walls. */
  length: number;
  /** The position of the first point. */
  origin: number;
  /** The walls in x, if it has any. All that follows is then judged on the unfolded data. */
  walls?: Walls;
  /** The second axis. Absent on a line. */
  y?: Axis;
  /** The third axis, in three dimensions. */
  z?: Axis;
  /** Present if x is bounded, but has no `walls`: where its points lie. */
  bounded?: WallPlacement;
  /** The static fields and parameters, if there are any. */
  given?: readonly GivenField[];
  /** Present if the problem has no time. */
  steady?: true;
  /** The names of the components. Absent for the single component "u". */
  components?: readonly string[];
  /** If trajectories disobey the equation: why, with the dt, length or coefficient that would fit. */
  cause?: {
    kind: "walls" | "dt" | "length" | "coefficients" | "ambiguous" | "noise" | "unknown";
    text: string;
  };
}

/**
 * Reports the shape and grid of trajectories, whether they are periodic, resolved or noisy, and how well they
 * obey an equation. Jumps are sought in all of them, obedience in as many as a few seconds allow, and the rest is
 * judged on up to 8, spread evenly over the list. Of a dataset that is too large for memory, "all" is a `sample`.
 *
 * ```ts
 * import { inspect, solve } from "@lpsda/lpsda";
 *
 * const initial = Array.from({ length: 32 }, (_, j) => Math.sin(2 * Math.PI * j / 32));
 * const data = [solve("kdv", { initial, length: 32, dt: 0.2, frames: 3 })];
 * console.log(inspect(data, "kdv").obeys, inspect(data, "ks").obeys); // true false
 * ```
 */
export function inspect(
  data: Dataset | readonly AnyTrajectory[],
  equation?: Equation | string,
  options: WorkOptions = {},
): Inspection {
  requireKnownKeys("inspect", options, ["onProgress", "onNotice", "signal"]);
  const dataset = toDataset("What inspect takes", data);
  return watchSync("inspect", options, (watched) => inspectDataset(dataset, equation, watched));
}

function inspectDataset(
  dataset: Dataset,
  equation: Equation | string | undefined,
  options: WorkOptions,
): Inspection {
  const sample = takeSample(dataset);
  const source = fromPublicEquation(equation);
  const found = general.inspectDataset(dataset, source, sample, options);
  const cause = source && diagnose(sample, equationFor(source, sample.trajectories[0]), found).cause;
  const { axes, components, ...findings } = found;
  return { ...findings, ...cause && { cause }, ...toFlatLayout({ axes, components }) };
}
