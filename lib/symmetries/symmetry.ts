import type { FrameRange, Header, Trajectory } from "../grids/trajectory.ts";
import type { Random } from "../numerics/random.ts";

/** What a map does at one time. */
export interface FrameMap {
  /** What is added to each coordinate of space. */
  readonly shift: readonly number[];
  /** The matrix on the components, row by row. */
  readonly matrix: readonly number[];
  /** What is then added to each component. */
  readonly offset: readonly number[];
}

/** A factor exp(i k·x), at the untransformed position, on a complex pair of components. */
export interface Carrier {
  /** The place of the real part among the components. */
  readonly real: number;
  /** The place of the imaginary part. */
  readonly imaginary: number;
  /** k, with one entry an axis. On a grid, each must fit its period a whole number of times. */
  readonly waveVector: readonly number[];
}

/**
 * An element of a symmetry group that keeps uniform grids: t ↦ timeScale·t + timeShift, x ↦ space·x + shift(t),
 * and u ↦ matrix(t)·(u times its carriers) + offset(t). A negative scale is a reflection. It knows no grid; on the
 * frames of one window it becomes a `Move`.
 */
export interface PointMap {
  readonly timeScale: number;
  readonly timeShift: number;
  /** The matrix on the axes, row by row. Each row and each column has one entry other than zero. */
  readonly space: readonly number[];
  /** The factors of a quantised boost. Empty for most maps. */
  readonly carriers: readonly Carrier[];
  /** The names of the components it acts on. With them it also fits data that holds fewer, such as u without u_t. */
  readonly components?: readonly string[];
  /**
   * How many of `components` evolve, if not all do. The rest are an equation's auxiliary unknowns, such as a
   * pressure, and its static fields and parameters, which data may or may not hold.
   */
  readonly evolving?: number;
  /** True if it also fits data with more components or axes, and leaves those as they are. */
  readonly partial?: boolean;
  /** The parts that may depend on the untransformed time. */
  readonly at: (time: number) => FrameMap;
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
  quantum?(header: Header): number;
  /** Why it does not keep this trajectory's grid, if it does not: a quarter turn needs a square. */
  obstacle?(header: Header): string | undefined;
  /** The group element at a parameter. */
  at(epsilon: number): PointMap;
  /** Draws a parameter fit for augmenting this trajectory. */
  sample(random: Random, header: Header): number;
}

/** A rule that makes one solution out of two, such as gα or superposition. */
export interface MixingSymmetry {
  /** Tells it from a point symmetry. */
  readonly kind: "mixing";
  /** What selects it, such as "galpha". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** Why it cannot mix this trajectory, if it cannot. */
  obstacle?(trajectory: Trajectory): string | undefined;
  /**
   * The mixture on the grid and times of `first`, which weight 0 returns; only the frames of `window`, if given.
   * Its values are written to the start of `buffer`, if given, which saves allocating them.
   */
  mix(
    first: Trajectory,
    second: Trajectory,
    weight: number,
    window?: FrameRange,
    buffer?: Float64Array,
  ): Trajectory;
  /** Draws a weight. */
  sample(random: Random): number;
}

/** Anything that turns solutions into solutions. */
export type Symmetry = PointSymmetry | MixingSymmetry;
