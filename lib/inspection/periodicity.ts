import type { Equation } from "../equations/equation.ts";
import { type Axis, AXIS_NAMES, isPeriodic, shapeOf } from "../grids/axis.ts";
import { fieldOf, readLine, type Trajectory } from "../grids/trajectory.ts";
import { joinsUp, measureBends } from "../formats/seam.ts";
import { unfold } from "../grids/unfold.ts";
import { isSolvedAgain, MAX_RESIDUAL, measureResidual } from "./residual.ts";
import { measureResidualAt } from "./solved_residual.ts";
import { chooseExamined, examinedFrames, spread } from "./measures.ts";
import { measureNoise } from "./noise.ts";
import { measureWorstTail, RINGING_TAIL } from "./resolution.ts";
import { suggestedWalls, wallsHint } from "./unfolding.ts";

const MOST_LINES = 16;
/** Frames that do not resolve a shock predict it only this roughly. A jump that is no shock misses by more than 1. */
const SHOCK_RESIDUAL = 0.5;

/** Some of a field's lines along an axis. */
function pickLines(field: Float64Array, shape: readonly number[], axis: number): Float64Array[] {
  return spread(field.length / shape[axis], MOST_LINES).map((line) => readLine(field, shape, axis, line));
}

function joinsAlong(trajectory: Trajectory, frames: readonly number[], axis: number): boolean {
  const shape = shapeOf(trajectory.axes);
  return trajectory.components.every((_, component) => {
    const lines = frames.flatMap((frame) => pickLines(fieldOf(trajectory, frame, component), shape, axis));
    return joinsUp(lines, shape[axis]);
  });
}

function findUnjoinedAxes(
  trajectories: readonly Trajectory[],
  chooseFrames: (one: Trajectory) => number[],
): string[] {
  const examined = chooseExamined(trajectories);
  return AXIS_NAMES.slice(0, examined[0].axes.length).filter((_, axis) => {
    if (examined[0].axes[axis].bounded) return false;
    // A shock may rest on the seam of one trajectory by chance, so most decide.
    const joining = examined.filter((one) => joinsAlong(one, chooseFrames(one), axis));
    return joining.length <= examined.length / 2;
  });
}

/** Whether all that is sharp at the ends is a shock that stands there: the periodic equation predicts it. */
function isShockAtEnds(trajectory: Trajectory, equation: Equation): boolean {
  return trajectory.frames > 2 && measureWorstTail(trajectory, 1) > RINGING_TAIL &&
    measureNoise([trajectory]) === 0 &&
    measureResidual(equation, trajectory) <= MAX_RESIDUAL &&
    (!isSolvedAgain(equation, trajectory) ||
      measureResidualAt(equation, trajectory, trajectory.frames - 2) <= SHOCK_RESIDUAL);
}

/**
 * The axes that are taken for periodic, but whose ends do not join smoothly. Ends that meet in a shock which the
 * equation predicts do join. Frame 0 is left out if others follow it, since a periodic solver may be started from
 * values that are not periodic.
 */
export function findOpenAxes(trajectories: readonly Trajectory[], equation?: Equation): string[] {
  const axes = findUnjoinedAxes(trajectories, (one) => examinedFrames(one, 64, Math.min(1, one.frames - 1)));
  if (axes.length === 0 || !equation) return axes;
  return spread(trajectories.length, 3).every((n) => isShockAtEnds(trajectories[n], equation)) ? [] : axes;
}

/** Whether, in every frame, the ends meet about as sharply as the sharpest place inside, as they may beside a shock. */
export function sharpAtEnds(trajectory: Trajectory): boolean {
  const shape = shapeOf(trajectory.axes);
  const frames = examinedFrames(trajectory, 16, Math.min(1, trajectory.frames - 1));
  const isSharp = (axis: number, component: number) => (frame: number): boolean => {
    const { seam, inside } = measureBends(
      pickLines(fieldOf(trajectory, frame, component), shape, axis),
      shape[axis],
    );
    return seam > inside / 2;
  };
  return shape.some((_, axis) =>
    !trajectory.axes[axis].bounded &&
    trajectory.components.some((_, place) => frames.every(isSharp(axis, place)))
  );
}

/** Whether frame 0 of `starts` is not periodic, though the later frames of `trajectories` are. */
export function startsOpen(starts: readonly Trajectory[], trajectories: readonly Trajectory[]): boolean {
  return findUnjoinedAxes(starts, () => [0]).length > 0 && findOpenAxes(trajectories).length === 0;
}

/** A warning, if the data is not periodic. `use` is what is done to it all the same, such as "solved". */
export function periodicityWarning(
  trajectories: readonly Trajectory[],
  use = "treated",
  equation?: Equation,
): string | undefined {
  const axes = findOpenAxes(chooseExamined(trajectories).map(unfold), equation);
  if (axes.length === 0) return undefined;
  const walls = equation && suggestedWalls(trajectories, axes, equation);
  const hint = walls ? ` ${wallsHint(walls)}` : "";
  return `Warning: the data is not periodic in ${axes.join(" or ")}, but is ${use} as if it were.${hint}`;
}

/** The same values at the same points, with the named axes bounded. */
export function withOpenAxes(trajectory: Trajectory, names: readonly string[]): Trajectory {
  const axes = trajectory.axes.map((axis, i): Axis =>
    names.includes(AXIS_NAMES[i]) && isPeriodic(axis) ? { ...axis, bounded: "cell-centres" } : axis
  );
  return names.length > 0 ? { ...trajectory, axes } : trajectory;
}
