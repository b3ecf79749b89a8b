// Cox and Matthews' exponential Runge-Kutta method of second order, for a diagonal linear part.
import { phiFunctions } from "../numerics/phi.ts";
import { combine, correct } from "./etdrk4.ts";
import type { Ode, Step } from "./ode.ts";
import type { SplitOperator } from "./operator.ts";

/** e^z, step · φ1(z) and step · φ2(z), where z is the step times the linear part. */
function tabulateWeights(linear: Float64Array, step: number): SplitOperator[] {
  const diagonals = [0, 1, 2].map(() => new Float64Array(linear.length));
  const phis = new Float64Array(8);
  for (let i = 0; i < linear.length; i += 2) {
    phiFunctions(step * linear[i], step * linear[i + 1], phis);
    for (let order = 0; order < diagonals.length; order++) {
      const factor = order === 0 ? 1 : step;
      diagonals[order][i] = factor * phis[2 * order];
      diagonals[order][i + 1] = factor * phis[2 * order + 1];
    }
  }
  return diagonals.map((diagonal) => ({ diagonal, cross: [] }));
}

/** Prepares steps of ETDRK2: an exponential Euler step, corrected by how much the nonlinear rate has changed. */
export function planEtdrk2(ode: Pick<Ode, "diagonal" | "distinct" | "nonlinear">, step: number): Step {
  const { values, places } = ode.distinct;
  const [whole, weight, correction] = tabulateWeights(values, step);
  const [first, last, euler] = [0, 1, 2].map(() => new Float64Array(ode.diagonal.length));
  return (series) => {
    ode.nonlinear(series, first);
    combine(places, whole, series, weight, first, euler);
    ode.nonlinear(euler, last);
    correct(places, euler, correction, last, first, series);
  };
}
