// Exponential Runge-Kutta: the linear part exactly, the rest to fourth order. The stages are Krogstad's
// (ETDRK4-B), which cost the same as Cox and Matthews' and err less.
import type { MatrixFunctions } from "../equations/operator.ts";
import { copy } from "../numerics/array_kernels.ts";
import { phiFunctions, planPhiMatrices } from "../numerics/phi.ts";
import { Memo, WeakMemo } from "../support/memo.ts";
import type { Method, Ode, Step } from "./ode.ts";
import { type Distinct, fillCoupled, type SplitOperator } from "./operator.ts";
import { describePattern, Stages, type Weights } from "./stages.ts";

/** The weights, in the order in which `setWeights` writes them. */
const WEIGHTS = {
  half: 0,
  halfRate: 1,
  halfCorrection: 2,
  whole: 3,
  wholeRate: 4,
  wholeCorrection: 5,
  middle: 6,
  last: 7,
} as const;

/** Writes one number of each weight, from that number of the φ functions of the whole step and of half of it. */
function setWeights(
  weights: readonly Float64Array[],
  at: number,
  step: number,
  whole: Float64Array,
  half: Float64Array,
  part: number,
): void {
  const stride = whole.length >> 2;
  const second = whole[2 * stride + part];
  const third = whole[3 * stride + part];
  weights[0][at] = half[part];
  weights[1][at] = step / 2 * half[stride + part];
  weights[2][at] = step * half[2 * stride + part];
  weights[3][at] = whole[part];
  weights[4][at] = step * whole[stride + part];
  weights[5][at] = 2 * step * second;
  weights[6][at] = step * (2 * second - 4 * third);
  weights[7][at] = step * (4 * third - second);
}

function fillDiagonals(diagonal: Float64Array, step: number, weights: readonly Float64Array[]): void {
  const whole = new Float64Array(8);
  const half = new Float64Array(8);
  for (let i = 0; i < diagonal.length; i += 2) {
    phiFunctions(step * diagonal[i], step * diagonal[i + 1], whole);
    phiFunctions(step * diagonal[i] / 2, step * diagonal[i + 1] / 2, half);
    for (let part = 0; part < 2; part++) setWeights(weights, i + part, step, whole, half, part);
  }
}

function matrixWeights(size: number, step: number): MatrixFunctions {
  const phiMatrices = planPhiMatrices(size);
  return (matrix, weights) => {
    const { whole, half } = phiMatrices(matrix, step);
    for (let i = 0; i < matrix.length; i++) setWeights(weights, i, step, whole, half, i);
  };
}

function tabulateWeights(ode: Ode, step: number): Weights {
  const { distinct } = ode;
  const size = distinct.values.length;
  const count = Object.keys(WEIGHTS).length;
  const buffer = new Float64Array(count * size);
  const diagonals = Array.from({ length: count }, (_, i) => buffer.subarray(i * size, (i + 1) * size));
  const operators = diagonals.map((diagonal): SplitOperator => ({ diagonal, cross: [] }));
  fillDiagonals(distinct.values, step, diagonals);
  if (ode.coupled) fillCoupled(ode.linear, operators, (fields) => matrixWeights(fields, step));
  return { distinct, operators };
}

/** Takes one step with the weights given, which must have the pattern that it was planned for. */
type WeightedStep = (weights: Weights, ...step: Parameters<Step>) => void;

function planStages(ode: Ode, like: Weights): WeightedStep {
  const { workspace, state, rate } = ode;
  const stages = new Stages(ode, like);
  const [start, first, second, euler] = [0, 1, 2, 3].map(() => workspace.allocate(state.length));
  const evaluate = (): void => ode.evaluate();
  // Each stage is an exponential Euler step, corrected by how much the nonlinear rate has changed.
  const run = workspace.program([
    ...stages.combine(WEIGHTS.half, start, WEIGHTS.halfRate, first, state),
    evaluate,
    ...stages.correct(state, WEIGHTS.halfCorrection, rate, first, state),
    [copy, rate.vectors, second, rate],
    evaluate,
    ...stages.combine(WEIGHTS.whole, start, WEIGHTS.wholeRate, first, euler),
    ...stages.correct(euler, WEIGHTS.wholeCorrection, rate, first, state),
    ...stages.addBoth(WEIGHTS.middle, second, rate, euler),
    evaluate,
    ...stages.correct(euler, WEIGHTS.last, rate, first, state),
  ]);
  return (weights, series, firstRate) => {
    stages.load(weights);
    start.values.set(series);
    if (firstRate) first.values.set(firstRate);
    else ode.nonlinear(series, first.values);
    run();
    series.set(state.values);
  };
}

/** A workspace never frees memory, so an ODE's stages are planned once and reused for every size of step. */
const plannedStages = new WeakMemo<Ode, Memo<string, WeightedStep>>();

/** An ODE that serves several trajectories is asked for the same steps again. Up to 2 MiB of weights are kept. */
const MOST_KEPT_NUMBERS = 2 ** 18;
const keptWeights = new WeakMemo<Distinct, Memo<number, Weights>>();

function obtainWeights(ode: Ode, step: number): Weights {
  const most = Math.floor(MOST_KEPT_NUMBERS / (Object.keys(WEIGHTS).length * ode.distinct.values.length));
  if (ode.coupled || most === 0) return tabulateWeights(ode, step);
  return keptWeights.get(ode.distinct, () => new Memo(most)).get(step, () => tabulateWeights(ode, step));
}

function plan(ode: Ode, step: number): Step {
  const weights = obtainWeights(ode, step);
  const advance = plannedStages.get(ode, () => new Memo())
    .get(describePattern(weights), () => planStages(ode, weights));
  return (series, rate) => advance(weights, series, rate);
}

/** ETDRK4. */
export const etdrk4: Method = { order: 4, plan };
