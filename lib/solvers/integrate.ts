import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation } from "../equations/equation.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { interpolateFields, modesOfShape, partOf, sampleFields } from "../numerics/grid_series.ts";
import { seriesOf } from "../numerics/series.ts";
import { withWorkspace, type Workspace } from "../numerics/workspace.ts";
import { DivergenceError } from "../support/errors.ts";
import { Adams } from "./adams.ts";
import { ColeHopf } from "./cole_hopf.ts";
import { etdrk4 } from "./etdrk4.ts";
import { finiteVolumeMesh } from "./finite_volume.ts";
import { March } from "./march.ts";
import type { Ode } from "./ode.ts";
import {
  type Problem,
  requireProblem,
  settleOptions,
  type SolveOptions,
  type SolverName,
  toTrajectory,
} from "./problem.ts";
import { radau } from "./radau.ts";
import { finePoints, type Refinement, REFINEMENTS } from "./resolution.ts";
import { splitSystem } from "./split_system.ts";
import { StepDoubling, type Stepper } from "./steps.ts";
import { requireFittingWaves } from "./waves.ts";

/** Goes on to the next frame, and fills `values` with it if they are wanted. */
type NextFrame = (frame: number, values?: Float64Array) => void;

type Settled = ReturnType<typeof settleOptions>;

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function startColeHopf(
  equation: Equation,
  { initial, axes: [{ length }], dt }: Problem,
  { tolerance }: Settled,
): NextFrame {
  const solution = new ColeHopf(findBurgersForm(equation.system)!, seriesOf(initial), length);
  return (frame, values) => values && solution.evaluate(frame * dt, tolerance, values);
}

function chooseStepper(solver: SolverName, ode: Ode, series: Float64Array): Stepper {
  if (solver === "adams") return new Adams(ode);
  return new StepDoubling(solver === "radau" ? radau : etdrk4, ode, series);
}

function chooseRefinement(solver: SolverName, grid: Grid): Refinement {
  if (grid.length > 1) return REFINEMENTS.severalAxes;
  return solver === "adams" ? REFINEMENTS.aliasedLine : REFINEMENTS.line;
}

function startMarch(
  equation: Equation,
  { initial, axes: grid, dt, frames, startTime }: Problem,
  options: Settled,
  workspace: Workspace,
): NextFrame {
  const { solver, tolerance, maxWork, cells = Math.max(16, finePoints(grid[0].points)) } = options;
  const system = splitSystem(equation.system);
  requireFittingWaves(system.waves, grid.map(({ length }) => length));
  const shape = shapeOf(grid);
  const march = new March(interpolateFields(initial, shape), modesOfShape(shape), {
    system,
    stepperFor: (ode, start) => chooseStepper(solver, ode, start),
    refinement: chooseRefinement(solver, grid),
    grid,
    startTime,
    duration: dt * (frames - 1),
    tolerance,
    maxWork,
    workspace,
    mesh: solver === "finite-volume" ? finiteVolumeMesh(cells, grid[0]) : undefined,
  });
  return (_, values) => {
    march.advance(dt);
    if (values) sampleFields(march.series, march.modes, shape, values);
  };
}

/** Solves a periodic problem that suits the equation, and keeps its last `kept` frames. */
export function integrate(
  equation: Equation,
  problem: Problem,
  options: SolveOptions,
  kept: number = problem.frames,
): Trajectory {
  requireProblem(problem);
  const settled = settleOptions(equation, options);
  const { initial, dt, startTime } = problem;
  const skipped = problem.frames - kept;
  const values = new Float64Array(kept * initial.length);
  if (skipped === 0) values.set(initial);
  withWorkspace((workspace) => {
    const next = settled.solver === "cole-hopf"
      ? startColeHopf(equation, problem, settled)
      : startMarch(equation, problem, settled, workspace);
    for (let frame = 1; frame < problem.frames; frame++) {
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
