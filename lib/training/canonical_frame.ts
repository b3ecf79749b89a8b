// The frame that an equivariant network works in, as plain data. Components count in units of their spreads.

/** A scaling that brings one of the conditions (a period or dt), or else the amplitude, to its reference. */
export interface FrameScaling {
  /** The place of that condition; absent for the amplitude. */
  condition?: number;
  /** Its reference value. */
  reference: number;
  /** While it grows by a factor f, each condition grows by f to this power. */
  conditionPowers: number[];
  /** And each component by f to this power. */
  componentPowers: number[];
}

/** A rotation among the components, which turns the pair `real` and `imaginary` at unit speed. */
export interface FrameRotation {
  /** The place of the pair's real part. */
  real: number;
  /** The place of its imaginary part. */
  imaginary: number;
  /** Its generator, row by row. */
  generator: number[];
}

/** An element of the discrete group, on the network's grid. */
export interface GridElement {
  /** For each axis: the axis that it comes from, the sign on that, and the cells that it is then shifted by. */
  axes: { source: number; sign: number; cells: number }[];
  /** The matrix on the components, row by row. */
  matrix: number[];
  /** What is then added to each. */
  offset: number[];
}

/** How an equivariant network moves its input before it runs, and its result back. */
export interface CanonicalFrame {
  /** The names of the symmetries that it keeps exactly. */
  symmetries: string[];
  /** The values that scalings leave as they are. */
  rest: number[];
  /** [component][component]: what the mean of each component takes off each one. */
  levels: number[][];
  /** [component][axis]: the velocity that goes with the mean of each component. */
  velocities: number[][];
  /** The velocity of the frame in which scalings move nothing. */
  drift: number[];
  /** What is added in the end, to bring the values back to the data's mean. */
  center: number[];
  /** In the order in which they are applied. */
  scalings: FrameScaling[];
  /** They commute with each other. */
  rotations: FrameRotation[];
  /** The axes along which the equation may be shifted. */
  freeAxes: number[];
  /** The elements that keep time's direction. Predictions are averaged over them. */
  group: GridElement[];
}

/** The conditions of a grid, as the network sees them. */
export function canonicalConditions({ scalings }: CanonicalFrame, conditions: readonly number[]): number[] {
  return scalings.reduce((seen, { condition, reference, conditionPowers }) => {
    if (condition === undefined) return seen;
    return seen.map((value, i) => value * (reference / seen[condition]) ** conditionPowers[i]);
  }, [...conditions]);
}
