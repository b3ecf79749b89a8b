// The scheme of APEBench (Koehler et al., 2024): fixed steps of ETDRK2 on the data's own grid. Nothing adapts, so
// its trajectories are those of the scheme, and not of the equation. The Nyquist mode is left out.
import type { Equation } from "../equations/equation.ts";
import { requireSolvable } from "../equations/solvable.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { type GridShape, listRowModes } from "../numerics/grid_fft.ts";
import {
  interpolateFields,
  type Modes,
  modesOfShape,
  partOf,
  sampleFields,
  seriesExtents,
  seriesSize,
  seriesWidth,
  withGridModes,
} from "../numerics/grid_series.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import { heartbeat } from "../support/heartbeat.ts";
import { planEtdrk2 } from "./etdrk2.ts";
import { Ode } from "./ode.ts";
import { type Problem, requireProblem, toTrajectory } from "./problem.ts";
import { type SplitSystem, splitSystem } from "./split_system.ts";

/** How frames are stepped. Plain data. */
export interface Scheme {
  /** Steps from one frame to the next. */
  readonly steps: number;
  /** Whether the spatial mean is taken out of the nonlinear terms. */
  readonly keepsMean?: boolean;
  /**
   * Whether the two weights of the nonlinear terms keep only their real parts, as in exponax 0.1.0. That changes
   * nothing unless a linear term has an odd order, and then makes the scheme one of first order.
   */
  readonly realWeights?: boolean;
  /** A cheaper start: this many of the frames that are not kept are made on a coarser grid, with other steps. */
  readonly roughStart?: { readonly frames: number; readonly points: number; readonly steps: number };
}

/** A scheme on one grid. */
interface FrameStepper {
  readonly modes: Modes;
  /** Takes the stacked series to the next frame, in place. */
  advance(series: Float64Array): void;
}

/** How many modes enter a product: those up to ⅔ · points / 2 − 1. */
function multipliedModes(points: number): number {
  return Math.floor(points / 3);
}

/** Clears the modes that do not enter products. */
function planDealiasing(shape: GridShape, modes: Modes): (series: Float64Array) => void {
  const width = seriesWidth(modes);
  const keptWidth = 2 * multipliedModes(shape.at(-1)!);
  const isKept = listRowModes(seriesExtents(modes)).map((row) =>
    row.every((mode, axis) => Math.abs(mode) < multipliedModes(shape[axis]))
  );
  return (series) => {
    for (let row = 0, start = 0; start < series.length; row++, start += width) {
      series.fill(0, isKept[row % isKept.length] ? start + keptWidth : start, start + width);
    }
  };
}

function planScheme(system: SplitSystem, grid: Grid, dt: number, scheme: Scheme): FrameStepper {
  const { steps, keepsMean, realWeights } = scheme;
  const axes = grid.map((axis) => ({ ...axis, modes: Math.ceil(axis.points / 2) }));
  const modes = axes.map((axis) => axis.modes);
  const ode = new Ode(system, { axes });
  if (ode.coupled) {
    throw new InputError("Fixed steps of ETDRK2 need linear terms that do not couple components. Use solve.");
  }
  const cut = planDealiasing(shapeOf(grid), modes);
  const size = seriesSize(modes);
  function evaluate(): void {
    cut(ode.state.values);
    ode.evaluate();
    const rate = ode.rate.values;
    for (let mean = 0; keepsMean && mean < rate.length; mean += size) rate[mean] = 0;
  }
  const step = planEtdrk2(ode, dt / steps, evaluate, realWeights);
  return {
    modes,
    advance(series) {
      for (let i = 0; i < steps; i++) step(series);
    },
  };
}

/** Steps a problem by a scheme, and keeps its last `kept` frames. */
export function stepThrough(
  equation: Equation,
  problem: Problem,
  scheme: Scheme,
  kept: number = problem.frames,
): Trajectory {
  requireSolvable(equation);
  requireProblem(problem);
  const { initial, axes: grid, dt, frames } = problem;
  const shape = shapeOf(grid);
  const system = splitSystem(equation.system);
  const { modes, advance } = planScheme(system, grid, dt, scheme);
  const skipped = frames - kept;
  let series = withGridModes(interpolateFields(initial, shape), modesOfShape(shape), modes);
  let reached = 0;
  if (scheme.roughStart) {
    const { points, steps } = scheme.roughStart;
    const rough = planScheme(system, grid.map((axis) => ({ ...axis, points })), dt, { ...scheme, steps });
    const coarse = withGridModes(series, modes, rough.modes);
    for (; reached < Math.min(scheme.roughStart.frames, skipped); reached++) rough.advance(coarse);
    series = withGridModes(coarse, rough.modes, modes);
  }
  const values = new Float64Array(kept * initial.length);
  for (let frame = reached; frame < frames; frame++) {
    heartbeat();
    if (frame > reached) advance(series);
    if (frame >= skipped) sampleFields(series, modes, shape, partOf(values, frame - skipped, initial.length));
  }
  if (!series.every(Number.isFinite)) {
    throw new DivergenceError("The fixed steps blew up. Take more of them between two frames.");
  }
  return toTrajectory(problem, values, kept);
}
