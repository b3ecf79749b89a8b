// Test functions are products of one bump (1 − s²)^p an axis, as in Messenger and Bortz's WSINDy, on lattices
// of three sizes. Every length here is counted in points, so no unit enters.
import { pointCount } from "../numerics/grid_fft.ts";
import { addScaled } from "../numerics/matrix.ts";
import { fallingFactorial, type Stencil } from "../numerics/stencils.ts";
import type { Sample } from "./survey.ts";

/** The bumps along one axis. */
export interface Bumps {
  readonly count: number;
  /** Stencils that give the bumps' averages of a derivative of the data, without differentiating the data. */
  stencils(order: number): Stencil[];
  /** Where each bump lies along the axis, from 0 to 1. */
  readonly places: readonly number[];
  /** The middle of each bump, as a share of the axis. One that wraps round the end may lie past 1. */
  readonly centres: readonly number[];
}

/**
 * For each size: a bump's standard deviation in radians of the data's typical wave, the share of an axis that
 * its radius may take, and a factor on the least radius.
 */
const SIZES = [
  { radians: 0.35, share: 1 / 8, least: 1 },
  { radians: 0.7, share: 1 / 4, least: 1.4 },
  { radians: 1.4, share: 1 / 2.5, least: 2 },
] as const;
export const SIZE_COUNT = SIZES.length;
export const FOLDS = 5;

/** Space takes higher derivatives than time, so it needs smoother bumps over more points. */
const TIME = { power: 6, leastRadius: 6 };
const SPACE = { power: 10, leastRadius: 10 };
const SHORTEST = 4;
export const FRAMES_OF_SHORTEST_WINDOW = 2 * SHORTEST - 1;

/** A derivative of (1 − s)^p·(1 + s)^p, by Leibniz's rule, which unlike the expanded polynomial does not cancel. */
function bumpDerivative(s: number, power: number, order: number): number {
  let sum = 0;
  for (let k = 0; k <= order; k++) {
    const binomial = fallingFactorial(order, k) / fallingFactorial(k, k);
    const falling = (-1) ** k * fallingFactorial(power, k) * (1 - s) ** (power - k);
    sum += binomial * falling * fallingFactorial(power, order - k) * (1 + s) ** (power - order + k);
  }
  return sum;
}

function bumpWeights(radius: number, power: number, order: number, step: number): Float64Array {
  const sampled = (order: number): Float64Array =>
    new Float64Array(2 * radius - 1).map((_, j) => bumpDerivative((j + 1) / radius - 1, power, order));
  const sum = (weights: Float64Array): number => weights.reduce((a, b) => a + b);
  const bump = sampled(0);
  const weights = sampled(order);
  // A derivative must give exactly nothing for a constant, however large the data's offset.
  if (order > 0) addScaled(weights, bump, -sum(weights) / sum(bump));
  // And exactly 1 for the power whose derivative that is, which removes the leading error of quadrature.
  const moment = sum(weights.map((weight, j) => weight * ((j + 1 - radius) * step) ** order));
  const factor = fallingFactorial(order, order) / moment;
  return weights.map((weight) => weight * factor);
}

function chooseRadius(sample: Sample, axis: number, size: number): number {
  const { power, leastRadius } = axis === 0 ? TIME : SPACE;
  const { radians, share, least } = SIZES[size];
  const points = sample.shape[axis];
  const wanted = radians / sample.waveNumbers[axis] * Math.sqrt(2 * power + 3);
  const radius = Math.round(Math.max(least * leastRadius, Math.min(wanted, share * points)));
  // Windows that all lay at one time, or in one place, would fit almost anything.
  return sample.periodic[axis] ? radius : Math.min(radius, Math.max(SHORTEST, Math.floor(points / 2.5)));
}

/** Whether a sample has too few frames for a bump of the least radius at which its averages are accurate. */
export function hasShortWindows(sample: Sample): boolean {
  return chooseRadius(sample, 0, 0) < TIME.leastRadius;
}

function bumpsAlong(sample: Sample, axis: number, radius: number, stride: number): Bumps {
  const points = sample.shape[axis];
  const periodic = sample.periodic[axis];
  const room = periodic ? points : points - (2 * radius - 1);
  const gaps = Math.min(room, Math.ceil(room / stride));
  const count = periodic ? gaps : gaps + 1;
  const starts = Array.from({ length: count }, (_, i) => gaps && Math.round(i * room / gaps));
  // A high power would leave a short bump only its few middle points.
  const power = Math.min((axis === 0 ? TIME : SPACE).power, radius + 2);
  const known = new Map<number, Stencil[]>();
  return {
    count,
    places: starts.map((_, i) => (i + 0.5) / count),
    centres: starts.map((start) => (start + radius - 1) / points),
    stencils(order) {
      if (!known.has(order)) {
        const weights = bumpWeights(radius, power, order, sample.steps[axis]);
        known.set(order, starts.map((start) => ({ start, weights })));
      }
      return known.get(order)!;
    },
  };
}

/** The bumps along each axis for windows of one size, spread so that there are at most `most` windows. */
export function placeWindows(sample: Sample, size: number, most: number): Bumps[] {
  const radii = sample.shape.map((_, axis) => chooseRadius(sample, axis, size));
  for (let spacing = 1 / 3;; spacing *= 1.1) {
    const lattice = radii.map((radius, axis) => bumpsAlong(sample, axis, radius, spacing * radius));
    if (pointCount(lattice.map(({ count }) => count)) <= most) return lattice;
  }
}

/** The middle of each window, as a share of each axis. */
export function locateWindows(lattice: readonly Bumps[]): number[][] {
  return lattice.reduce(
    (points: number[][], { centres }) =>
      points.flatMap((point) => centres.map((centre) => [...point, centre])),
    [[]],
  );
}

/** The fold of each window. Folds are patches of space and time, since neighbouring windows share their data. */
export function assignFolds(lattice: readonly Bumps[], first: number): number[] {
  const patches = lattice.reduce(
    (sums, { places }, axis) =>
      sums.flatMap((sum) => places.map((place) => sum + (axis === 0 ? 2 : 1) * Math.floor(FOLDS * place))),
    [first],
  );
  return patches.map((patch) => patch % FOLDS);
}
