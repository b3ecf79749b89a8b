// The shifts in space that give the waves of an equation certain phases.
import { Rational } from "../numerics/rational.ts";

/** A shift a must have `vector`·a equal to `turns` whole turns, or to any whole number more. */
export interface PhaseCondition {
  readonly vector: readonly Rational[];
  readonly turns: number;
}

const ROUNDING = 1e-9;

function fractionalPart(turns: number): number {
  return Math.abs(turns - Math.round(turns)) < ROUNDING ? 0 : turns - Math.floor(turns);
}

/** `a` less the whole multiple of `b` that leaves the least along an axis. */
function remainder(a: PhaseCondition, b: PhaseCondition, axis: number): PhaseCondition {
  const { numerator, denominator } = a.vector[axis].over(b.vector[axis]);
  const times = Rational.of(numerator / denominator);
  return {
    vector: a.vector.map((entry, i) => entry.minus(times.times(b.vector[i]))),
    turns: fractionalPart(a.turns - times.toNumber() * b.turns),
  };
}

/** Equivalent conditions in echelon form, by Euclid's algorithm; undefined if they contradict each other. */
function echelon(conditions: readonly PhaseCondition[], dimensions: number): PhaseCondition[] | undefined {
  const basis: PhaseCondition[] = [];
  let rest = conditions;
  for (let axis = 0; axis < dimensions; axis++) {
    const cleared = rest.filter(({ vector }) => vector[axis].sign === 0);
    let [pivot, ...others] = rest.filter(({ vector }) => vector[axis].sign !== 0);
    for (let other of others) {
      while (other.vector[axis].sign !== 0) [pivot, other] = [other, remainder(pivot, other, axis)];
      cleared.push(other);
    }
    if (pivot) basis.push(pivot);
    rest = cleared;
  }
  return rest.every(({ turns }) => fractionalPart(turns) === 0) ? basis : undefined;
}

function solved(basis: readonly PhaseCondition[], dimensions: number): number[] {
  const shift = new Array<number>(dimensions).fill(0);
  for (const { vector, turns } of basis.toReversed()) {
    const numbers = vector.map((entry) => entry.toNumber());
    const axis = numbers.findIndex((k) => k !== 0);
    const missing = 2 * Math.PI * turns - numbers.reduce((sum, k, i) => sum + k * shift[i], 0);
    const period = 2 * Math.PI / Math.abs(numbers[axis]);
    shift[axis] = period * fractionalPart(missing / numbers[axis] / period);
  }
  return shift;
}

/** A shift that meets every condition, if there is one. */
export function shiftMeeting(
  conditions: readonly PhaseCondition[],
  dimensions: number,
): number[] | undefined {
  const basis = echelon(conditions, dimensions);
  return basis && solved(basis, dimensions);
}

/** Shifts whose whole multiples, beside the shifts along all crests, are all that leave some waves as they are. */
export function findPeriods(vectors: readonly (readonly Rational[])[], dimensions: number): number[][] {
  const basis = echelon(vectors.map((vector) => ({ vector, turns: 0 })), dimensions)!;
  return basis.map(({ vector }, own) => {
    const axis = vector.findIndex((entry) => entry.sign !== 0);
    const period = 2 * Math.PI / Math.abs(vector[axis].toNumber());
    // A step in y turns the waves that vary in x too, which a step in x must make up for.
    const earlier = basis.slice(0, own).map(({ vector }) => (
      { vector, turns: -vector[axis].toNumber() * period / (2 * Math.PI) }
    ));
    return solved(earlier, dimensions).with(axis, period);
  });
}
