import type { Equation } from "../equations/equation.ts";
import type { Layout } from "../grids/trajectory.ts";
import { type Scheme, stepThrough } from "../solvers/fixed_steps.ts";
import { listReturnedAuxiliaries } from "../solvers/initial.ts";
import type { Problem, SolveRequest } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";

/** Everything that one generated trajectory depends on. Plain data, so that it can go to a worker. */
export interface Job {
  readonly equation: Equation;
  readonly problem: Problem;
  readonly options: SolveRequest;
  /** Fixed steps, in place of a solver. */
  readonly scheme?: Scheme;
  /** How many of the last frames to keep. */
  readonly kept: number;
}

/** A worker's answer to a job. */
export type Reply = { values: Float64Array } | { error: { name: string; message: string } };

/** What a frame of a job's trajectory holds: what it starts from, and any pressure. */
export function resultLayout({ equation, problem: { axes, components } }: Job): Layout {
  return { axes, components: [...components, ...listReturnedAuxiliaries(equation.system)] };
}

/** The values of a job's trajectory. */
export function runJob({ equation, problem, options, scheme, kept }: Job): Float64Array {
  if (scheme) return stepThrough(equation, problem, scheme, kept).values;
  return solve(equation, problem, options, kept).values;
}
