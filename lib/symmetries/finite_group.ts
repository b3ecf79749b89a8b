// The signed permutations that leave a system as it is, found by a search over one field after the other.
import { Budget } from "./budget.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { Invariance } from "./invariance.ts";
import { extended, type SignedMap, unmoved } from "./signed_map.ts";

/** Every element is one of `internal`'s products followed by one of `motions`. */
export interface FiniteGroup {
  readonly invariance: Invariance;
  /** The simplest element for each action on t and the axes that has one. The identity is first, reversals last. */
  readonly motions: readonly SignedMap[];
  /** Generators of the elements that leave t and the axes as they are, but for a shift. */
  readonly internal: readonly SignedMap[];
}

/** The terms that one search may compare: a second or two. */
const MOST_TERMS = 500_000;
const SIGNS = [1, -1];

/** Every order of some variables, their own first. */
function permutations(variables: readonly number[]): number[][] {
  if (variables.length === 0) return [[]];
  return variables.flatMap((first, i) =>
    permutations(variables.toSpliced(i, 1)).map((rest) => [first, ...rest])
  );
}

/** Every signed permutation of t and the axes that keeps t apart. */
function actionsOnPoints({ axes }: Graph): SignedMap[] {
  const orders = permutations(axes);
  const signs = axes.reduce<number[][]>(
    (lists) => SIGNS.flatMap((sign) => lists.map((list) => [...list, sign])),
    [[]],
  );
  return SIGNS.flatMap((time) =>
    orders.flatMap((order) => signs.map((own) => ({ targets: [TIME, ...order], signs: [time, ...own] })))
  );
}

/** Where the next field can go, the plainest first. The two parts of a complex unknown stay together. */
function stepsFrom(graph: Graph, map: SignedMap): SignedMap[] {
  const { variable, order, partner } = fieldAt(graph, map.targets.length)!;
  const partnerTarget = partner === undefined ? undefined : map.targets[partner];
  const targets = graph.fields.filter((other) => {
    if (map.targets.includes(other.variable) || other.order !== order) return false;
    if (partnerTarget !== undefined) return other.partner === partnerTarget;
    return (other.partner === undefined) === (partner === undefined);
  }).map((other) => other.variable);
  targets.sort((a, b) => Number(b === variable) - Number(a === variable));
  return targets.flatMap((target) => SIGNS.map((sign) => extended(map, target, sign)));
}

/** The finite group of a system, up to the shifts that leave its waves as they are. */
export function finiteGroupOf(graph: Graph): FiniteGroup {
  const invariance = new Invariance(graph);
  const budget = new Budget(MOST_TERMS);
  const completed = (map: SignedMap): SignedMap | undefined => {
    if (!invariance.shiftOf(map, budget)) return undefined;
    if (map.targets.length === graph.names.length) return map;
    return stepsFrom(graph, map).values().map(completed).find((found) => found !== undefined);
  };
  // One element for each image of a field, among those that fix the fields before it, generates them all.
  const departures = graph.fields.filter(({ order }) => order > 0).flatMap(({ variable }) =>
    stepsFrom(graph, unmoved(variable)).slice(1)
  );
  return {
    invariance,
    motions: actionsOnPoints(graph).flatMap((action) => completed(action) ?? []),
    internal: departures.flatMap((departure) => completed(departure) ?? []),
  };
}
