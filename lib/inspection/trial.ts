// A small solution of any equation, on which a false symmetry shows.
import type { Equation, System, Wave } from "../equations/equation.ts";
import { rightTerms } from "../equations/system.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { withReferenceSolver } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";
import { buildGraph } from "../symmetries/graph.ts";
import { commonPeriod } from "../symmetries/periods.ts";
import { balancedWaveNumber, estimatePace, lacksMean, RIPPLE } from "./trial_scales.ts";

/** The accuracy asked of every solve in a check. */
export const SOLVER_TOLERANCE = 1e-9;

const FRAMES = 5;
/** For a line and for a plane: the modes of the first frame, and the least points along an axis. */
const STARTS = [
  { modes: [[1], [2], [3]], points: 64 },
  { modes: [[1, 0], [0, 1], [1, 1], [2, -1]], points: 24 },
];
/** Where each axis starts, as a part of its length. */
const ORIGINS = [-0.3, 0.17, 0.41];
/** The points for each of an equation's own waves in the period. */
const POINTS_IN_WAVE = 10;

/** What tells one trial solution from another. */
export interface Trial {
  /** The mean of the first unknown. The others' are a little nearer zero. */
  readonly level: number;
  /** The time span, as a part of the time in which the longest wave changes. */
  readonly duration: number;
  readonly seed: number;
  /** A factor on the length, unless the equation's waves fix that. */
  readonly stretch: number;
}

/** The sines and cosines of a system. */
export function listWaves(system: System): Wave[] {
  return rightTerms(system).flatMap(({ wave }) => wave ?? []);
}

/** Two periods of the waves, so that a shift by one is seen; the same along both axes, where they allow it. */
function lengthsFitting(waves: readonly Wave[]): number[] {
  const periods = waves[0].vector.map((_, axis) => waves.map(({ vector }) => 2 * Math.PI / vector[axis]));
  const shared = commonPeriod(periods.flat());
  // Waves without a common period are left for the solver to refuse.
  return periods.map((own) => 2 * (shared ?? commonPeriod(own) ?? Math.PI));
}

/** A few sine waves with random phases. */
function drawRipple(modes: readonly number[][], points: number, random: Random): Float64Array {
  const ripple = new Float64Array(points ** modes[0].length);
  for (const mode of modes) {
    const phase = random.uniform(0, 2 * Math.PI);
    const height = RIPPLE / mode.reduce((square, own) => square + own ** 2, 0) / mode.length;
    const [outer, inner] = mode.length === 1 ? [0, mode[0]] : mode;
    for (let j = 0; j < ripple.length; j++) {
      ripple[j] += height *
        Math.sin(2 * Math.PI * (outer * Math.floor(j / points) + inner * j) / points + phase);
    }
  }
  return ripple;
}

/** Ripples on a level, solved on `refinement` times the usual points. Neither the origins nor the start time is zero. */
export function trialSolution(
  equation: Equation,
  { level, duration, seed, stretch }: Trial,
  refinement: number,
): Trajectory {
  const { system } = equation;
  const graph = buildGraph(system);
  const pace = estimatePace(graph);
  const waves = listWaves(system);
  const k = waves.length > 0 ? 2 * Math.PI / Math.min(...lengthsFitting(waves)) : balancedWaveNumber(pace);
  const lengths = waves.length > 0 ? lengthsFitting(waves) : graph.axes.map(() => stretch * 2 * Math.PI / k);
  const counts = waves.flatMap(({ vector }) =>
    vector.map((own, axis) => Math.abs(own) * lengths[axis] / (2 * Math.PI))
  );
  const start = STARTS[system.dimensions - 1];
  const points = refinement * Math.max(start.points, POINTS_IN_WAVE * Math.round(Math.max(0, ...counts)));
  const { rate } = pace(k);
  const span = duration / rate;
  const random = new Random(seed, "trial");
  const initial = system.components.flatMap((_, component) => {
    const place = graph.places[component];
    const ripple = [...drawRipple(start.modes, points, random)];
    if (place.rate === 1) return ripple.map((value) => rate * value);
    const mean = lacksMean(graph, place.variable) ? 0 : level * 0.8 ** component;
    return ripple.map((value) => mean + value);
  });
  const problem = {
    initial: Float64Array.from(initial),
    axes: lengths.map((length, axis) => ({ points, length, origin: ORIGINS[axis] * length })),
    components: system.components,
    dt: span / (FRAMES - 1),
    frames: FRAMES,
    startTime: 0.7 * span,
  };
  return solve(equation, problem, withReferenceSolver(equation, { tolerance: SOLVER_TOLERANCE }));
}
