// Starting a solve that captures shocks, and reading its frames.
import type { System } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldSize } from "../grids/trajectory.ts";
import { transposeFields } from "../interpolators/resample.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import type { Workspace } from "../numerics/workspace.ts";
import { InputError } from "../support/errors.ts";
import { makeAutonomous } from "./autonomous.ts";
import { findConservationLaws } from "./conservation.ts";
import { minmod } from "./faces.ts";
import type { NextFrame, Problem, SettledOptions } from "./problem.ts";
import { ShockCapturing } from "./shock_capturing.ts";

const MOST_CELLS = 2 ** 21;

/** Stacked periodic lines with `factor` times the points: on a cubic, whose bend is limited so that no jump rings. */
function refineLines(lines: Float64Array, points: number, factor: number): Float64Array {
  return new Float64Array(factor * lines.length).map((_, at) => {
    const coarse = Math.floor(at / factor);
    const share = at % factor / factor;
    const [a, b, c, d] = [-1, 0, 1, 2].map((by) =>
      lines[coarse - coarse % points + (coarse + points + by) % points]
    );
    const [before, after] = [a - 2 * b + c, b - 2 * c + d];
    const bend = minmod(((2 - share) * before + (1 + share) * after) / 3, 2 * minmod(before, after));
    return b + share * (c - b) - share * (1 - share) / 2 * bend;
  });
}

/** Stacked fields with `factor` times the points along each axis. */
function refineFields(fields: Float64Array, shape: GridShape, factor: number): Float64Array {
  return shape.reduceRight((refined, points, axis) => {
    const inner = pointCount(shape.slice(axis + 1).map((own) => factor * own));
    return transposeFields(
      refineLines(transposeFields(refined, points, inner), points, factor),
      inner,
      factor * points,
    );
  }, fields);
}

/** Where each point of a grid lies among those of the refined one. */
function listCoarsePlaces(shape: GridShape, factor: number): number[] {
  return shape.reduce(
    (outer: number[], points) =>
      outer.flatMap((start) => Array.from({ length: points }, (_, j) => factor * (start * points + j))),
    [0],
  );
}

/** Starts a solve of conservation laws. Its cells lie at the problem's points, and between them if more are asked for. */
export function startCapturing(
  original: System,
  problem: Problem,
  options: SettledOptions,
  workspace: Workspace,
): NextFrame {
  const { axes, dt, frames, startTime } = problem;
  const { system, start } = makeAutonomous(original, problem);
  const laws = findConservationLaws(system);
  if (!laws) {
    throw new InputError(
      'For these parameters the equation has no form of conservation laws. Use solver "etdrk4".',
    );
  }
  const factor = Math.ceil((options.cells ?? 1) / axes[0].points);
  const grid = axes.map((axis) => ({ ...axis, points: factor * axis.points }));
  if (pointCount(shapeOf(grid)) > MOST_CELLS) {
    throw new InputError(
      `${shapeOf(grid).join(" × ")} cells exceed the limit of ${MOST_CELLS}. Use fewer cells.`,
    );
  }
  const settings = {
    ...laws,
    system,
    grid,
    startTime,
    duration: dt * (frames - 1),
    maxWork: options.maxWork,
    workspace,
  };
  const solution = new ShockCapturing(
    factor > 1 ? refineFields(start, shapeOf(axes), factor) : start,
    settings,
  );
  const places = listCoarsePlaces(shapeOf(axes), factor);
  const size = fieldSize(problem);
  return (frame, values) => {
    if (frame === 0) return;
    solution.advance(dt);
    if (!values) return;
    solution.components.forEach((field, component) =>
      places.forEach((place, i) => values[component * size + i] = field[place])
    );
  };
}
