// The signed permutations that leave a system as it is, found by a search over one field after the other.
import { Rational } from "../numerics/rational.ts";
import { Budget, TooMuchWork } from "./budget.ts";
import { describeUse, findCentres, findSignedFields } from "./centres.ts";
import { fieldAt, type Graph, listComponents, TIME } from "./graph.ts";
import { Invariance } from "./invariance.ts";
import { extended, type SignedMap, unmoved } from "./signed_map.ts";

/** Every element is one of `internal`'s products followed by one of `motions`. */
export interface FiniteGroup {
  readonly invariance: Invariance;
  /** The simplest element for each action on t and the axes that has one. The identity is first, reversals last. */
  readonly motions: readonly SignedMap[];
  /** Generators of the elements that leave t and the axes as they are, but for a shift. */
  readonly internal: readonly SignedMap[];
  /** How many elements those generate. */
  readonly internalOrder: number;
}

/** The terms that a search may compare: a few seconds' worth without offsets, and under a second's with them. */
const MOST_TERMS = { plain: 2_000_000, offset: 200_000 } as const;
const SIGNS = [1, -1];

/** Every order of some variables, their own first. */
function permutations(variables: readonly number[]): number[][] {
  if (variables.length === 0) return [[]];
  return variables.flatMap((first, i) =>
    permutations(variables.toSpliced(i, 1)).map((rest) => [first, ...rest])
  );
}

/** Every signed permutation of t and the axes that keeps t apart. */
function actionsOnPoints({ axes, system }: Graph): SignedMap[] {
  const orders = permutations(axes);
  const signs = axes.reduce<number[][]>(
    (lists) => SIGNS.flatMap((sign) => lists.map((list) => [...list, sign])),
    [[]],
  );
  return (system.steady ? [1] : SIGNS).flatMap((time) =>
    orders.flatMap((order) => signs.map((own) => ({ targets: [TIME, ...order], signs: [time, ...own] })))
  );
}

/** A search for the fields' part of a symmetry, among maps that take each variable's centres to its target's. */
class Search {
  readonly #graph: Graph;
  readonly #signed: ReadonlySet<number>;
  readonly #uses: readonly string[];
  readonly #movable: readonly number[];

  /** `centres` holds those other than 0, for each variable. */
  constructor(
    readonly invariance: Invariance,
    readonly centres: readonly Rational[][],
    readonly budget: Budget,
  ) {
    const graph = this.#graph = invariance.graph;
    this.#signed = findSignedFields(graph);
    this.#uses = graph.names.map((_, variable) => describeUse(graph, variable));
    this.#movable = [...centres.keys()].filter((variable) => centres[variable].length > 0);
  }

  /** Where the next field can go, the plainest first. The two parts of a complex unknown stay together. */
  listSteps(map: SignedMap): SignedMap[] {
    const { variable, role, order, partner } = fieldAt(this.#graph, map.targets.length)!;
    const partnerTarget = partner === undefined ? undefined : map.targets[partner];
    const targets = this.#graph.fields.filter((other) => {
      if (map.targets.includes(other.variable) || other.order !== order || other.role !== role) return false;
      if (this.#uses[other.variable] !== this.#uses[variable]) return false;
      if (partnerTarget !== undefined) return other.partner === partnerTarget;
      return (other.partner === undefined) === (partner === undefined);
    }).map((other) => other.variable);
    targets.sort((a, b) => Number(b === variable) - Number(a === variable));
    return targets.flatMap((target) => SIGNS.map((sign) => extended(map, target, sign)));
  }

  /** A symmetry that starts as `start` does, but for offsets, if there is one. */
  complete(start: SignedMap): SignedMap | undefined {
    const starts = start.targets.reduce(
      (maps, target, variable) =>
        maps.flatMap((map) => this.#withOffsets(map, target, start.signs[variable])),
      [unmoved(0)],
    );
    return this.#first(starts);
  }

  #first(maps: readonly SignedMap[]): SignedMap | undefined {
    for (const map of maps) {
      if (!this.invariance.findShift(map, this.budget, this.#movable)) continue;
      if (map.targets.length === this.#graph.names.length) return map;
      const found = this.#first(
        this.listSteps(map).flatMap(({ targets, signs }) =>
          this.#withOffsets(map, targets.at(-1)!, signs.at(-1)!)
        ),
      );
      if (found) return found;
    }
  }

  #withOffsets(map: SignedMap, target: number, sign: number): SignedMap[] {
    const variable = map.targets.length;
    const [own, others] = [variable, target].map((at) => [Rational.zero, ...this.centres[at]]);
    const offsets = variable === target
      ? own.map((centre) => centre.times(Rational.of(1 - sign)))
      : own.flatMap((centre) => others.map((other) => other.minus(centre.times(Rational.of(sign)))));
    const distinct = new Map(offsets.map((offset) => [`${offset}`, offset]));
    if (sign < 0 && this.#signed.has(variable)) distinct.delete("0");
    return [...distinct.values()].map((offset) => extended(map, target, sign, offset));
  }
}

/** The finite group of a system, up to the shifts that leave its waves as they are. */
export function findFiniteGroup(graph: Graph): FiniteGroup {
  const invariance = new Invariance(graph);
  const plain = new Search(invariance, graph.names.map(() => []), new Budget(MOST_TERMS.plain));
  const centres = graph.names.map((_, variable) =>
    variable === TIME ? [] : findCentres(invariance, variable)
  );
  const centred = centres.flat().length > 0 && new Search(invariance, centres, new Budget(MOST_TERMS.offset));
  const complete = (start: SignedMap): SignedMap[] => {
    const found = plain.complete(start);
    if (found || !centred) return found ? [found] : [];
    try {
      return [centred.complete(start) ?? []].flat();
    } catch (error) {
      // Maps with offsets are rare, so an equation is not refused for their sake.
      if (error instanceof TooMuchWork) return [];
      throw error;
    }
  };
  // One element for each image of a field, among those that fix the fields before it, generates them all.
  const transversals = listComponents(graph).map(({ variable }) =>
    plain.listSteps(unmoved(variable)).slice(1).flatMap(complete)
  );
  return {
    invariance,
    motions: actionsOnPoints(graph).flatMap(complete),
    internal: transversals.flat(),
    internalOrder: transversals.reduce((order, { length }) => order * (1 + length), 1),
  };
}
