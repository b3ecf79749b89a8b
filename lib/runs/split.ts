import { type Dataset, listParts, type Part, selectParts } from "../datasets/dataset.ts";

/** The three sets of a run. */
export interface Splits {
  train: Dataset;
  valid: Dataset;
  test: Dataset;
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
 * earlier frames for the model to read, so that no frame that it must predict was trained on. At most `samples`
 * trajectories train.
 */
export function splitData(data: Dataset, history: number, samples?: number): Splits {
  const parts = data.count > 1
    ? splitByTrajectory(listParts(data))
    : splitByTime(data.header(0).frames, history);
  return {
    train: selectParts(data, parts.train.slice(0, samples)),
    valid: selectParts(data, parts.valid),
    test: selectParts(data, parts.test),
  };
}

function splitByTrajectory(parts: Part[]): Record<keyof Splits, Part[]> {
  const { train, test } = splitCounts(parts.length);
  return { train: parts.slice(0, train), valid: parts.slice(train, -test), test: parts.slice(-test) };
}

function splitByTime(frames: number, history: number): Record<keyof Splits, Part[]> {
  const held = heldOutFrames(frames);
  const end = frames - 2 * held;
  const heldOut = (first: number): Part[] => [{ index: 0, start: first - history, frames: history + held }];
  return { train: [{ index: 0, start: 0, frames: end }], valid: heldOut(end), test: heldOut(end + held) };
}
