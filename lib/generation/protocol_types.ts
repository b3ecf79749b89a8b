/** How one component of an initial condition differs from the series that it is drawn from. */
export interface ComponentStart {
  /** Its mean, in place of the series' offset. */
  readonly offset?: number;
  /** A factor on its sines. Default 1; at 0 it starts constant. */
  readonly scale?: number;
}

/**
 * Random initial conditions: offset + Σ A sin(2π ℓ x / length + phase), with A, ℓ and the phase uniform. In more
 * dimensions ℓ is the rounded size of a wave vector in any direction. Each component is a draw of its own.
 */
export interface SineSeries {
  /** The number of sines. */
  readonly terms: number;
  /** The whole numbers ℓ to draw from. */
  readonly waveNumbers: readonly number[];
  /** A is drawn from −amplitude to amplitude. */
  readonly amplitude: number;
  /** The mean of u. */
  readonly offset: number;
  /** If given, a sum of sines that exceeds this size anywhere is scaled down to it. */
  readonly limit?: number;
  /** If given, the sum is scaled to this range from lowest to highest and taken as Cole-Hopf's log φ. */
  readonly logHeatRange?: number;
  /**
   * If given, every wave takes part, with a size of exp(−ℓ² / (2 width²)), and `amplitude` is the standard
   * deviation of their sum. `terms` and `waveNumbers` then have no effect.
   */
  readonly width?: number;
  /**
   * If given, the start is a Gaussian random field. Every wave up to the number `highest` has a normally distributed
   * coefficient, whose deviation goes as (ℓ² + corner²)^(−exponent / 2), and `amplitude` is the root mean square
   * over all draws. `terms` and `waveNumbers` then have no effect.
   */
  readonly powerLaw?: { readonly exponent: number; readonly corner: number; readonly highest: number };
  /**
   * If given, all components share one draw, and are their offset but for smooth patches of height `amplitude`.
   * These lie where the draw is this many standard deviations above its mean.
   */
  readonly patches?: number;
  /** By name, the components that differ from the rest. */
  readonly components?: Readonly<Record<string, ComponentStart>>;
  /** The order in which the components are drawn, if it is not the equation's own. */
  readonly order?: readonly string[];
}

/** How an equation's trajectories are drawn. Plain JSON data. */
export interface Protocol {
  /** Grid points in x. */
  readonly points: number;
  /** The number of frames kept: the last of `solvedFrames`. */
  readonly frames: number;
  /** The number of frames from time 0 to `duration`, both ends included. */
  readonly solvedFrames: number;
  /** The period in x, before jitter. */
  readonly length: number;
  /** The points and the period in y, which has the same jitter as x. Absent on a line. */
  readonly y?: { readonly points: number; readonly length: number };
  /** Likewise in z, in three dimensions. */
  readonly z?: { readonly points: number; readonly length: number };
  /** Each trajectory's length is multiplied by a draw from 1 − lengthJitter to 1 + lengthJitter. */
  readonly lengthJitter: number;
  /** The time solved to, before jitter. */
  readonly duration: number;
  /** As `lengthJitter`, for the duration. */
  readonly durationJitter: number;
  /** The initial conditions. */
  readonly initial: SineSeries;
  /** The solver's tolerance. */
  readonly tolerance: number;
}

/** Changes to a protocol. */
export interface ProtocolChanges extends Partial<Omit<Protocol, "initial" | "y" | "z">> {
  /** The name of the protocol to start from. Default "default". */
  readonly base?: string;
  /** Changes to the second axis. What is left out stays in proportion to x. */
  readonly y?: { readonly points?: number; readonly length?: number };
  /** Likewise to the third. */
  readonly z?: { readonly points?: number; readonly length?: number };
  /** Changes to its initial conditions. A complete series replaces them. */
  readonly initial?: Partial<SineSeries>;
}

/** A protocol by name, or as changes to a named one. */
export type ProtocolChoice = string | ProtocolChanges;
