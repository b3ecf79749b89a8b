// The last test of an equation, on the final frames of the data (its "tails"), which no fit has seen.
import { MAX_RESIDUAL, measureResidual } from "../inspection/residual.ts";
import { frameDistance, measureSpreads, spread } from "../inspection/measures.ts";
import { MAX_NOISE, measureNoiseLevels, NOISE_ALLOWANCE } from "../inspection/noise.ts";
import { scaled, type Sum } from "../equations/terms.ts";
import type { Equation } from "../equations/equation.ts";
import { fieldOf, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { mean, median } from "../numerics/statistics.ts";
import { findCoarseAxis } from "./causes.ts";
import type { Data } from "./data.ts";
import { type Estimate, estimate } from "./estimate.ts";
import type { JointFit } from "./ties.ts";
import { WeakForm } from "./weak_form.ts";
import type { Verification } from "./result.ts";
import { concatenate } from "../numerics/vectors.ts";

/** The share of the data's change that a solve may miss by, beyond the noise. */
export const MOST_MISS = 0.2;
const MOST_TAILS = 3;
/** Near a steady state large terms cancel, and the error of the data's own grid outweighs what is left. */
const LEAST_CHANGE = 0.01;
/** Values that were rounded, as in text or by a sensor, must change by this many of their steps. */
const LEAST_STEPS = 8;

/** The least gap between different values. */
function measureLeastGap(field: Float64Array): number {
  const sorted = field.toSorted();
  const gaps = sorted.subarray(1).map((value, i) => value - sorted[i]).filter((gap) => gap > 0);
  return gaps.reduce((a, b) => Math.min(a, b), gaps[0] ?? 0);
}

function changesEnough(tail: Trajectory): boolean {
  const spreads = measureSpreads(tail);
  const steps = spreads.map((spread, i) => measureLeastGap(fieldOf(tail, 0, i)) / spread);
  const change = frameDistance(spreads, frameOf(tail, 0), frameOf(tail, tail.frames - 1));
  return change > Math.max(LEAST_CHANGE, LEAST_STEPS * Math.max(...steps));
}

function hasTolerableNoise(tail: Trajectory): boolean {
  const spreads = measureSpreads(tail);
  return measureNoiseLevels(tail, Infinity).every((level, i) => level <= MAX_NOISE * spreads[i]);
}

/** The miss over short stretches, or over long ones, in which rounding and the grid's own error count for less. */
function measureSolvedMiss(equation: Equation, tail: Trajectory): number {
  const short = measureResidual(equation, tail, 2);
  const span = (tail.frames - 1) >> 1;
  if (short <= MAX_RESIDUAL || short === Infinity || span < 2) return short;
  const values = concatenate([0, span, 2 * span].map((frame) => frameOf(tail, frame)));
  return Math.min(short, measureResidual(equation, { ...tail, values, frames: 3, dt: span * tail.dt }, 2));
}

function describeMiss(miss: number, of: string): string {
  return miss === 0 ? "no more than the noise" : `${miss.toPrecision(2)} of ${of}`;
}

/** Solves an equation again on the frames that were held out, or says why that cannot be done. */
function solveAgain(equation: Equation, data: Data): Verification | string {
  const { heldOut } = data;
  if (heldOut.length === 0) return "the data is not periodic";
  const tails = spread(heldOut.length, MOST_TAILS).map((index) => heldOut[index]).filter(hasTolerableNoise);
  if (tails.length === 0) return "the last frames are too noisy to start a solve from";
  const miss = median(tails.map((tail) => measureSolvedMiss(equation, tail)));
  if (!Number.isFinite(miss)) return "the solver cannot follow it from them";
  if (miss > MOST_MISS && !tails.some(changesEnough)) return "the last frames hardly change";
  if (miss > MOST_MISS && findCoarseAxis(data)) return "the grid is too coarse to start a solve from";
  const text = `solved again on held-out frames, it misses by ${describeMiss(miss, "their change")}`;
  return { method: "solve", miss, text };
}

/** What a fit leaves of its worst law on the last frames beyond the noise, as a share of that law's largest term. */
function measureWeakMiss({ groups, estimate: { coefficients } }: JointFit, { heldOutSamples }: Data): number {
  const weak = new WeakForm(spread(heldOutSamples.length, MOST_TAILS).map((index) => heldOutSamples[index]));
  const members = groups.flatMap((group, i) =>
    group.map((one) => ({ ...one, factor: -one.sign * coefficients[i] }))
  );
  const misses = [...Map.groupBy(members, ({ law }) => law)].map(([{ target, weights }, own]) => {
    const measure = (sums: readonly Sum[]): Estimate =>
      estimate(weak, { target: sums, terms: [], weights: target.map(() => weights) })!;
    const parts = [target, ...own.map(({ term, factor }) => term.sums.map((sum) => scaled(sum, factor)))];
    const left = measure(target.map((_, row) => parts.flatMap((sums) => sums[row])));
    // With its noise, so that terms which have died away do not make a small error look large.
    const largest = Math.max(...parts.map((sums) => measure(sums).error));
    // So few frames hold few windows, whose noise scatters widely. It gets the allowance that a solve gets.
    const allowed = left.noiseErrors.length && NOISE_ALLOWANCE ** 2 * mean(left.noiseErrors);
    const unexplained = Math.min(left.unexplained, Math.max(0, left.error - allowed));
    return unexplained && Math.sqrt(unexplained / largest);
  });
  return Math.max(...misses);
}

/** Whether the data has all but stopped changing by its last frames, which then say nothing of its law. */
function hasSettled({ weak, heldOutSamples }: Data): boolean {
  return heldOutSamples.every(({ fields, shape }) =>
    fields.every((values, field) => {
      const size = values.length / shape[0];
      const change = values.subarray(-size).map((value, i) => Math.abs(value - values[i]));
      return mean(change) <= LEAST_CHANGE * weak.samples[0].spreads[field];
    })
  );
}

/** Tests an equation on the frames that were held out: by solving it, or else in its weak form. */
export function verify(equation: Equation, fit: JointFit, data: Data): Verification {
  const onWindows = (reason: string): Verification => ({
    method: "weak",
    text: `on held-out windows only, since ${reason}`,
  });
  if (data.heldOutSamples.length === 0) return onWindows("there are too few frames to spare any");
  const solved = solveAgain(equation, data);
  if (typeof solved !== "string") return solved;
  const miss = measureWeakMiss(fit, data);
  if (miss > MOST_MISS && hasSettled(data)) return onWindows("the last frames hardly change");
  const size = describeMiss(miss, "its largest term");
  return {
    method: "weak",
    miss,
    text: `in its weak form on held-out frames, since ${solved}: it misses by ${size}`,
  };
}
