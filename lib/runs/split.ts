// Dividing a user's own data into training, validation and test data.
import { type Dataset, listParts, type Part, selectParts } from "../datasets/dataset.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

/** The three sets of a run. */
export interface Splits {
  train: Dataset;
  valid: Dataset;
  test: Dataset;
}

/** How many trajectories are held out of some data; or, if it has only one, how many frames. */
export interface HeldOut {
  /** For validation. */
  valid: number;
  /** For the test. */
  test: number;
}

/** What a user says of the split. A set that is given as data of its own takes nothing from the training data. */
export interface SplitRequest {
  validationSamples?: number;
  testSamples?: number;
  validation?: unknown;
  test?: unknown;
}

const USUAL_SHARE = 0.1;
/** A single trajectory is split by time, and a short stretch would say little of a rollout. */
const USUAL_SHARE_OF_FRAMES = 0.2;

function isShare(amount: number): boolean {
  return amount > 0 && amount < 1;
}

/** An amount to hold out as a whole number. A share of the total gives at least one. */
function countHeldOut(name: string, amount: number, total: number, least: number): number {
  if (isShare(amount)) return Math.max(1, Math.round(amount * total));
  return requireInteger(`${name}, unless it is a share between 0 and 1,`, amount, least);
}

/** How much of some data to hold out: what is asked for, or else about a tenth each, or a fifth of a lone run's frames. */
export function planHeldOut(data: Dataset, request: SplitRequest = {}): HeldOut {
  const byTime = data.count === 1;
  const total = byTime ? data.header(0).frames : data.count;
  const usual = byTime
    ? Math.floor(total * USUAL_SHARE_OF_FRAMES)
    : Math.max(1, Math.round(total * USUAL_SHARE));
  function settle(name: "validationSamples" | "testSamples", least: number, unasked: number): number {
    const amount = request[name];
    if (amount === undefined) return unasked;
    if (byTime && amount >= 1) {
      throw new InputError(
        `One trajectory is split by time, so ${name} must be a share of its frames, such as 0.2.`,
      );
    }
    return countHeldOut(name, amount, total, least);
  }
  const test = request.test ? 0 : settle("testSamples", 1, usual);
  // Validation gives way where it would leave nothing to train on, or take one of two.
  const spare = total === 2 ? 0 : Math.max(0, total - test - 1);
  const valid = request.validation ? 0 : settle("validationSamples", 0, Math.min(usual, spare));
  if (valid + test < total) return { valid, test };
  throw new InputError(
    `Holding out ${valid} for validation and ${test} for the test leaves none of the ${total} ` +
      `${byTime ? "frames" : "trajectories"} to train on. Lower validationSamples or testSamples.`,
  );
}

/**
 * Splits in order, by trajectory; or a single trajectory by time. A held-out stretch then begins with `history`
 * earlier frames for the model to read, so that no frame that it must predict was trained on. At most `samples`
 * trajectories train.
 */
export function splitData(
  data: Dataset,
  history: number,
  samples?: number,
  held: HeldOut = planHeldOut(data),
): Splits {
  const parts = data.count > 1
    ? splitByTrajectory(listParts(data), held)
    : splitByTime(data.header(0).frames, history, held);
  return {
    train: selectParts(data, parts.train.slice(0, samples)),
    valid: selectParts(data, parts.valid),
    test: selectParts(data, parts.test),
  };
}

function splitByTrajectory(parts: Part[], { valid, test }: HeldOut): Record<keyof Splits, Part[]> {
  const end = parts.length - valid - test;
  return { train: parts.slice(0, end), valid: parts.slice(end, end + valid), test: parts.slice(end + valid) };
}

function splitByTime(
  frames: number,
  history: number,
  { valid, test }: HeldOut,
): Record<keyof Splits, Part[]> {
  const end = frames - valid - test;
  const heldOut = (first: number, count: number): Part[] =>
    count > 0 ? [{ index: 0, start: first - history, frames: history + count }] : [];
  return {
    train: [{ index: 0, start: 0, frames: end }],
    valid: heldOut(end, valid),
    test: heldOut(end + valid, test),
  };
}
