// Cox and Matthews' exponential Runge-Kutta method of second order, for a diagonal linear part.
import { copy } from "../numerics/array_kernels.ts";
import { phiFunctions } from "../numerics/phi.ts";
import type { Ode, Step } from "./ode.ts";
import type { SplitOperator } from "./operator.ts";
import { Stages } from "./stages.ts";

/** The weights in order: e^z, step · φ1(z) and step · φ2(z), where z is the step times the linear part. */
const [WHOLE, WEIGHT, CORRECTION] = [0, 1, 2];

function tabulateWeights(linear: Float64Array, step: number, realWeights: boolean): SplitOperator[] {
  const diagonals = [WHOLE, WEIGHT, CORRECTION].map(() => new Float64Array(linear.length));
  const phis = new Float64Array(8);
  for (let i = 0; i < linear.length; i += 2) {
    phiFunctions(step * linear[i], step * linear[i + 1], phis);
    for (let order = 0; order < diagonals.length; order++) {
      const factor = order === 0 ? 1 : step;
      diagonals[order][i] = factor * phis[2 * order];
      diagonals[order][i + 1] = realWeights && order !== WHOLE ? 0 : factor * phis[2 * order + 1];
    }
  }
  return diagonals.map((diagonal) => ({ diagonal, cross: [] }));
}

/**
 * Prepares steps of ETDRK2: an exponential Euler step, corrected by how much the nonlinear rate has changed.
 * `evaluate` finds the ODE's rate from its state, which it may overwrite. With `realWeights`, φ1 and φ2 lose their
 * imaginary parts.
 */
export function planEtdrk2(ode: Ode, step: number, evaluate: () => void, realWeights = false): Step {
  const { workspace, state, rate, distinct } = ode;
  const weights = { distinct, operators: tabulateWeights(distinct.values, step, realWeights) };
  const stages = new Stages(ode, weights);
  stages.load(weights);
  const [start, first, euler] = [0, 1, 2].map(() => workspace.allocate(state.length));
  const run = workspace.program([
    [copy, state.vectors, state, start],
    evaluate,
    [copy, state.vectors, first, rate],
    ...stages.combine(WHOLE, start, WEIGHT, first, euler),
    [copy, state.vectors, state, euler],
    evaluate,
    ...stages.correct(euler, CORRECTION, rate, first, state),
  ]);
  return (series) => {
    start.values.set(series);
    run();
    series.set(state.values);
  };
}
