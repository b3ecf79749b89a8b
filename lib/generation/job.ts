import type { Equation } from "../equations/equation.ts";
import { type Scheme, stepThrough } from "../solvers/fixed_steps.ts";
import type { Problem, SolveOptions } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";

/** Everything that one generated trajectory depends on. Plain data, so that it can go to a worker. */
export interface Job {
  readonly equation: Equation;
  readonly problem: Problem;
  readonly options: SolveOptions;
  /** Fixed steps, in place of a solver. */
  readonly scheme?: Scheme;
  /** How many of the last frames to keep. */
  readonly kept: number;
}

/** A worker's answer to a job. */
export type Reply = { values: Float64Array } | { error: { name: string; message: string } };

/** The values of a job's trajectory. */
export function runJob({ equation, problem, options, scheme, kept }: Job): Float64Array {
  if (scheme) return stepThrough(equation, problem, scheme, kept).values;
  return solve(equation, problem, options, kept).values;
}
