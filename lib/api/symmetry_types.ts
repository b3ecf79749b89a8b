// Maps and symmetries as they were released: a map spells out x and one component, and the rest under `field`.
import type { Random } from "../numerics/random.ts";
import type { Carrier, FrameMap } from "../symmetries/symmetry.ts";
import type { Trajectory } from "./trajectory.ts";

export type { Carrier, FrameMap };

/**
 * A map's action on any number of axes and components: x ↦ space·x + shift(t), and
 * u ↦ matrix(t)·(u times its carriers) + offset(t).
 */
export interface FieldMap {
  /** The matrix on (x) or (x, y), row by row. Each row and each column has one entry other than zero. */
  readonly space: readonly number[];
  /** The factors of a quantised boost. Empty for most maps. */
  readonly carriers: readonly Carrier[];
  /** The names of the components it acts on. With them it also fits data that holds fewer, such as u without u_t. */
  readonly components?: readonly string[];
  /** True if it also fits data with more components, or with y, and leaves those as they are. */
  readonly partial?: boolean;
  /** The parts that may depend on the untransformed time. */
  at(time: number): FrameMap;
}

/**
 * A point transformation that keeps a periodic, uniform grid:
 * (x, t, u) ↦ (spaceScale·x + shift(t), timeScale·t + timeShift, gain(t)·u + offset(t)).
 * A negative scale is a reflection. Without `field`, it leaves y alone and treats all components alike.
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
  /** The whole action on space and components. Where it is given, the members above show only x and the first component. */
  readonly field?: FieldMap;
}

/** A one-parameter group, or a discrete symmetry whose parameter is 0 (identity) or 1. */
export interface PointSymmetry {
  /** Whether the parameter is any real number, or 0 or 1. A shift by a forcing's period takes any whole number. */
  readonly kind: "continuous" | "discrete";
  /** What selects it, such as "g3". */
  readonly name: string;
  /** What it does in words, such as "Galilean boost". */
  readonly label: string;
  /** True for the time shift, which lets training windows start at any frame. */
  readonly shiftsTime?: boolean;
  /**
   * Parameters are drawn from plus or minus this, in the equation's own units. Absent where a draw covers the
   * whole group, as for shifts and phases.
   */
  readonly range?: number;
  /** For a quantised boost: parameters on this trajectory's grid are whole multiples of this. */
  quantum?(trajectory: Trajectory): number;
  /** Why it does not keep this trajectory's grid, if it does not: a quarter turn needs a square. */
  obstacle?(trajectory: Trajectory): string | undefined;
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

/** "full", "paper", "none", names with commas between them such as "g1,g3", or a list of names and symmetries. */
export type SymmetrySelection = string | readonly (string | Symmetry)[];
