// A small solution of any equation, on which a false symmetry shows.
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { solve } from "../solvers/solve.ts";

/** The accuracy asked of every solve in a check. */
export const SOLVER_TOLERANCE = 1e-9;

const POINTS = 64;
const FRAMES = 5;
const AMPLITUDE = 0.1;

/** Roughly how fast each term changes a ripple of wave number k on a level of 1. */
function ratesOf({ terms }: Equation, k: number): number[] {
  return terms.map(({ coefficient, powers: [power = 0, ...others] }) =>
    others.reduce((rate, n, order) => rate * (AMPLITUDE * k ** (order + 1)) ** n, Math.abs(coefficient)) *
    (1 + AMPLITUDE) ** power / (others.length > 0 ? AMPLITUDE : 1 / (1 + power))
  );
}

/** The wave number at which the terms are closest in size, so that none is too small to matter. */
function balancedWaveNumber(equation: Equation): number {
  const cost = (exponent: number): number => {
    const rates = ratesOf(equation, 2 ** exponent);
    return Math.log(Math.max(...rates) / Math.min(...rates)) + 1e-3 * Math.abs(exponent);
  };
  let best = 0;
  for (let exponent = -40; exponent <= 40; exponent++) if (cost(exponent) < cost(best)) best = exponent;
  return 2 ** best;
}

/** What tells one trial solution from another. */
export interface Trial {
  /** The mean of u. */
  readonly level: number;
  /** The time span, as a part of the time in which the longest wave changes. */
  readonly duration: number;
  readonly seed: number;
  /** A factor on the length. */
  readonly stretch: number;
}

/** Three sine waves, solved on `refinement` times the usual points. Neither the origin nor the start time is zero. */
export function trialSolution(
  equation: Equation,
  { level, duration, seed, stretch }: Trial,
  refinement: number,
): Trajectory {
  const random = new Random(seed, "trial"), k = balancedWaveNumber(equation), points = refinement * POINTS;
  const waves = [1, 2, 3].map((mode) => ({
    mode,
    size: AMPLITUDE / mode ** 2,
    phase: random.uniform(0, 2 * Math.PI),
  }));
  const initial = Float64Array.from(
    { length: points },
    (_, j) =>
      waves.reduce(
        (u, wave) => u + wave.size * Math.sin(2 * Math.PI * wave.mode * j / points + wave.phase),
        level,
      ),
  );
  const span = duration / ratesOf(equation, k).reduce((a, b) => a + b), length = stretch * 2 * Math.PI / k;
  const problem = {
    initial,
    length,
    dt: span / (FRAMES - 1),
    frames: FRAMES,
    origin: -0.3 * length,
    startTime: 0.7 * span,
  };
  return solve(equation, problem, { tolerance: SOLVER_TOLERANCE });
}
