// How well a trajectory obeys an equation: near 0 for a fit, and near 1 for none. Solving again is the sharper
// test. The weak form serves wherever that cannot be done.
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { capturesShocks, formsShocks, hasShocks } from "./shocks.ts";
import { canSolveAgain, measureSolvedResidual } from "./solved_residual.ts";
import { measureWeakResidual } from "./weak_residual.ts";

/** The residual up to which data obeys, and that past which a single trajectory plainly does not. */
export const MAX_RESIDUAL = 0.01;
export const MAX_WORST_RESIDUAL = 0.2;

/** Whether a trajectory, which is unfolded, is judged by solving again. No two schemes agree on a shock. */
export function isSolvedAgain(equation: Equation, trajectory: Trajectory): boolean {
  if (!canSolveAgain(equation, trajectory) || capturesShocks(equation)) return false;
  return !(formsShocks(equation) && hasShocks([trajectory], equation));
}

/** The median residual of some stretches, beyond the noise if it is `noisy`. NaN if there is no telling. */
export function measureResidual(
  equation: Equation,
  trajectory: Trajectory,
  stretches = 5,
  noisy = true,
): number {
  const weak = (): number => measureWeakResidual(equation, [trajectory], Math.min(3, stretches));
  if (!isSolvedAgain(equation, trajectory)) return weak();
  const solved = measureSolvedResidual(equation, trajectory, stretches, noisy);
  // The solver makes its own pressure, say, and so cannot tell whether the data's is right.
  if (trajectory.components.some((name) => equation.system.auxiliaries.includes(name))) {
    const withAuxiliaries = weak();
    if (withAuxiliaries > MAX_WORST_RESIDUAL) return Math.max(solved, withAuxiliaries);
  }
  // Waves that are about to break are as hard on a solver as shocks are.
  if (solved > MAX_RESIDUAL && formsShocks(equation)) {
    const unsolved = weak();
    if (unsolved < solved) return unsolved;
  }
  return solved;
}

/** A residual that fails, in words. */
export function describeResidual(residual: number, limit: number, method?: string): string {
  if (residual === Infinity) {
    return method === "solving" ? "solving it again fails" : "its terms are not defined at these values";
  }
  return `residual ${residual.toPrecision(2)}, where up to ${limit} passes`;
}
