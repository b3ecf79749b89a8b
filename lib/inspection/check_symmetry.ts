import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { requireSolvable, whyUnsolvable } from "../equations/solvable.ts";
import { isPolynomial } from "../equations/system.ts";
import { fieldSize, type Header, type Trajectory } from "../grids/trajectory.ts";
import { resample } from "../interpolators/resample.ts";
import { Random } from "../numerics/random.ts";
import { withReferenceSolver } from "../solvers/problem.ts";
import { solveAgain } from "../solvers/solve.ts";
import { requireFittingWaves } from "../solvers/waves.ts";
import { requireKnownKeys, requirePositive } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import { symmetriesOf } from "../symmetries/select.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { transform } from "../symmetries/transform.ts";
import { measureLocally, nominalHeader } from "./local_check.ts";
import { listWaves, SOLVER_TOLERANCE, trialSolution } from "./trial.ts";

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

/** The outcome of transforming a solution, and testing whether the image is one. */
export interface SymmetryCheck {
  /** The symmetry's name. */
  readonly name: string;
  /** The parameter or weight that was used. */
  readonly parameter: number;
  /**
   * The relative L2 distance of the transformed solution from a solve of its first frame, in the unknown where it is
   * largest. Infinite if that solve diverged, or if the equation's waves no longer fit the grid. In a local check, the
   * largest residual of an equation, as a share of the sizes of its terms.
   */
  readonly error: number;
  /** The error of the untransformed solutions, which no symmetry can be expected to beat. */
  readonly baseline: number;
  /** The largest error that passes. */
  readonly tolerance: number;
  /** Whether the error is within the tolerance. */
  readonly holds: boolean;
  /** Present if nothing was solved, and the map was checked on Taylor coefficients at random points. */
  readonly local?: true;
}

const DEFAULT_TOLERANCE = 1e-6;
/** Past this baseline, a false symmetry could pass. */
const WORST_BASELINE = 1e-3;
/** An unknown this much smaller than the largest is measured against that much of the largest. */
const NEGLIGIBLE = 1e-7;
/** Levels and durations to try: nonlinear diffusion is well-posed on one side of u = 0 only, and waves may break. */
const TRIALS = [[1, 0.125], [-1, 0.125], [0, 0.125], [1, 0.02], [-1, 0.02]];

interface CheckedSolution {
  readonly trajectory: Trajectory;
  readonly baseline: number;
}

/** Unknowns may have different units, so each is measured by itself. One that is zero but for rounding is not. */
function distance(trajectory: Trajectory, other: Trajectory): number {
  const size = fieldSize(trajectory);
  const stems = trajectory.components.map((name) => name.replace(/_(re|im)$/, ""));
  const groups = stems.map((stem) => stems.indexOf(stem));
  const differences = stems.map(() => 0);
  const norms = stems.map(() => 0);
  trajectory.values.forEach((value, i) => {
    const group = groups[Math.floor(i / size) % groups.length];
    differences[group] += (value - other.values[i]) ** 2;
    norms[group] += value ** 2;
  });
  const least = NEGLIGIBLE ** 2 * Math.max(...norms);
  return Math.max(...differences.map((own, i) => own === 0 ? 0 : Math.sqrt(own / Math.max(norms[i], least))));
}

