/**
 * Lie point symmetry data augmentation for neural PDE solvers.
 * @module
 */

export { DivergenceError, InputError } from "./support/errors.ts";
export type { Progress, WorkOptions } from "./support/progress.ts";
export type { Equation, Term } from "./equations/equation.ts";
export { frameOf, type Trajectory, windowOf } from "./equations/trajectory.ts";
export { progressBar } from "./display/progress_bar.ts";
