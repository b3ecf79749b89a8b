import type { Trajectory } from "../equations/trajectory.ts";
import type { Random } from "../numerics/random.ts";

/**
 * A point transformation that keeps a periodic, uniform grid:
 * (x, t, u) ↦ (spaceScale·x + shift(t), timeScale·t + timeShift, gain(t)·u + offset(t)).
 * A negative scale is a reflection.
 */
export interface PointMap {
  /** The factor on x. */
  readonly spaceScale: number;
  /** The factor on t. */
  readonly timeScale: number;
  /** What is added to t. */
  readonly timeShift: number;
  /** What is added to x, at the untransformed time. */
  shift(time: number): number;
  /** The factor on u, at the untransformed time. */
  gain(time: number): number;
  /** What is added to u, at the untransformed time. */
  offset(time: number): number;
}

/** A one-parameter group, or a discrete symmetry whose parameter is 0 (identity) or 1. */
export interface PointSymmetry {
  /** Whether the parameter is any real number, or 0 or 1. */
  readonly kind: "continuous" | "discrete";
  /** What selects it, such as "g3". */
  readonly name: string;
  /** What it does in words, such as "Galilean boost". */
  readonly label: string;
  /** True for the time shift, which lets training windows start at any frame. */
  readonly shiftsTime?: boolean;
  /** The group element at a parameter. */
  at(epsilon: number): PointMap;
  /** Draws a parameter fit for augmenting this trajectory. */
  sample(random: Random, trajectory: Trajectory): number;
}

/** A rule that makes one solution out of two, such as gα or superposition. */
export interface MixingSymmetry {
  /** Tells it from a point symmetry. */
  readonly kind: "mixing";
  /** What selects it, such as "galpha". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /**
   * The mixture on the grid and times of `first`, which weight 0 returns; only the frames of `window`, if given.
   * Its values are written to the start of `buffer`, if given, which saves allocating them.
   */
  mix(
    first: Trajectory,
    second: Trajectory,
    weight: number,
    window?: { start: number; frames: number },
    buffer?: Float64Array,
  ): Trajectory;
  /** Draws a weight. */
  sample(random: Random): number;
}

/** Anything that turns solutions into solutions. */
export type Symmetry = PointSymmetry | MixingSymmetry;
