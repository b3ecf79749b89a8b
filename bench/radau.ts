// The speed of our solver beside SciPy's Radau, with which the paper made its data.
import { drawProblem } from "../lib/generation/draw.ts";
import { protocolFor } from "../lib/generation/protocol.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import { toPublicEquation } from "../lib/api/equation.ts";
import { frameOf, type Trajectory } from "../lib/grids/trajectory.ts";
import { mean, median } from "../lib/numerics/statistics.ts";
import { solve } from "../lib/solvers/solve.ts";
import { relativeError } from "../test/close.ts";
import { findPython, runSolver } from "./python.ts";
import { coreSeconds } from "./timing.ts";

/** Few trajectories, since Radau takes many seconds for each. */
export const RADAU_CASES: Record<string, { equation: string; samples: number }> = {
  kdvData: { equation: "kdv", samples: 2 },
  ksData: { equation: "ks", samples: 1 },
};

/** How often each of our solves is repeated, since one is too short to time well. */
const REPEATS = 5;

/** Core-seconds a trajectory. */
export interface RadauTiming {
  equation: string;
  samples: number;
  seconds: number;
  /** `difference` is the largest relative one between its last frame and ours: both must solve one problem. */
  peer?: { seconds: number; version: string; difference: number };
}

/** Times the first training trajectories, ours and SciPy's in turn. */
export async function timeRadau(key: string): Promise<RadauTiming> {
  const { samples } = RADAU_CASES[key];
  const equation = parseEquation(RADAU_CASES[key].equation);
  const protocol = protocolFor(equation);
  const python = await findPython("scipy");
  const ours: number[] = [];
  const theirs: number[] = [];
  const differences: number[] = [];
  for (let index = 0; index < samples; index++) {
    const problem = drawProblem(equation, protocol, { seed: 0, split: "train", index });
    const run = (): Trajectory => solve(equation, problem, { tolerance: protocol.tolerance });
    const last = frameOf(run(), problem.frames - 1);
    const repeats: number[] = [];
    while (repeats.length < REPEATS) repeats.push(await coreSeconds(run));
    ours.push(median(repeats));
    if (!python) continue;
    const { initial, axes: [{ length }], dt, frames } = problem;
    const job = { initial: [...initial], length, dt, frames, terms: toPublicEquation(equation).terms };
    const { seconds, values } = await runSolver(python, "radau_peer.py", job);
    theirs.push(seconds);
    differences.push(relativeError(values, last));
  }
  return {
    equation: equation.name,
    samples,
    seconds: mean(ours),
    peer: python && { seconds: mean(theirs), version: python.version, difference: Math.max(...differences) },
  };
}
