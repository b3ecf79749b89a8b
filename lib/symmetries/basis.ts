// Names the solutions of the determining equations, and makes groups of those that keep the grid.
import { InputError } from "../support/errors.ts";
import { Budget, TooMuchWork } from "./budget.ts";
import { DeterminingEquations, type Solution } from "./determining.ts";
import { flowOf } from "./flow.ts";
import type { Graph } from "./graph.ts";
import { labelled, reasonToLeaveOut } from "./left_out.ts";
import { type Motion, motionOf } from "./motion.ts";
import { obstacleOf } from "./obstacle.ts";
import { naturalMultiple, type Role, roleOf } from "./roles.ts";
import type { PointSymmetry } from "./symmetry.ts";
import { addsFunction, type FieldTerm, isAffine, termsOf } from "./vector_field.ts";

/** The total degree of the ansatz, unless another is asked for. The heat equation needs 3. */
export const DEFAULT_DEGREE = 3;

/** The work, in products of terms, allowed for the whole ansatz (a second or two) and for a part of it. */
const MOST_WORK = { whole: 800_000, part: 4_000_000 } as const;
/** The paper's roles are g1 to g4. */
const FIRST_SPARE = 5;

/** A named basis field, with its group or the reason that it has none. */
export interface BasisField extends Solution {
  readonly name: string;
  readonly label: string;
  /** True if it only adds a solution to a solution of a linear equation. */
  readonly superposes: boolean;
  readonly group?: PointSymmetry;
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
  /** Whether the ansatz holds more at degree 4 than at 3, and more again at 5. */
  readonly grows: boolean;
}

function equationsOf(graph: Graph, work: number = MOST_WORK.part): DeterminingEquations {
  // The parser's limits bound the work for one field on a line.
  const bounded = graph.axes.length === 1 && graph.places.length === 1;
  return new DeterminingEquations(graph, new Budget(bounded ? Infinity : work));
}

function superposes(graph: Graph, { pivot }: Solution): boolean {
  return graph.linear && addsFunction(graph, pivot);
}

function groupOf(graph: Graph, name: string, { label, number, draw }: Role, motion: Motion): PointSymmetry {
  const flow = flowOf(graph, motion);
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

/**
 * The basis fields that keep the grid, with the paper's names g1 to g4 for its four roles and g5 onwards for
 * others. Training needs only these, and their ansatz is small.
 */
export function groupsOf(graph: Graph, degree: number): BasisField[] {
  const solutions = equationsOf(graph).solve(degree, (term) => !obstacleOf(graph, term));
  const cast = solutions.filter(({ field }) => !reasonToLeaveOut(graph, field)).map((solution) => {
    const field = naturalMultiple(graph, solution);
    const motion = motionOf(graph, field);
    return { solution: { ...solution, field }, motion, role: roleOf(graph, solution.pivot, motion) };
  });
  const priority = ({ number = 0 }: Role): number => number >= FIRST_SPARE ? number : Number.MAX_VALUE;
  const numbered = new Map<number, BasisField>();
  let spare = FIRST_SPARE;
  for (const { solution, motion, role } of cast.sort((a, b) => priority(a.role) - priority(b.role))) {
    const { label, turn, number: wanted = FIRST_SPARE } = role;
    const number = wanted < FIRST_SPARE && !numbered.has(wanted) ? wanted : spare++;
    const name = `g${number}`;
    const group = groupOf(graph, name, role, motion);
    numbered.set(number, { ...solution, name, label, turn, group, superposes: superposes(graph, solution) });
  }
  return [...numbered].sort(([a], [b]) => a - b).map(([, field]) => field);
}

function keepsGrowing(equations: DeterminingEquations, admits: (term: FieldTerm) => boolean): boolean {
  const { graph } = equations;
  const count = (solutions: readonly Solution[]): number =>
    solutions.filter((one) => !superposes(graph, one)).length;
  let solutions = equations.solve(DEFAULT_DEGREE, admits);
  // Higher powers of the unknowns are costly, and are tried only where lower ones have occurred.
  const curved = solutions.some(({ field }) => termsOf(field).some((term) => !isAffine(graph, term)));
  const tried = (term: FieldTerm): boolean => admits(term) && (curved || isAffine(graph, term));
  for (const degree of [DEFAULT_DEGREE + 1, DEFAULT_DEGREE + 2]) {
    const more = equations.extend(solutions, degree, tried);
    if (count(more) === count(solutions)) return false;
    solutions = more;
  }
  return true;
}

/** What the whole ansatz gives, or the lowered one if that is too much work. */
function orLowered<Result>(derive: (lowered: boolean) => Result): Result {
  try {
    return derive(false);
  } catch (error) {
    if (error instanceof TooMuchWork) return derive(true);
    throw error;
  }
}

function remainderWithin(graph: Graph, degree: number, lowered: boolean): Remainder {
  const equations = equationsOf(graph, lowered ? MOST_WORK.part : MOST_WORK.whole);
  const admits = (term: FieldTerm): boolean => !lowered || isAffine(graph, term);
  const size = ({ field }: Solution): number => Math.max(...field.map((part) => part.degree()));
  const others = equations.solve(degree, admits)
    .filter((solution) => !superposes(graph, solution) && reasonToLeaveOut(graph, solution.field))
    .sort((a, b) => size(a) - size(b));
  const fields = others.map((solution, index) => ({
    ...solution,
    ...labelled(graph, solution),
    name: `h${index + 1}`,
    superposes: false,
    leftOut: reasonToLeaveOut(graph, solution.field),
  }));
  const grows = orLowered((afresh) =>
    afresh
      ? keepsGrowing(equationsOf(graph), (term) => isAffine(graph, term))
      : keepsGrowing(equations, admits)
  );
  return { fields, lowered, grows };
}

/** The rest of the basis. Of the solutions that a linear equation may add, those that break the grid are dropped. */
export function remainderOf(graph: Graph, degree: number): Remainder {
  return orLowered((lowered) => remainderWithin(graph, degree, lowered));
}
