import { readTrajectories } from "../../formats/read.ts";
import { inspect } from "../../datasets/inspect.ts";
import { type Trajectory, windowOf } from "../../equations/trajectory.ts";
import { median } from "../../numerics/statistics.ts";
import { settleOptions } from "../../solvers/problem.ts";
import { solveAgain } from "../../solvers/solve.ts";
import { requireInteger } from "../../support/checks.ts";
import { DivergenceError } from "../../support/errors.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { solverFlags } from "../flags/solver.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

function relativeDifference({ values }: Trajectory, reference: Trajectory): number {
  let difference = 0, norm = 0;
  for (let i = 0; i < values.length; i++) {
    difference += (values[i] - reference.values[i]) ** 2;
    norm += reference.values[i] ** 2;
  }
  return difference && Math.sqrt(difference / norm);
}

export default defineVerb({
  description:
    "Solves on the file's own grid and at its times, and reports how far the result is from the file.",
  examples: [
    "solve --equation kdv --from kdv.mat --out again.h5",
    "solve --equation ks --from ks.h5 --solver radau --tolerance 1e-9 --out radau.npz",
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
    const { work, blocking } = context, equation = equationFrom(values);
    const options = settleOptions(equation, { solver: values.solver, tolerance: values.tolerance });
    checkOutput(values);
    const originals = await readTrajectories(values.from, { ...readOptionsFrom(values), equation, ...work });
    const total = originals.length,
      frames = requireInteger("--frames", values.frames ?? originals[0].frames, 1, 1e6);
    checkOutput(values, total * frames * originals[0].points);
    if (!inspect(originals).periodic) {
      work.onNotice("Warning: the data is not periodic in x, but is solved as if it were.");
    }

    work.onProgress({ task: "solving", done: 0, total });
    const solved = blocking(() =>
      originals.map((original, index) => {
        try {
          const trajectory = solveAgain(equation, { ...original, frames }, options);
          work.onProgress({ task: "solving", done: index + 1, total });
          return trajectory;
        } catch (error) {
          throw error instanceof DivergenceError
            ? new DivergenceError(`Trajectory ${index}: ${error.message}`)
            : error;
        }
      })
    );
    const shared = Math.min(frames, originals[0].frames);
    const differences = solved.map((trajectory, n) =>
      relativeDifference(windowOf(trajectory, 0, shared), originals[n])
    );
    const difference = median(differences), worstDifference = differences.reduce((a, b) => Math.max(a, b));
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
