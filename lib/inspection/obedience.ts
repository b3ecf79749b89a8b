import type { Equation } from "../equations/equation.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { MAX_RESIDUAL, MAX_WORST_RESIDUAL, residualOf } from "./residual.ts";
import { spread } from "./measures.ts";
import { worstTailOf } from "./resolution.ts";

/** How well trajectories obey an equation. */
export interface Obedience {
  residual: number;
  worstResidual: number;
  checked: number;
  disobeying: number[];
}

/** After the first few trajectories, the others are checked for this long. */
const MILLISECONDS = 5000;
/** A trajectory is unlike the rest if its residual is this many times theirs, and its own spectral tail. */
const OUTLYING = 30;

/** The trajectories that give the typical residual, and the stretches of each: fewer where frames are large. */
function firstFew(trajectories: readonly Trajectory[]): { places: number[]; stretches: number } {
  const size = frameSize(trajectories[0]);
  const count = Math.max(3, Math.min(8, Math.floor(2 ** 14 / size)));
  return { places: spread(trajectories.length, count), stretches: size > 2 ** 11 ? 3 : 5 };
}

/** Solves stretches of a few trajectories, and if those obey, one stretch of as many more as time allows. */
export function obedienceOf(
  equation: Equation,
  trajectories: readonly Trajectory[],
  noisy = true,
): Obedience | undefined {
  const { places, stretches } = firstFew(trajectories);
  const residuals = new Map<number, number>();
  for (const place of places) {
    residuals.set(place, residualOf(equation, trajectories[place], stretches, noisy));
    // Each solve that diverges is slow, and two such trajectories say enough.
    if ([...residuals.values()].filter((residual) => residual === Infinity).length > 1) break;
  }
  if ([...residuals.values()].some(Number.isNaN)) return undefined;

  const typical = median([...residuals.values()]);
  const deadline = performance.now() + MILLISECONDS;
  // Where some obey and some do not, it matters which.
  const someObey = Math.min(...residuals.values()) <= MAX_RESIDUAL;
  for (const [place, trajectory] of someObey ? trajectories.entries() : []) {
    if (performance.now() > deadline) break;
    if (residuals.has(place)) continue;
    const glance = residualOf(equation, trajectory, 1, noisy);
    if (Number.isNaN(glance)) continue;
    residuals.set(place, glance > MAX_RESIDUAL ? residualOf(equation, trajectory, stretches, noisy) : glance);
  }

  function disobeys([place, residual]: [number, number]): boolean {
    if (residual <= MAX_RESIDUAL) return false;
    if (residual > MAX_WORST_RESIDUAL || typical > MAX_RESIDUAL) return true;
    return residual > OUTLYING * Math.max(typical, worstTailOf(trajectories[place]));
  }
  return {
    residual: typical,
    worstResidual: [...residuals.values()].reduce((a, b) => Math.max(a, b)),
    checked: residuals.size,
    disobeying: [...residuals].filter(disobeys).map(([place]) => place).sort((a, b) => a - b),
  };
}
