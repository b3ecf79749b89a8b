import type { Equation } from "../equations/equation.ts";
import { integrate } from "../solvers/integrate.ts";
import type { SolveOptions } from "../solvers/problem.ts";
import type { DrawnProblem } from "./draw.ts";

/** Everything that one generated trajectory depends on. Plain data, so that it can go to a worker. */
export interface Job {
  readonly equation: Equation;
  readonly problem: DrawnProblem;
  readonly options: SolveOptions;
  /** How many of the last frames to keep. */
  readonly kept: number;
}

/** A worker's answer to a job. */
export type Reply = { values: Float64Array } | { error: { name: string; message: string } };

/** The values of a job's trajectory. */
export function runJob({ equation, problem, options, kept }: Job): Float64Array {
  return integrate(equation, problem, options, kept).values;
}
