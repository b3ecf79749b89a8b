// Parts of the nonlinear terms act like linear ones with constant coefficients: the mean advection, and the
// stiff part of a quasilinear term. Left explicit, they would shrink the step with a power of the grid spacing.
import { chainPartial, listInputJets } from "../equations/chain_rule.ts";
import { isPlain } from "../equations/system.ts";
import { compareJets, dampingSign, type Jet, linearTerm, type Sum, totalOrder } from "../equations/terms.ts";
import { mean } from "../numerics/statistics.ts";
import { planPointwise, type Sources } from "./pointwise.ts";
import type { SplitSystem } from "./split_system.ts";

/** A mean speed below this share of the mean absolute speed is not worth moving into the linear part. */
const LEAST_MEAN_SPEED = 1e-3;
/** Backward diffusion counts as ill-posed once it exceeds this share of the strongest forward diffusion. */
const MOST_BACKWARD_DIFFUSION = 0.05;
/** New plans are made once a shift, the constant coefficient that is moved, has changed by more than this share. */
const MOST_SHIFT_CHANGE = 0.05;

/** A derivative of a component in its own row, with a coefficient that depends on the solution. */
interface Candidate {
  readonly jet: Jet;
  /** What the nonlinear terms put in front of this derivative of a small disturbance. */
  readonly coefficient: Sum;
  /** Whether it is of the component's highest order, and that is at least 2. */
  readonly stiff: boolean;
  /** Whether a change of its shift is worth new plans. */
  readonly watched: boolean;
  /** If its sign alone decides whether short waves grow, what the linear terms add to the coefficient. */
  readonly constant?: number;
}

function listCandidates({ whole, left, linear, nonlinear }: SplitSystem, row: number): Candidate[] {
  const jets = listInputJets(whole, [...linear[row], ...nonlinear[row]]);
  const highest = Math.max(2, ...jets.filter(({ field }) => field === row).map(totalOrder));
  const own = listInputJets(whole, nonlinear[row]).filter(({ field }) => field === row);
  const quasilinear = own.some((jet) => totalOrder(jet) === highest);
  const alone = isPlain(left[row], row) &&
    jets.every((jet) => jet.field === row || totalOrder(jet) < highest);
  return own.filter((jet) => [1, highest].includes(totalOrder(jet))).map((jet) => {
    const stiff = totalOrder(jet) > 1;
    const constant = linear[row].find(({ factors }) => compareJets(factors[0], jet) === 0)?.coefficient ?? 0;
    return {
      jet,
      coefficient: chainPartial(whole, nonlinear[row], jet),
      stiff,
      watched: stiff === quasilinear,
      constant: alone && jet.orders.includes(highest) ? constant : undefined,
    };
  });
}

function listAllCandidates(system: SplitSystem): Candidate[] {
  return Array.from({ length: system.components }, (_, row) => listCandidates(system, row)).flat();
}

/** Whether a highest derivative has a coefficient that depends on the solution, as in (u u_x)_x. */
export function isQuasilinear(system: SplitSystem): boolean {
  return listAllCandidates(system).some(({ stiff }) => stiff);
}

function findRange(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function meanSize(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum / values.length;
}

function chooseShift({ jet, stiff }: Candidate, values: Float64Array): number {
  if (!stiff) {
    const speed = mean(values);
    return Math.abs(speed) > LEAST_MEAN_SPEED * meanSize(values) ? speed : 0;
  }
  const [low, high] = findRange(values);
  // Leaning towards the strongest damping keeps what remains explicit smaller than the shift.
  return (low + high) / 2 + dampingSign(jet) * (high - low) / 8;
}

/** Finds the linear terms to move out of the nonlinear ones, for the state that its sources hold. */
export class Stabiliser {
  /** Whether a highest derivative has a coefficient that depends on the solution, as in (u u_x)_x. */
  readonly quasilinear: boolean;
  readonly #components: number;
  readonly #candidates: readonly Candidate[];
  readonly #coefficients: () => Float64Array[];
  #shifts: readonly number[];

  constructor(system: SplitSystem, sources: Sources) {
    this.#components = system.components;
    this.#candidates = listAllCandidates(system);
    const { values, tasks } = planPointwise(this.#candidates.map(({ coefficient }) => coefficient), sources);
    const evaluate = sources.workspace.program(tasks);
    this.#coefficients = () => {
      evaluate();
      return values.map((block) => block.values);
    };
    this.#shifts = this.#candidates.map(() => 0);
    this.quasilinear = this.#candidates.some(({ stiff }) => stiff);
  }

  /** Whether a highest derivative clearly feeds short waves somewhere, so that no grid would do. */
  isIllPosed(): boolean {
    return this.#coefficients().some((values, i) => {
      const { jet, constant } = this.#candidates[i];
      if (constant === undefined) return false;
      const [low, high] = findRange(values.map((value) => dampingSign(jet) * (value + constant)));
      return low < -MOST_BACKWARD_DIFFUSION * Math.max(high, 0);
    });
  }

  /** The terms to move, by row; undefined if they are about the same as the last. */
  update(): Sum[] | undefined {
    const candidates = this.#candidates;
    const shifts = this.#coefficients().map((values, i) => chooseShift(candidates[i], values));
    const isSettled = (shift: number, i: number) =>
      !candidates[i].watched || Math.abs(shift - this.#shifts[i]) <= MOST_SHIFT_CHANGE * Math.abs(shift);
    if (shifts.every(isSettled)) return undefined;
    this.#shifts = shifts;
    const terms = shifts.flatMap((shift, i) => shift === 0 ? [] : linearTerm(shift, candidates[i].jet));
    return Array.from(
      { length: this.#components },
      (_, row) => terms.filter(({ factors }) => factors[0].field === row),
    );
  }
}
