// A system linearised about one state, with its coefficients frozen at one point.
import { Random } from "../numerics/random.ts";
import { Rational } from "../numerics/rational.ts";
import type { Factor, System, SystemTerm } from "./equation.ts";
import { type Entry, leftEntries, pickEvenly } from "./characteristic.ts";
import { rightTerms } from "./system.ts";
import { highestOrder, termDegree, totalOrder } from "./terms.ts";

/** The value of each derivative of each field. */
export type State = (factor: Factor) => number;

export const REST: State = () => 0;

function coefficientAt({ fraction, wave }: SystemTerm, point: readonly number[]): Rational {
  const size = wave ? Math[wave.kind](wave.vector.reduce((angle, k, axis) => angle + k * point[axis], 0)) : 1;
  return Rational.parse(fraction).times(Rational.parse(size));
}

/** Left sides minus right sides, as a matrix of operators on small disturbances of all the fields. */
export function frozenEntries(system: System, state: State, point: readonly number[]): Entry[] {
  const { evolution, constraints } = system;
  const rights = [...evolution, ...constraints].flatMap(({ right }, row) =>
    right.flatMap((term) =>
      term.factors.map((varied): Entry => {
        const coefficient = term.factors.reduce(
          (result, factor) =>
            result.times(Rational.parse(state(factor)).power(factor.power - Number(factor === varied))),
          coefficientAt(term, point).times(Rational.of(-varied.power)),
        );
        return { row, column: varied.field, coefficient, rate: 0, orders: varied.orders };
      })
    )
  );
  const lefts = [...leftEntries(evolution, 0, 1), ...leftEntries(constraints, evolution.length, 0)];
  return [...lefts, ...rights.filter(({ coefficient }) => coefficient.sign !== 0)];
}

/** Points spread over the longest period of the waves, in no pattern that a wave could share. */
export function samplePoints(system: System, count: number): number[][] {
  const waves = rightTerms(system).flatMap(({ wave }) => wave ? [wave.vector] : []);
  const periods = Array.from(
    { length: system.dimensions },
    (_, axis) =>
      Math.max(
        0,
        ...waves.filter((vector) => vector[axis] !== 0).map((vector) => 2 * Math.PI / Math.abs(vector[axis])),
      ),
  );
  const steps = [Math.SQRT2 - 1, (Math.sqrt(5) - 1) / 2, Math.sqrt(3) - 1];
  return Array.from(
    { length: count },
    (_, j) => periods.map((period, axis) => period * (j + 1) * steps[axis]),
  );
}

/** The sizes of the fields at which two terms with the same highest derivative balance, and some far outside. */
function balancingSizes(system: System): number[] {
  const terms = rightTerms(system);
  const balances = terms.flatMap((a) =>
    terms.filter((b) =>
      highestOrder([a]) > 0 && highestOrder([a]) === highestOrder([b]) && termDegree(b) > termDegree(a)
    )
      .map((b) => Math.abs(a.coefficient / b.coefficient) ** (1 / (termDegree(b) - termDegree(a))))
  );
  const sizes = pickEvenly(balances, 8);
  return pickEvenly([sizes[0] / 1e3, sizes[0] / 3, ...sizes, sizes.at(-1)! * 3, sizes.at(-1)! * 1e3], 12);
}

/** Uniform states of each size and sign, then states in which every field and derivative has its own. */
export function sampleStates(system: System): State[] {
  const values = balancingSizes(system).flatMap((size) => [size, -size]);
  const uniform = values.map((value): State => (factor) => totalOrder(factor) === 0 ? value : 0);
  const mixed = Array.from({ length: 60 }, (_, sample): State => (factor) => {
    if (sample % 2 === 0 && totalOrder(factor) > 0) return 0;
    return values[new Random(0, `${sample} ${factor.field} ${factor.orders}`).integer(values.length)];
  });
  return [...uniform, ...mixed];
}
