// Frames that do not follow from the one before: an array that was never filled, or two runs joined together.
import { inMemory } from "../datasets/dataset.ts";
import { type Sample, takeSample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { standardDeviation } from "../numerics/statistics.ts";
import { isSolvedAgain, MAX_WORST_RESIDUAL } from "./residual.ts";
import { measureResidualAt } from "./solved_residual.ts";
import { frameDistance, measureSpreads } from "./measures.ts";

/** A break between two frames. */
export interface Jump {
  /** The last frame before it. */
  frame: number;
  /** The numbers, from 0, of the trajectories that have it. */
  trajectories: number[];
}

/** How many times larger than those around it a step must be. An equation can clear a step, so it may be stricter. */
const SUDDEN = { alone: 10, withEquation: 3 };
/** A step under this share of the spread is no jump, however quiet the frames around it. */
const LEAST_JUMP = 0.05;
/** An equation is asked about this many steps. Its answer stands for the rest at the same frame. */
const MOST_SOLVES = 16;

/** The frames after which a trajectory changes far more than it does nearby. */
function suddenSteps(trajectory: Trajectory, factor: number): number[] {
  const units = measureSpreads(trajectory);
  const steps = Array.from(
    { length: trajectory.frames - 1 },
    (_, frame) => frameDistance(units, frameOf(trajectory, frame), frameOf(trajectory, frame + 1)),
  );
  const isBlank = (frame: number): boolean => standardDeviation(frameOf(trajectory, frame)) === 0;
  return [...steps.keys()].filter((frame) => {
    if (steps[frame] < LEAST_JUMP || steps.length < 2) return false;
    if (frame === 0 && isBlank(0) && !isBlank(1) && factor === SUDDEN.withEquation) return true;
    // One bad frame makes two large steps, so the larger neighbour is left out.
    const beside = steps[frame + 1] === undefined ? steps[frame - 1] : steps[frame - 1] ?? steps[frame + 2];
    const nearest = Math.min(beside ?? Infinity, steps[frame + 1] ?? Infinity);
    return steps[frame] > factor * Math.max(nearest, steps[frame - 2] ?? 0, steps[frame + 2] ?? 0);
  });
}

/** The first jump of each trajectory that has one, by frame. A sudden step that the equation predicts is none. */
export function findJumps({ trajectories, parts }: Sample, source?: Equation): Jump[] {
  const equation = source && isSolvedAgain(source, trajectories[0]) ? source : undefined;
  const answers = new Map<number, boolean>();
  let solves = 0;
  function isJump(trajectory: Trajectory, frame: number): boolean {
    if (!equation) return true;
    if (solves < MOST_SOLVES || (!answers.has(frame) && solves < 4 * MOST_SOLVES)) {
      answers.set(frame, measureResidualAt(equation, trajectory, frame) > MAX_WORST_RESIDUAL);
      solves++;
    }
    return answers.get(frame) ?? false;
  }

  const jumps = new Map<number, Jump>();
  trajectories.forEach((trajectory, place) => {
    const sudden = suddenSteps(trajectory, equation ? SUDDEN.withEquation : SUDDEN.alone);
    const first = sudden.find((frame) => isJump(trajectory, frame));
    if (first === undefined) return;
    const { index, start } = parts[place];
    const frame = start + first;
    if (!jumps.has(frame)) jumps.set(frame, { frame, trajectories: [] });
    jumps.get(frame)!.trajectories.push(index);
  });
  return [...jumps.values()].sort((a, b) => a.frame - b.frame);
}

/** Such as "trajectory 2", "trajectories 0, 3" or "all 16 trajectories". */
export function nameTrajectories(places: readonly number[], total: number): string {
  if (places.length === 1) return `trajectory ${places[0]}`;
  if (places.length === total) return `all ${total} trajectories`;
  const more = places.length > 10 ? ` and ${places.length - 10} more` : "";
  return `trajectories ${places.slice(0, 10).join(", ")}${more}`;
}

/** Such as "after frame 0 in trajectory 2". */
export function describeJumps(jumps: readonly Jump[], total: number): string {
  const first = jumps.slice(0, 3).map(({ frame, trajectories }) =>
    `after frame ${frame} in ${nameTrajectories(trajectories, total)}`
  );
  return first.join("; ") + (jumps.length > 3 ? `; and after ${jumps.length - 3} other frames` : "");
}

/** A warning, if frame 0 does not lead to frame 1, so that it is no place to start a solve from. */
export function firstFrameWarning(
  trajectories: readonly Trajectory[],
  equation?: Equation,
): string | undefined {
  const jumps = findJumps(takeSample(inMemory(trajectories)), equation).filter(({ frame }) => frame === 0);
  if (jumps.length === 0) return undefined;
  return `Warning: the data jumps ${describeJumps(jumps, trajectories.length)}, ` +
    "so frame 0 may not be its initial condition.";
}
