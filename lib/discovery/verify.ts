import { MAX_RESIDUAL, measureResidual } from "../inspection/residual.ts";
import { frameDistance, measureSpreads, spread } from "../inspection/measures.ts";
import { MAX_NOISE, measureNoiseLevels } from "../inspection/noise.ts";
import type { Equation } from "../equations/equation.ts";
import { fieldOf, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { findCoarseAxis } from "./causes.ts";
import type { Data } from "./data.ts";
import { joined } from "./line_statistics.ts";
import type { Verification } from "./result.ts";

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

function moves(tail: Trajectory): boolean {
  const spreads = measureSpreads(tail);
  const steps = spreads.map((spread, i) => measureLeastGap(fieldOf(tail, 0, i)) / spread);
  const change = frameDistance(spreads, frameOf(tail, 0), frameOf(tail, tail.frames - 1));
  return change > Math.max(LEAST_CHANGE, LEAST_STEPS * Math.max(...steps));
}

function isLegible(tail: Trajectory): boolean {
  const spreads = measureSpreads(tail);
  return measureNoiseLevels(tail, Infinity).every((level, i) => level <= MAX_NOISE * spreads[i]);
}

/** The miss over short stretches, or over long ones, in which rounding and the grid's own error count for less. */
function missIn(equation: Equation, tail: Trajectory): number {
  const short = measureResidual(equation, tail, 2);
  const span = (tail.frames - 1) >> 1;
  if (short <= MAX_RESIDUAL || short === Infinity || span < 2) return short;
  const values = joined([0, span, 2 * span].map((frame) => frameOf(tail, frame)));
  return Math.min(short, measureResidual(equation, { ...tail, values, frames: 3, dt: span * tail.dt }, 2));
}

function weakOnly(reason: string): Verification {
  return { method: "weak", text: `on held-out windows only, since ${reason}` };
}

/** Solves an equation again on the frames that were held out, where that can be done. */
export function verify(equation: Equation, data: Data): Verification {
  const { heldOut, periodic } = data;
  if (!periodic) return weakOnly("the data is not periodic");
  if (heldOut.length === 0) return weakOnly("there are too few frames to spare any");
  const tails = spread(heldOut.length, MOST_TAILS).map((index) => heldOut[index]).filter(isLegible);
  if (tails.length === 0) return weakOnly("the last frames are too noisy to start a solve from");
  const miss = median(tails.map((tail) => missIn(equation, tail)));
  if (!Number.isFinite(miss)) return weakOnly("the solver cannot follow it from the held-out frames");
  if (miss > MOST_MISS && !tails.some(moves)) return weakOnly("the last frames hardly change");
  if (miss > MOST_MISS && findCoarseAxis(data)) {
    return weakOnly("the grid is too coarse to start a solve from");
  }
  const size = miss === 0 ? "no more than the noise" : `${miss.toPrecision(2)} of their change`;
  return { method: "solve", miss, text: `solved again on held-out frames, it misses by ${size}` };
}