function errorOfSolvingAgain(equation: Equation, trajectory: Trajectory): number {
  try {
    const options = withReferenceSolver(equation, { tolerance: SOLVER_TOLERANCE });
    return distance(trajectory, solveAgain(equation, trajectory, options));
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

function fitsWaves(equation: Equation, image: Trajectory): boolean {
  try {
    requireFittingWaves(listWaves(equation.system), image.axes.map(({ length }) => length));
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function checkGivenSolution(equation: Equation, trajectory: Trajectory, what: string): CheckedSolution {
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

function findTrialSolution(equation: Equation, seed: number, stretch: number): CheckedSolution {
  for (const [level, duration] of TRIALS) {
    try {
      const trajectory = trialSolution(equation, { level, duration, seed, stretch }, 1);
      const finer = trialSolution(equation, { level, duration, seed, stretch }, 2);
      const baseline = distance(trajectory, resample(finer, trajectory.axes[0].points));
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

/** The trial solutions of the equation last checked, whose symmetries are often checked one after the other. */
let recent: { readonly text: string; readonly solutions: CheckedSolution[] } | undefined;

/** Seed 1 gives the partner, which lies on a longer grid. */
function lookUpTrialSolution(equation: Equation, seed: 0 | 1): CheckedSolution {
  if (recent?.text !== equation.text) recent = { text: equation.text, solutions: [] };
  return recent.solutions[seed] ??= findTrialSolution(equation, seed, seed === 0 ? 1 : 1.1);
}

function defaultParameter(symmetry: Symmetry, trajectory: Header): number {
  if (symmetry.kind === "mixing") return 0.5;
  if (symmetry.kind === "discrete") return 1;
  if (symmetry.quantum) return symmetry.quantum(trajectory);
  const random = new Random("check");
  const draws = Array.from({ length: 4 }, () => symmetry.sample(random, trajectory));
  return draws.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}

/** Whether a check without a trajectory solves the equation. Trial solutions are made for polynomial ones. */
export function checksBySolving(equation: Equation): boolean {
  return isPolynomial(equation.system) && !whyUnsolvable(equation);
}

/** Transforms the Taylor coefficients of solutions at random points, and puts them into the equation. */
export function checkLocally(
  { system }: Equation,
  symmetry: PointSymmetry,
  { parameter = defaultParameter(symmetry, nominalHeader(system)), tolerance = DEFAULT_TOLERANCE }:
    CheckOptions = {},
): SymmetryCheck {
  const { error, baseline } = measureLocally(system, symmetry.at(parameter));
  return {
    name: symmetry.name,
    parameter,
    error,
    baseline,
    tolerance,
    holds: error <= tolerance,
    local: true,
  };
}

/**
 * Transforms a solution, solves the equation again from the transformed first frame, and compares the two. Where
 * there is no solution to start from, the check is local.
 */
export function checkSymmetry(
  equation: Equation | string,
  symmetry: Symmetry | string,
  options: CheckOptions = {},
): SymmetryCheck {
  requireKnownKeys("checkSymmetry", options, ["trajectory", "partner", "parameter", "tolerance"]);
  if (options.tolerance !== undefined) requirePositive("tolerance", options.tolerance);
  const parsed = parseEquation(equation);
  const [chosen, ...others] = symmetriesOf(parsed, [symmetry]);
  if (!chosen || others.length > 0) throw new InputError("checkSymmetry takes one symmetry at a time.");
  if (!options.trajectory && !checksBySolving(parsed)) {
    if (chosen.kind !== "mixing") return checkLocally(parsed, chosen, options);
    requireSolvable(parsed);
    throw new InputError(
      `${chosen.name} mixes two solutions, so pass a trajectory and a partner of this equation.`,
    );
  }
  requireSolvable(parsed);
  if (chosen.kind === "mixing" && options.trajectory && !options.partner) {
    throw new InputError(`${chosen.name} mixes two solutions, so pass a partner with the trajectory.`);
  }
  const first = options.trajectory
    ? checkGivenSolution(parsed, options.trajectory, "trajectory")
    : lookUpTrialSolution(parsed, 0);
  const parameter = options.parameter ?? defaultParameter(chosen, first.trajectory);
  let image: Trajectory;
  let baseline = first.baseline;
  if (chosen.kind === "mixing") {
    const second = options.partner
      ? checkGivenSolution(parsed, options.partner, "partner")
      : lookUpTrialSolution(parsed, 1);
    baseline = Math.max(baseline, second.baseline);
    image = chosen.mix(first.trajectory, second.trajectory, parameter);
  } else image = transform(first.trajectory, chosen.at(parameter));
  const error = fitsWaves(parsed, image) ? errorOfSolvingAgain(parsed, image) : Infinity;
  const tolerance = options.tolerance ?? Math.max(DEFAULT_TOLERANCE, 10 * baseline);
  return { name: chosen.name, parameter, error, baseline, tolerance, holds: error <= tolerance };
}
