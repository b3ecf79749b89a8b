import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation, System } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { partOf } from "../numerics/grid_series.ts";
import { toSeries } from "../numerics/series.ts";
import { withWorkspace, type Workspace } from "../numerics/workspace.ts";
import { DivergenceError } from "../support/errors.ts";
import { ColeHopf } from "./cole_hopf.ts";
import { findConservationLaws } from "./conservation.ts";
import { findUnmetNeed } from "./finite_volume.ts";
import {
  type NextFrame,
  type Problem,
  requireProblem,
  type SettledOptions,
  settleOptions,
  type SolveRequest,
  toTrajectory,
} from "./problem.ts";
import { startCapturing } from "./shocks.ts";
import { startSpectral } from "./spectral.ts";

/** A way to start a solve. */
type Start = (system: System, problem: Problem, options: SettledOptions, workspace: Workspace) => NextFrame;

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

const startColeHopf: Start = (system, { initial, axes: [{ length }], dt }, { tolerance }) => {
  const solution = new ColeHopf(findBurgersForm(system)!, toSeries(initial), length);
  return (frame, values) => {
    if (values && frame > 0) solution.evaluate(frame * dt, tolerance, values);
  };
};

/** Solves a periodic problem that suits the equation, and keeps its last `kept` frames. */
export function integrate(
  equation: Equation,
  problem: Problem,
  options: SolveRequest,
  kept: number = problem.frames,
): Trajectory {
  requireProblem(problem);
  const { system } = equation;
  const settled = settleOptions(equation, options);
  const { initial, dt, startTime } = problem;
  const skipped = problem.frames - kept;

  function run(start: Start): Trajectory {
    const values = new Float64Array(kept * initial.length);
    if (skipped === 0) values.set(initial);
    withWorkspace((workspace) => {
      const next = start(system, problem, settled, workspace);
      for (let frame = 0; frame < problem.frames; frame++) {
        const own = frame < skipped ? undefined : partOf(values, frame - skipped, initial.length);
        next(frame, own);
        if (!own || allFinite(own)) continue;
        throw new DivergenceError(
          `The solve stopped at t = ${startTime + frame * dt}: the solution is no longer finite. ` +
            "Try units in which it, x and t are nearer 1.",
        );
      }
    });
    return toTrajectory(problem, values, kept);
  }

  if (settled.solver === "cole-hopf") return run(startColeHopf);
  if (settled.solver !== "finite-volume") return run(startSpectral);
  if (findUnmetNeed(system)) return run(startCapturing);
  // Centred stencils are the more accurate for as long as they resolve the solution, which a shock ends.
  try {
    return run(startSpectral);
  } catch (error) {
    if (!(error instanceof DivergenceError) || !findConservationLaws(system)) throw error;
    return run(startCapturing);
  }
}
