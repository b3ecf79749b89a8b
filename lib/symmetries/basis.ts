// Names the solutions of the determining equations, and makes groups of those that keep the grid.
import { isPolynomial } from "../equations/system.ts";
import { compareLists } from "../equations/terms.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import type { ConjugateRoots } from "./pencil.ts";
import { InputError } from "../support/errors.ts";
import { Budget, TooMuchWork } from "./budget.ts";
import { type Ansatz, DeterminingEquations, type Solution } from "./determining.ts";
import { integrateFlow } from "./flow.ts";
import { type Graph, isGiven, TIME } from "./graph.ts";
import { labelled, reasonToLeaveOut } from "./left_out.ts";
import { type Motion, obstacleOfMotion, toMotion } from "./motion.ts";
import { listMultipliers } from "./multipliers.ts";
import { findObstacle } from "./obstacle.ts";
import { findRole, isScaling, naturalMultiple, type Role } from "./roles.ts";
import type { PointSymmetry } from "./symmetry.ts";
import {
  addsFunction,
  coefficientOf,
  type FieldTerm,
  isAffine,
  isPolynomialField,
  listTerms,
} from "./vector_field.ts";

/** The total degree of the ansatz, unless another is asked for. The heat equation needs 3. */
export const DEFAULT_DEGREE = 3;

/** The work, in products of terms, allowed for the terms that keep the grid, for all terms, and for the linear ones. */
const MOST_WORK = { usable: 4_000_000, whole: 800_000, lowered: 2_000_000 } as const;
/** The paper's roles are g1 to g4. */
const FIRST_SPARE = 5;

/** A named basis field, with its group or the reason that it has none. */
export interface BasisField extends Solution {
  readonly name: string;
  readonly label: string;
  /** True if it only adds a solution to a solution of a linear equation. */
  readonly superposes: boolean;
  readonly group?: PointSymmetry;
  /** What the group does to data. */
  readonly motion?: Motion;
  /** The parameter of one whole turn, if the group turns the components. */
  readonly turn?: number;
  readonly leftOut?: string;
}

/** The part of an algebra that breaks the grid. */
export interface Remainder {
  /** Named h1 onwards. */
  readonly fields: readonly BasisField[];
  /** Whether the whole ansatz was too much work, so that it was cut down to terms linear in the unknowns. */
  readonly lowered: boolean;
  /** Whether even that was too much work, so that there are no fields. */
  readonly abandoned: boolean;
  /** Whether the ansatz holds more at degree 4 than at 3, and more again at 5. */
  readonly grows: boolean;
}

function setUpEquations(graph: Graph, work: number): DeterminingEquations {
  // The parser's limits bound the work for one field on a line.
  const bounded = graph.axes.length === 1 && graph.places.length === 1 && isPolynomial(graph.system);
  return new DeterminingEquations(graph, new Budget(bounded ? Infinity : work));
}

function superposes(graph: Graph, { pivot }: Solution): boolean {
  return graph.linear && addsFunction(graph, pivot);
}

function makeGroup(graph: Graph, name: string, { label, number, draw }: Role, motion: Motion): PointSymmetry {
  const flow = integrateFlow(graph, motion);
  return {
    kind: "continuous",
    name,
    label,
    shiftsTime: number === 1,
    ...draw,
    at(epsilon) {
      if (Number.isFinite(epsilon)) return flow(epsilon);
      throw new InputError(`The parameter of ${name} must be a finite number, but is ${epsilon}.`);
    },
  };
}

/** An ansatz with the multipliers along some coordinates. */
function widened(
  equations: DeterminingEquations,
  admits: Ansatz["admits"],
  along: readonly number[],
): Ansatz {
  const findRates = (exponent: Polynomial): ConjugateRoots[] => equations.findRates(exponent, admits);
  return { admits, multipliers: listMultipliers(equations.graph, along, findRates) };
}

/**
 * The solutions, with space and time scaled together if that leaves every field as it is. The scaling of time
 * alone then scales the speeds, and keeps the grid. Polynomial systems keep the basis that stored runs name.
 */
function withPlainScaling(graph: Graph, solutions: readonly Solution[]): readonly Solution[] {
  const ofTime = solutions.find(({ pivot, field }) => pivot.direction === TIME && isScaling(field));
  const changed = ofTime && listTerms(ofTime.field).find(({ direction }) => direction > graph.axes.length);
  if (!changed || isPolynomial(graph.system)) return solutions;
  return solutions.map((solution) => {
    if (!graph.axes.includes(solution.pivot.direction) || !isScaling(solution.field)) return solution;
    const share = coefficientOf(solution.field, changed).over(coefficientOf(ofTime.field, changed));
    const field = solution.field.map((part, along) => part.minus(ofTime.field[along].scaled(share)));
    return graph.fields.every(({ variable }) => field[variable].isZero) ? { ...solution, field } : solution;
  });
}

/** What a field does to all fields; or to all but the auxiliaries, if those do not follow by a linear map. */
function wholeMotion(equations: DeterminingEquations, field: Solution["field"]): Motion {
  const { graph } = equations;
  const completed = equations.withDefinitions(field);
  const whole = completed && toMotion(graph, completed, true);
  const keepsGrid = completed && listTerms(completed).every((term) => !findObstacle(graph, term));
  return whole && keepsGrid && !obstacleOfMotion(whole) ? whole : toMotion(graph, field);
}

