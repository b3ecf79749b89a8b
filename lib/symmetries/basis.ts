// Names the solutions of the determining equations, and makes groups of those that keep the grid.
import { T, U, X } from "../equations/jet.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import { addsFunction, type Solution, solveDeterminingEquations } from "./determining.ts";
import { flowOf } from "./flow.ts";
import type { PointSymmetry } from "./symmetry.ts";
import { coefficientOf, type FieldTerm, obstacleOf, termsOf, type VectorField } from "./vector_field.ts";

/** The total degree of the ansatz, unless another is asked for. The heat equation needs 3. */
export const DEFAULT_DEGREE = 3;

/** A named basis field, with its group or the reason that it has none. */
export interface BasisField extends Solution {
  readonly name: string;
  readonly label: string;
  /** True if it only adds a solution to a solution of a linear equation. */
  readonly superposes: boolean;
  readonly group?: PointSymmetry;
  readonly leftOut?: string;
}

interface Role {
  readonly label: string;
  /** The number that the paper gives this role. */
  readonly number?: number;
  /** Parameters are drawn from plus or minus this. */
  readonly range?: number;
}

/** The paper's bound on the boost, and so on what a group may add to u. */
const LARGEST_OFFSET = 0.4;

/** Roles by the direction and the powers of t, x and u of the pivot. */
const ROLES: Readonly<Record<string, Role>> = {
  "t 000": { label: "time shift", number: 1 },
  "x 000": { label: "space shift", number: 2 },
  "x 100": { label: "Galilean boost", number: 3, range: LARGEST_OFFSET },
  "x 010": { label: "scaling", number: 4, range: 0.05 },
  "t 100": { label: "time scaling", number: 4, range: 0.05 },
  "u 001": { label: "amplitude scaling", range: 0.25 },
  "u 000": { label: "shift of u", range: LARGEST_OFFSET },
};

/** Labels of fields that break the grid, by a term that marks them. The first that occurs counts. */
const MARKS: readonly (readonly [FieldTerm, string])[] = [
  [{ direction: T, powers: [2, 0, 0] }, "projective"],
  [{ direction: X, powers: [0, 2, 0] }, "projective in x"],
  [{ direction: X, powers: [1, 0, 0] }, "Galilean boost"],
  [{ direction: U, powers: [0, 1, 0] }, "tilt of u"],
];

function roleOf({ direction, powers }: FieldTerm): Role {
  return ROLES[`${"txu"[direction]} ${powers.join("")}`] ?? { label: "time-dependent shift", range: 0.05 };
}

function groupOf(name: string, { label, number, range = 0 }: Role, field: VectorField): PointSymmetry {
  const flow = flowOf(field);
  const offsets = field[U].monomials.filter(({ powers }) => !powers[U]).map((term) =>
    term.coefficient.toNumber()
  );
  const bound = Math.min(range, LARGEST_OFFSET / Math.max(0, ...offsets.map(Math.abs)));
  return {
    kind: "continuous",
    name,
    label,
    shiftsTime: number === 1,
    ...bound > 0 && { range: bound },
    at(epsilon) {
      if (Number.isFinite(epsilon)) return flow(epsilon);
      throw new InputError(`The parameter of ${name} must be a finite number, but is ${epsilon}.`);
    },
    sample: number === 1
      ? (random, { frames, dt }) => random.uniform(0, frames * dt)
      : number === 2
      ? (random, { length }) => random.uniform(0, length)
      : (random) => random.uniform(-bound, bound),
  };
}

function leftOutField(solution: Solution, name: string): BasisField {
  const terms = termsOf(solution.field), obstacles = new Set(terms.flatMap((term) => obstacleOf(term) ?? []));
  const plain = terms.every(({ direction, powers }) => direction === U || powers[U] === 0) &&
    solution.field[T].degree() <= 2 && solution.field[T].degree(X) === 0 && solution.field[X].degree(X) <= 2;
  const mark = plain ? MARKS.find(([term]) => coefficientOf(solution.field, term).sign !== 0) : undefined;
  const scale = coefficientOf(solution.field, mark?.[0] ?? solution.pivot).power(-1);
  return {
    pivot: solution.pivot,
    field: solution.field.map((part) => part.scaled(scale)),
    name,
    label: mark?.[1] ?? "nonlinear change of variables",
    superposes: false,
    leftOut: [...obstacles].join("; "),
  };
}

/**
 * The basis: first the fields that keep the grid, with the paper's names g1 to g4 for its four roles and g5
 * onwards for others; then the rest, h1 onwards. Of the solutions that a linear equation may add to u, only
 * the constant is periodic, and only it is kept.
 */
export function basisOf(rightSide: Polynomial, degree: number): BasisField[] {
  const superposes = ({ pivot }: Solution): boolean => rightSide.degree() <= 1 && addsFunction(pivot);
  const keepsGrid = ({ field }: Solution): boolean => !termsOf(field).some(obstacleOf);
  const solutions = solveDeterminingEquations(rightSide, degree);
  const numbered = new Map<number, BasisField>();
  let spare = 5;
  for (const solution of solutions.filter(keepsGrid)) {
    const role = roleOf(solution.pivot);
    const number = role.number && !numbered.has(role.number) ? role.number : spare++, name = `g${number}`;
    const group = groupOf(name, role, solution.field);
    numbered.set(number, { ...solution, name, label: role.label, superposes: superposes(solution), group });
  }
  const size = ({ field }: Solution): number => Math.max(...field.map((part) => part.degree()));
  const others = solutions.filter((solution) => !keepsGrid(solution) && !superposes(solution))
    .sort((a, b) => size(a) - size(b));
  return [
    ...[...numbered].sort(([a], [b]) => a - b).map(([, field]) => field),
    ...others.map((solution, index) => leftOutField(solution, `h${index + 1}`)),
  ];
}
