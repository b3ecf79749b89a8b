import { type Trajectory, windowOf } from "../grids/trajectory.ts";

/** The three sets of a run. */
export interface Splits {
  train: readonly Trajectory[];
  valid: readonly Trajectory[];
  test: readonly Trajectory[];
}

/** How many of a user's trajectories go to each set: about 8 to 1 to 1. A single one is in all three. */
export function splitCounts(trajectories: number): Record<keyof Splits, number> {
  if (trajectories === 1) return { train: 1, valid: 1, test: 1 };
  const test = Math.max(1, Math.round(trajectories / 10)), valid = trajectories === 2 ? 0 : test;
  return { train: trajectories - valid - test, valid, test };
}

/** How many frames of a single trajectory are held out for validation, and how many again for the test. */
export function heldOutFrames(frames: number): number {
  return Math.floor(frames / 5);
}

/**
 * Splits in order, by trajectory; or a single trajectory by time. A held-out stretch then begins with `history`
 * earlier frames for the model to read, so that no frame that it must predict was trained on.
 */
export function splitData(data: readonly Trajectory[], history: number): Splits {
  if (data.length > 1) {
    const { train, test } = splitCounts(data.length);
    return { train: data.slice(0, train), valid: data.slice(train, -test), test: data.slice(-test) };
  }
  const [whole] = data, held = heldOutFrames(whole.frames), end = whole.frames - 2 * held;
  return {
    train: [windowOf(whole, 0, end)],
    valid: [windowOf(whole, end - history, history + held)],
    test: [windowOf(whole, end + held - history, history + held)],
  };
}