/** Spare numbers go to the roles along y and z, then to other polynomial fields, and last to those that change what is given. */
function rankForName(graph: Graph, { field, pivot }: Solution, { number = 0 }: Role): number[] {
  return [
    Number(isGiven(graph, pivot.direction)),
    Number(!isPolynomialField(graph, field)),
    number >= FIRST_SPARE ? number : Number.MAX_VALUE,
  ];
}

/**
 * The basis fields that keep the grid, with the paper's names g1 to g4 for its four roles and g5 onwards for
 * others. Training needs only these, and their ansatz is small.
 */
export function solveUsableGroups(graph: Graph, degree: number): BasisField[] {
  const equations = setUpEquations(graph, MOST_WORK.usable);
  const ansatz = widened(equations, (term) => !findObstacle(graph, term), graph.system.steady ? [] : [TIME]);
  const solutions = equations.solve(degree, ansatz).filter((solution) =>
    !reasonToLeaveOut(graph, solution.field) &&
    (isPolynomialField(graph, solution.field) || !superposes(graph, solution))
  );
  const cast = withPlainScaling(graph, solutions).map((found) => {
    const solution = { ...found, field: naturalMultiple(graph, found) };
    const role = findRole(graph, solution, toMotion(graph, solution.field));
    return { solution, role, rank: rankForName(graph, solution, role) };
  });
  const numbered = new Map<number, BasisField>();
  let spare = FIRST_SPARE;
  for (const { solution, role } of cast.sort((a, b) => compareLists(a.rank, b.rank))) {
    const { label, turn, number: wanted = FIRST_SPARE } = role;
    const number = wanted < FIRST_SPARE && !numbered.has(wanted) ? wanted : spare++;
    const name = `g${number}`;
    const motion = wholeMotion(equations, solution.field);
    const group = makeGroup(graph, name, role, motion);
    const added = superposes(graph, solution);
    numbered.set(number, { ...solution, name, label, turn, group, motion, superposes: added });
  }
  return [...numbered].sort(([a], [b]) => a - b).map(([, field]) => field);
}

function keepsGrowing(equations: DeterminingEquations, admits: (term: FieldTerm) => boolean): boolean {
  const { graph } = equations;
  const count = (solutions: readonly Solution[]): number =>
    solutions.filter((one) => !superposes(graph, one)).length;
  let solutions = equations.solve(DEFAULT_DEGREE, { admits });
  // Higher powers of the unknowns are costly, and are tried only where lower ones have occurred.
  const curved = solutions.some(({ field }) => listTerms(field).some((term) => !isAffine(graph, term)));
  const tried = (term: FieldTerm): boolean => admits(term) && (curved || isAffine(graph, term));
  for (const degree of [DEFAULT_DEGREE + 1, DEFAULT_DEGREE + 2]) {
    const more = equations.extend(solutions, degree, { admits: tried });
    if (count(more) === count(solutions)) return false;
    solutions = more;
  }
  return true;
}

/** The result of a derivation, or undefined if it passes its budget. */
function withinBudget<Result>(derive: () => Result): Result | undefined {
  try {
    return derive();
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

function remainderWithin(graph: Graph, degree: number, lowered: boolean): Remainder {
  const equations = setUpEquations(graph, lowered ? MOST_WORK.lowered : MOST_WORK.whole);
  const admits = (term: FieldTerm): boolean => !lowered || isAffine(graph, term);
  const size = ({ field }: Solution): number =>
    isPolynomialField(graph, field) ? Math.max(...field.map((part) => part.degree())) : Number.MAX_VALUE;
  const polynomial = equations.solve(degree, { admits });
  const afresh = (): boolean =>
    keepsGrowing(setUpEquations(graph, MOST_WORK.lowered), (term) => isAffine(graph, term));
  const grows = withinBudget(() => keepsGrowing(equations, admits)) ?? (!lowered && withinBudget(afresh)) ??
    false;
  // Where generators hold arbitrary functions, multipliers would only add more instances of those.
  const widen = (): Solution[] | undefined => {
    equations.budget.renew();
    const ansatz = widened(equations, admits, graph.coordinates);
    return ansatz.multipliers?.length ? equations.solve(degree, ansatz) : undefined;
  };
  const widest = grows ? undefined : withinBudget(widen);
  const others = (widest ?? polynomial)
    .filter((solution) => !superposes(graph, solution) && reasonToLeaveOut(graph, solution.field))
    .sort((a, b) => size(a) - size(b));
  const fields = others.map((solution, index) => ({
    ...solution,
    ...labelled(graph, solution),
    name: `h${index + 1}`,
    superposes: false,
    leftOut: reasonToLeaveOut(graph, solution.field),
  }));
  return { fields, lowered, abandoned: false, grows };
}

/** The rest of the basis. Of the solutions that a linear equation may add, those that break the grid are dropped. */
export function solveRemainder(graph: Graph, degree: number): Remainder {
  return withinBudget(() => remainderWithin(graph, degree, false)) ??
    withinBudget(() => remainderWithin(graph, degree, true)) ??
    { fields: [], lowered: false, abandoned: true, grows: false };
}
