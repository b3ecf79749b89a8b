import { requireUnfolding } from "../../inspection/unfolding.ts";
import { readTrajectories } from "../../formats/read.ts";
import { firstFrameWarning } from "../../inspection/jumps.ts";
import { periodicityWarning } from "../../inspection/periodicity.ts";
import type { Equation } from "../../equations/equation.ts";
import { fieldSize, frameSize, type Trajectory } from "../../grids/trajectory.ts";
import { median } from "../../numerics/statistics.ts";
import { quantitiesOf } from "../../solvers/dynamics.ts";
import { settleOptions, type SolveOptions } from "../../solvers/problem.ts";
import { requireInteger } from "../../support/checks.ts";
import { DivergenceError } from "../../support/errors.ts";
import { unfold } from "../../grids/unfold.ts";
import { solveAgain } from "../../solvers/solve.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { solverFlags } from "../flags/solver.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

/** The relative difference over the shared frames, in the unknown where it is largest. */
function relativeDifference(equation: Equation, solved: Trajectory, reference: Trajectory): number {
  const sums = quantitiesOf(equation.system).map(({ first, count }) => {
    const sum = { difference: 0, norm: 0 };
    const size = fieldSize(solved);
    for (let frame = 0; frame < Math.min(solved.frames, reference.frames); frame++) {
      const start = frame * frameSize(solved) + first * size;
      for (let i = start; i < start + count * size; i++) {
        sum.difference += (solved.values[i] - reference.values[i]) ** 2;
        sum.norm += reference.values[i] ** 2;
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

function solveEach(
  equation: Equation,
  originals: readonly Trajectory[],
  frames: number,
  options: SolveOptions,
  onProgress: (done: number) => void,
): Trajectory[] {
  onProgress(0);
  return originals.map((original, index) => {
    try {
      const trajectory = solveAgain(equation, { ...original, frames }, options);
      onProgress(index + 1);
      return trajectory;
    } catch (error) {
      throw error instanceof DivergenceError
        ? new DivergenceError(`Trajectory ${index}: ${error.message}`)
        : error;
    }
  });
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
      type: "input",
      value: "FILE",
      required: true,
      help: "the trajectories whose first frames to start from",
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
    const { work, blocking } = context;
    const reading = { ...readOptionsFrom(values), equation: equationFrom(values), ...work };
    checkOutput(values);
    const originals = await readTrajectories(values.from, reading);
    const [first] = originals;
    const equation = equationFrom(values, first);
    const options = settleOptions(equation, { solver: values.solver, tolerance: values.tolerance });
    const total = originals.length;
    const frames = requireInteger("--frames", values.frames ?? first.frames, 1, 1e6);
    checkOutput(values, total * frames * frameSize(first));
    blocking(() => requireUnfolding(originals, equation));
    const unfolded = originals.map(unfold);
    for (
      const warning of [
        periodicityWarning(originals, "solved", equation),
        firstFrameWarning(unfolded, equation),
      ]
    ) {
      if (warning) work.onNotice(warning);
    }

    const onProgress = (done: number) => work.onProgress({ task: "solving", done, total });
    const solved = blocking(() => solveEach(equation, originals, frames, options, onProgress));
    const shared = Math.min(frames, first.frames);
    const differences = solved.map((trajectory, n) => relativeDifference(equation, trajectory, originals[n]));
    const difference = median(differences);
    const worstDifference = differences.reduce((a, b) => Math.max(a, b));
    const { json, text } = await save(values, solved, context);
    const comparison = `\nRelative difference from the file: ${difference.toExponential(1)}` +
      (total > 1 ? ` (median), ${worstDifference.toExponential(1)} (worst).` : ".");
    return {
      json: {
        ...json,
        equation: equation.name,
        solver: options.solver,
        tolerance: options.tolerance,
        ...(shared > 1 && { difference, worstDifference }),
      },
      text: shared > 1 ? text + comparison : text,
    };
  },
});
