import { requireUnfolding } from "../../inspection/unfolding.ts";
import { type Dataset, listHeaders } from "../../datasets/dataset.ts";
import { takeSample } from "../../datasets/sample.ts";
import { firstFrameWarning } from "../../inspection/jumps.ts";
import { periodicityWarning } from "../../inspection/periodicity.ts";
import type { Equation } from "../../equations/equation.ts";
import { requireSolvable } from "../../equations/solvable.ts";
import { fieldOf, frameSize, type Trajectory } from "../../grids/trajectory.ts";
import { median } from "../../numerics/statistics.ts";
import { listQuantities } from "../../solvers/split_system.ts";
import { settleOptions, type SolveRequest } from "../../solvers/problem.ts";
import { requireInteger } from "../../support/checks.ts";
import { DivergenceError } from "../../support/errors.ts";
import { unfold } from "../../grids/unfold.ts";
import { solveAgain } from "../../solvers/solve.ts";
import { equationFlags, equationForReading, equationFrom } from "../flags/equation.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { solverFlags } from "../flags/solver.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { type Context, defineVerb } from "../verb.ts";

/** The relative difference over the shared frames, in the unknown where it is largest. */
function relativeDifference(equation: Equation, solved: Trajectory, reference: Trajectory): number {
  const sums = listQuantities(equation.system).map(({ first, count }) => {
    const sum = { difference: 0, norm: 0 };
    for (let frame = 0; frame < Math.min(solved.frames, reference.frames); frame++) {
      for (let component = first; component < first + count; component++) {
        // The solve may hold a pressure that the file lacks.
        const [own, expected] = [solved, reference].map((one) => fieldOf(one, frame, component));
        for (let i = 0; i < own.length; i++) {
          sum.difference += (own[i] - expected[i]) ** 2;
          sum.norm += expected[i] ** 2;
        }
      }
    }
    return sum;
  });
  // An unknown that is zero throughout has no scale of its own.
  const whole = sums.reduce((total, { norm }) => total + norm, 0);
  return Math.max(
    ...sums.map(({ difference, norm }) => difference && Math.sqrt(difference / (norm || whole))),
  );
}

/** Refuses data that does not suit its walls, and warns of first frames that would be solved wrongly. */
function checkStarts(dataset: Dataset, equation: Equation, { work, blocking }: Context): void {
  const sample = takeSample(dataset).parts.map(({ index, frames }) =>
    dataset.read(index, { start: 0, frames })
  );
  blocking(() => requireUnfolding(sample, equation));
  const warnings = [
    periodicityWarning(sample, "solved", equation),
    firstFrameWarning(sample.map(unfold), equation),
  ];
  for (const warning of warnings) if (warning) work.onNotice(warning);
}

/** Solves each trajectory for its number of `frames`. It adds to `differences` wherever there are frames to compare. */
function* solveEach(
  { dataset, frames, differences }: { dataset: Dataset; frames: readonly number[]; differences: number[] },
  equation: Equation,
  options: SolveRequest,
  { work, blocking }: Context,
): Generator<Trajectory> {
  for (let index = 0; index < dataset.count; index++) {
    work.onProgress({ task: "solving", done: index, total: dataset.count });
    const original = dataset.read(index, {
      start: 0,
      frames: Math.min(frames[index], dataset.header(index).frames),
    });
    const solve = (): Trajectory => solveAgain(equation, { ...original, frames: frames[index] }, options);
    try {
      // Once the output is begun, Ctrl-C has to wait for a solve, so that the unfinished file can be removed.
      const solved = index === 0 ? blocking(solve) : solve();
      if (original.frames > 1) differences.push(relativeDifference(equation, solved, original));
      yield solved;
    } catch (error) {
      throw error instanceof DivergenceError
        ? new DivergenceError(`Trajectory ${index}: ${error.message}`)
        : error;
    }
  }
}

export default defineVerb({
  description:
    "Solves on the file's own grid and at its times, and reports how far the result is from the file.",
  examples: [
    "solve --equation kdv --from kdv.mat --out again.h5",
    "solve --equation ks --from ks.h5 --solver radau --tolerance 1e-9 --out radau.npz",
    "solve --equation navier-stokes --from flow.npz --tolerance 1e-6 --out again.npz",
  ],
  flags: {
    ...equationFlags,
    from: {
      type: "inputs",
      value: "FILE",
      required: true,
      help: "the files or folder whose first frames to start from",
    },
    ...writingFlags,
    ...solverFlags,
    frames: {
      type: "integer",
      least: 1,
      help: "frames to write, the first included (default as in the file)",
    },
    ...readingFlags,
  },
  async run(values, context) {
    // The solvers are periodic. Data that only looks bounded is solved all the same, with a warning.
    const reading = { equation: equationForReading(values), assumePeriodic: true, ...context.work };
    checkOutput(values);
    using dataset = await openDatasetFrom(values.from, values, reading);
    const first = dataset.header(0);
    const equation = equationFrom(values, first);
    requireSolvable(equation);
    const options = settleOptions(equation, { solver: values.solver, tolerance: values.tolerance });
    const frames = listHeaders(dataset).map(({ frames }) =>
      requireInteger("--frames", values.frames ?? frames, 1, 1e6)
    );
    checkOutput(values, frames.reduce((a, b) => Math.max(a, b)) * frameSize(first));
    checkStarts(dataset, equation, context);

    const differences: number[] = [];
    const trajectories = solveEach({ dataset, frames, differences }, equation, options, context);
    // The progress of solving stands for that of writing.
    const quiet = { ...context, work: { ...context.work, onProgress: () => {} } };
    const { json, text } = await save(values, { frames, trajectories }, quiet);
    const settings = {
      ...json,
      equation: equation.name,
      solver: options.solver,
      tolerance: options.tolerance,
    };
    if (!differences.length) return { json: settings, text };
    const difference = median(differences);
    const worstDifference = differences.reduce((a, b) => Math.max(a, b));
    const comparison = `\nRelative difference from the file: ${difference.toExponential(1)}` +
      (dataset.count > 1 ? ` (median), ${worstDifference.toExponential(1)} (worst).` : ".");
    return { json: { ...settings, difference, worstDifference }, text: text + comparison };
  },
});
