// The exponential Adams method: the linear part exactly, and the rest from a polynomial through its latest values.
// A step predicts, evaluates, corrects and evaluates again: half the evaluations of ETDRK4.
import { correct, DEPTH, predict, remember, WEIGHTS } from "../numerics/adams_kernels.ts";
import { copy } from "../numerics/array_kernels.ts";
import type { Block, Call } from "../numerics/workspace.ts";
import { InputError } from "../support/errors.ts";
import { estimateDamping, fillAdamsWeights, rescaleHistory } from "./adams_weights.ts";
import { etdrk4 } from "./etdrk4.ts";
import type { Ode } from "./ode.ts";
import type { Stepper } from "./steps.ts";

/** A step is kept while the longest allowed is within these multiples of it, since each change costs new weights. */
const KEEP = { from: 0.9, to: 1.25 } as const;

/** Steps of order 6, whose error is judged by that of their prediction. The first few are ETDRK4's. */
export class Adams implements Stepper {
  readonly order = DEPTH;
  /**
   * The estimated error is divided by this. A correction errs some 20 times less than its prediction, but with 3 whole
   * runs are as accurate as with ETDRK4.
   */
  readonly excess = 3;
  readonly #ode: Ode;
  readonly #weights: Block;
  readonly #history: Block;
  readonly #predicted: Block;
  readonly #run: Record<"remember" | "predict" | "correct" | "save" | "restore", () => void>;
  /** The step of the weights and of the history. */
  #step = NaN;
  /** The step of the accepted history, if there is one. */
  #acceptedStep: number | undefined;

  constructor(ode: Ode) {
    if (ode.coupled) {
      throw new InputError('Solver "adams" needs linear terms that do not couple components. Use "etdrk4".');
    }
    const { workspace, state, rate } = ode;
    const history = this.#history = workspace.allocate(DEPTH * state.length);
    const accepted = workspace.allocate(history.length);
    const weights = this.#weights = workspace.allocate(WEIGHTS * state.length);
    const program = (call: Call): () => void => workspace.program([call]);
    this.#ode = ode;
    this.#predicted = workspace.allocate(state.length);
    this.#run = {
      remember: program([remember, state.vectors, history, rate]),
      predict: program([predict, state.vectors, history, state, weights, this.#predicted]),
      correct: program([correct, state.vectors, rate, state, weights, this.#predicted]),
      save: program([copy, history.vectors, accepted, history]),
      restore: program([copy, history.vectors, history, accepted]),
    };
  }

  divide(time: number, longest: number): { count: number; step: number } {
    const step = this.#acceptedStep;
    if (step !== undefined && longest >= KEEP.from * step && longest <= KEEP.to * step) {
      const count = Math.round(time / step);
      if (Math.abs(count * step - time) <= 1e-14 * time) return { count, step };
    }
    const count = Math.max(step === undefined ? DEPTH : 1, Math.ceil(time / longest));
    return { count, step: time / count };
  }

  /** Fills the history by ETDRK4, which needs none. It takes half steps, so that the start errs less than the rest. */
  #start(series: Float64Array, step: number): void {
    const ode = this.#ode;
    const half = etdrk4.plan(ode, step / 2, 0);
    const rate = new Float64Array(series.length);
    this.#history.values.fill(0);
    for (let taken = 0; taken < DEPTH; taken++) {
      if (taken > 0) {
        half(series, rate);
        half(series);
      }
      ode.nonlinear(series, rate);
      this.#run.remember();
    }
  }

  attempt(series: Float64Array, step: number, count: number): Float64Array {
    const ode = this.#ode;
    const run = this.#run;
    if (step !== this.#step) fillAdamsWeights(ode.diagonal, step, this.#weights.values);
    this.#step = step;
    if (this.#acceptedStep === undefined) this.#start(series, step);
    else {
      run.restore();
      if (step !== this.#acceptedStep) rescaleHistory(this.#history.values, step / this.#acceptedStep);
    }
    ode.state.values.set(series);
    for (let taken = this.#acceptedStep === undefined ? DEPTH - 1 : 0; taken < count; taken++) {
      run.predict();
      ode.evaluate();
      run.correct();
      ode.evaluate();
      run.remember();
    }
    series.set(ode.state.values);
    return this.#predicted.values;
  }

  estimateDamping(state: Float64Array, time: number): Float64Array {
    const history = this.#history.values;
    return estimateDamping(this.#ode.diagonal, this.#step, time / this.#step, { state, history });
  }

  accept(): void {
    this.#run.save();
    this.#acceptedStep = this.#step;
  }
}
