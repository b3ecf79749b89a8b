// Which frames of several trajectories are shown together.
import { type Trajectory, windowOf } from "../grids/trajectory.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { FrameChoice } from "./figure_options.ts";

function frameTime({ startTime, dt }: Trajectory, frame: number): number {
  return startTime + frame * dt;
}

/** A frame's time, to as many decimals as tell it from its neighbours. */
export function formatTime({ startTime, dt }: Trajectory): string {
  const unit = 10 ** (Math.floor(Math.log10(dt)) - 1);
  return String(Number((Math.round(startTime / unit) * unit).toPrecision(12))).replace(/^-/, "−");
}

function formatTimeSpan(trajectory: Trajectory): string {
  const last = windowOf(trajectory, trajectory.frames - 1, 1);
  return `${formatTime(trajectory)} to ${formatTime(last)}`;
}

/** The frame nearest to a time, unless that lies outside the trajectory. */
function frameAt(trajectory: Trajectory, time: number): number | undefined {
  const frame = Math.round((time - trajectory.startTime) / trajectory.dt);
  return frame >= 0 && frame < trajectory.frames ? frame : undefined;
}

function atTime(trajectories: readonly Trajectory[], time: number): Trajectory[] {
  return trajectories.map((trajectory, index) => {
    const frame = frameAt(trajectory, time);
    if (frame !== undefined) return windowOf(trajectory, frame, 1);
    throw new InputError(
      `Trajectory ${index + 1} has no time ${time}: it runs from ${formatTimeSpan(trajectory)}.`,
    );
  });
}

function atFrame(trajectories: readonly Trajectory[], frame: number): Trajectory[] {
  const count = Math.min(...trajectories.map(({ frames }) => frames));
  requireInteger("Each of frames", frame, 0, count - 1);
  return trajectories.map((trajectory) => windowOf(trajectory, frame, 1));
}

/** The times of the coarsest trajectory that all the others cover. */
function commonTimes(trajectories: readonly Trajectory[]): number[] {
  const coarsest = trajectories.reduce((best, other) => other.dt > best.dt ? other : best);
  const times = Array.from({ length: coarsest.frames }, (_, frame) => frameTime(coarsest, frame))
    .filter((time) => trajectories.every((trajectory) => frameAt(trajectory, time) !== undefined));
  if (times.length) return times;
  throw new InputError(
    `The trajectories have no time in common: they run from ${
      trajectories.map(formatTimeSpan).join(", and ")
    }. ` +
      "Give frames, to pair them by their numbers.",
  );
}

/** How a figure picks its frames. */
export interface Picking {
  /** The most that a user may ask for. */
  most: number;
  /** The default choice among `count` frames. */
  pick(count: number): number[];
}

/** For each moment to show, one frame of each trajectory. */
export function selectMoments(
  trajectories: readonly Trajectory[],
  { times, frames }: FrameChoice,
  { most, pick }: Picking,
): Trajectory[][] {
  if (times !== undefined && frames !== undefined) throw new InputError("Give times or frames, not both.");
  for (const [name, list] of Object.entries({ times, frames })) {
    if (list === undefined) continue;
    if (!Array.isArray(list)) throw new InputError(`${name} must be an array, such as [0, 2].`);
    requireInteger(`The number of ${name}`, list.length, 1, most);
  }
  if (times) return times.map((time) => atTime(trajectories, time));
  if (frames) return frames.map((frame) => atFrame(trajectories, frame));
  const count = trajectories[0].frames;
  // A symmetry relabels the times, and its image still belongs beside the original.
  if (trajectories.every((trajectory) => trajectory.frames === count)) {
    return pick(count).map((frame) => atFrame(trajectories, frame));
  }
  const common = commonTimes(trajectories);
  return pick(common.length).map((index) => atTime(trajectories, common[index]));
}
