// Starting a spectral solve, and reading its frames.
import { whyBackwardDiffusion } from "../equations/beyond_solver.ts";
import type { System } from "../equations/equation.ts";
import { addImage, exactMultipliers } from "../equations/operator.ts";
import { LinearSymbol, listWaveVectors } from "../equations/symbol.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import { fieldSize } from "../grids/trajectory.ts";
import {
  interpolateFields,
  modesOfShape,
  partOf,
  sampleField,
  sampleFields,
  seriesExtents,
} from "../numerics/grid_series.ts";
import type { Workspace } from "../numerics/workspace.ts";
import { InputError } from "../support/errors.ts";
import { makeAutonomous } from "./autonomous.ts";
import { finiteVolumeMesh } from "./finite_volume.ts";
import { March } from "./march.ts";
import type { NextFrame, Problem, SettledOptions } from "./problem.ts";
import { finePoints } from "./resolution.ts";
import { type SplitSystem, splitSystem } from "./split_system.ts";
import { chooseStrategy } from "./strategy.ts";
import { listAllWaves, requireFittingWaves } from "./waves.ts";

/** Makes stacked series keep the constraints, by the gradient that a pressure would add in an instant. */
function project(system: SplitSystem, grid: Grid, series: Float64Array): void {
  const { left, projected } = system;
  if (projected.length === 0) return;
  const vectors = listWaveVectors(grid, seriesExtents(modesOfShape(shapeOf(grid))));
  const rows = left.map((_, row) => projected[row - (left.length - projected.length)] ?? []);
  addImage(
    new LinearSymbol(system, exactMultipliers(vectors)).responseTo(rows).rates,
    series.slice(),
    series,
  );
}

/** Starts a solve in Fourier space: by any solver but Cole-Hopf and the capturing of shocks. */
export function startSpectral(
  original: System,
  problem: Problem,
  options: SettledOptions,
  workspace: Workspace,
): NextFrame {
  const { axes: grid, dt, frames, startTime } = problem;
  const { solver, tolerance, maxWork, cells = Math.max(16, finePoints(grid[0].points)) } = options;
  const autonomous = makeAutonomous(original, problem);
  const illPosed = original.given && whyBackwardDiffusion(autonomous.system);
  if (illPosed) throw new InputError(illPosed);
  requireFittingWaves(listAllWaves(autonomous.system), grid.map(({ length }) => length));
  const system = splitSystem(autonomous.system);
  const shape = shapeOf(grid);
  const start = interpolateFields(autonomous.start, shape);
  project(system, grid, start);
  const march = new March(start, modesOfShape(shape), {
    system,
    ...chooseStrategy(solver, system, grid.length, tolerance),
    grid,
    startTime,
    duration: dt * (frames - 1),
    tolerance,
    maxWork,
    workspace,
    mesh: solver === "finite-volume" ? finiteVolumeMesh(cells, grid[0]) : undefined,
  });
  const size = fieldSize(problem);
  const evolving = original.components.length;
  const wanted = problem.components.slice(evolving).map((name) => original.auxiliaries.indexOf(name));
  return (frame, values) => {
    if (frame > 0) march.advance(dt);
    if (!values) return;
    const components = values.subarray(0, evolving * size);
    if (frame > 0) sampleFields(march.series, march.modes, shape, components);
    else if (system.projected.length > 0) sampleFields(start, modesOfShape(shape), shape, components);
    if (wanted.length === 0) return;
    const { series, modes } = march.solveAuxiliaries();
    wanted.forEach((place, i) =>
      sampleField(series[place], modes, shape, partOf(values, evolving + i, size))
    );
  };
}
