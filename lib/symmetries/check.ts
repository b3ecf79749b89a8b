import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { resample } from "../interpolators/resample.ts";
import { Random } from "../numerics/random.ts";
import { solveAgain } from "../solvers/solve.ts";
import { requireKnownKeys, requirePositive } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import { symmetriesOf } from "./select.ts";
import type { Symmetry } from "./symmetry.ts";
import { transform } from "./transform.ts";
import { SOLVER_TOLERANCE, trialSolution } from "./trial.ts";

/** What `checkSymmetry` takes. */
export interface CheckOptions {
  /** The solution to transform. The default is a small, smooth one on which every term of the equation matters. */
  trajectory?: Trajectory;
  /** The second solution, for a rule that mixes two. The default is another small one. */
  partner?: Trajectory;
  /** The group parameter or the weight. The default lies near the end of the range that training draws from. */
  parameter?: number;
  /** The largest error that passes. The default is 1e-6, or ten times the baseline if that is more. */
  tolerance?: number;
}

/** The outcome of transforming a solution and solving again. */
export interface SymmetryCheck {
  /** The symmetry's name. */
  readonly name: string;
  /** The parameter or weight that was used. */
  readonly parameter: number;
  /** The relative L2 distance of the transformed solution from a solve of its first frame; infinite if that diverged. */
  readonly error: number;
  /** The error of the untransformed solutions, which no symmetry can be expected to beat. */
  readonly baseline: number;
  /** The largest error that passes. */
  readonly tolerance: number;
  /** Whether the error is within the tolerance. */
  readonly holds: boolean;
}

const DEFAULT_TOLERANCE = 1e-6;
/** Past this baseline, a false symmetry could pass. */
const WORST_BASELINE = 1e-3;
/** Levels and durations to try: nonlinear diffusion is well-posed on one side of u = 0 only, and waves may break. */
const TRIALS = [[1, 0.125], [-1, 0.125], [0, 0.125], [1, 0.02], [-1, 0.02]];

interface Subject {
  readonly trajectory: Trajectory;
  readonly baseline: number;
}

function distance({ values }: Trajectory, other: Trajectory): number {
  let difference = 0, norm = 0;
  for (let i = 0; i < values.length; i++) {
    difference += (values[i] - other.values[i]) ** 2;
    norm += values[i] ** 2;
  }
  return difference === 0 ? 0 : Math.sqrt(difference / norm);
}

function errorOfSolvingAgain(equation: Equation, trajectory: Trajectory): number {
  try {
    return distance(trajectory, solveAgain(equation, trajectory, { tolerance: SOLVER_TOLERANCE }));
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

function givenSubject(equation: Equation, trajectory: Trajectory, what: string): Subject {
  if (!(trajectory.frames >= 2)) {
    throw new InputError(`The ${what} must have at least 2 frames to check anything.`);
  }
  const baseline = errorOfSolvingAgain(equation, trajectory);
  if (baseline <= WORST_BASELINE) return { trajectory, baseline };
  throw new InputError(
    `The ${what} itself is ${
      baseline.toPrecision(2)
    } away from a solve of ${equation.name}, so it can check ` +
      "nothing. Pass a shorter or better resolved solution of this equation, or none.",
  );
}

function trialSubject(equation: Equation, seed: number, stretch: number): Subject {
  for (const [level, duration] of TRIALS) {
    try {
      const trajectory = trialSolution(equation, { level, duration, seed, stretch }, 1);
      const finer = trialSolution(equation, { level, duration, seed, stretch }, 2);
      const baseline = distance(trajectory, resample(finer, trajectory.points));
      if (baseline <= DEFAULT_TOLERANCE / 10) return { trajectory, baseline };
    } catch (error) {
      if (!(error instanceof DivergenceError || error instanceof InputError)) throw error;
    }
  }
  throw new DivergenceError(
    `No smooth trial solution of ${equation.name} converged, about u = 1, -1 or 0; it may be ill-posed there. ` +
      "In the library, checkSymmetry takes a trajectory of your own.",
  );
}

function defaultParameter(symmetry: Symmetry, trajectory: Trajectory): number {
  if (symmetry.kind === "mixing") return 0.5;
  if (symmetry.kind === "discrete") return 1;
  const random = new Random("check"),
    draws = Array.from({ length: 4 }, () => symmetry.sample(random, trajectory));
  return draws.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}

/**
 * Checks a symmetry numerically: transforms a solution, solves the equation again from the transformed first
 * frame, and compares the two.
 *
 * ```ts
 * import { checkSymmetry, symmetryOf } from "@lpsda/lpsda";
 * checkSymmetry("kdv", "g4").holds; // true
 * checkSymmetry("ks", symmetryOf("kdv", "g4")).holds; // false
 * ```
 */
export function checkSymmetry(
  equation: Equation | string,
  symmetry: Symmetry | string,
  options: CheckOptions = {},
): SymmetryCheck {
  requireKnownKeys("checkSymmetry", options, ["trajectory", "partner", "parameter", "tolerance"]);
  if (options.tolerance !== undefined) requirePositive("tolerance", options.tolerance);
  const parsed = parseEquation(equation), [chosen, ...others] = symmetriesOf(parsed, [symmetry]);
  if (!chosen || others.length > 0) throw new InputError("checkSymmetry takes one symmetry at a time.");
  if (chosen.kind === "mixing" && options.trajectory && !options.partner) {
    throw new InputError(`${chosen.name} mixes two solutions, so pass a partner with the trajectory.`);
  }
  const first = options.trajectory
    ? givenSubject(parsed, options.trajectory, "trajectory")
    : trialSubject(parsed, 0, 1);
  const parameter = options.parameter ?? defaultParameter(chosen, first.trajectory);
  let image: Trajectory, baseline = first.baseline;
  if (chosen.kind === "mixing") {
    const second = options.partner
      ? givenSubject(parsed, options.partner, "partner")
      : trialSubject(parsed, 1, 1.1);
    baseline = Math.max(baseline, second.baseline);
    image = chosen.mix(first.trajectory, second.trajectory, parameter);
  } else image = transform(first.trajectory, chosen.at(parameter));
  const error = errorOfSolvingAgain(parsed, image);
  const tolerance = options.tolerance ?? Math.max(DEFAULT_TOLERANCE, 10 * baseline);
  return { name: chosen.name, parameter, error, baseline, tolerance, holds: error <= tolerance };
}
