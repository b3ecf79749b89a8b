/**
 * Lie point symmetry data augmentation for neural PDE solvers.
 * @module
 */

export { DivergenceError, InputError } from "./support/errors.ts";
export type { Progress, WorkOptions } from "./support/progress.ts";
export type { Equation, Term } from "./equations/equation.ts";
export { frameOf, type Trajectory, windowOf } from "./equations/trajectory.ts";
export { progressBar } from "./display/progress_bar.ts";

export { parseEquation } from "./equations/parse.ts";
export type { MixingSymmetry, PointMap, PointSymmetry, Symmetry } from "./symmetries/symmetry.ts";
export { compose, identityMap, invert } from "./symmetries/point_map.ts";
export { transform } from "./symmetries/transform.ts";
export { symmetriesOf, symmetryOf, type SymmetrySelection } from "./symmetries/select.ts";
export { augment, type AugmentOptions, sampleMap } from "./symmetries/augment.ts";

export { readTrajectories } from "./datasets/formats/read.ts";
export type { ReadOptions } from "./datasets/formats/read_options.ts";
export { type WriteOptions, writeTrajectories } from "./datasets/formats/write.ts";
export { inspect, type Inspection } from "./datasets/inspect.ts";
