import type { Equation } from "../equations/equation.ts";
import {
  type BasisField,
  DEFAULT_DEGREE,
  type Remainder,
  solveRemainder,
  solveUsableGroups,
} from "./basis.ts";
import { listSignChanges, type SignChange } from "./discrete.ts";
import { findFiniteGroup, type FiniteGroup } from "./finite_group.ts";
import { findGalpha } from "./galpha.ts";
import { buildGraph, type Graph } from "./graph.ts";
import { findSuperposition } from "./superposition.ts";
import type { MixingSymmetry, Symmetry } from "./symmetry.ts";
import { Memo } from "../support/memo.ts";

/** All that is derived from an equation. */
export interface Catalogue {
  readonly graph: Graph;
  /** The whole basis. Like `remainder`, it is derived when it is first read, since training does without it. */
  readonly basis: readonly BasisField[];
  readonly remainder: Remainder;
  readonly mixing: readonly MixingSymmetry[];
  readonly finiteGroup: FiniteGroup;
  readonly signChanges: readonly SignChange[];
  /** What can augment data, in canonical order. */
  readonly usable: readonly Symmetry[];
}

const MOST_CATALOGUES = 64;
const catalogues = new Memo<string, Catalogue>(MOST_CATALOGUES);

/** The same order, but quantised boosts follow g1 and g2 at once, before anything changes the grid that they fit. */
export function inComposingOrder(symmetries: Symmetry[]): Symmetry[] {
  const boosts = symmetries.filter((symmetry) => "quantum" in symmetry);
  if (boosts.length === 0) return symmetries;
  const shifts = symmetries.filter(({ name }) => name === "g1" || name === "g2");
  return [...new Set([...shifts, ...boosts, ...symmetries])];
}

function derive(equation: Equation, degree: number): Catalogue {
  const graph = buildGraph(equation.system);
  const groups = solveUsableGroups(graph, degree);
  const finiteGroup = findFiniteGroup(graph);
  const signChanges = listSignChanges(finiteGroup, groups);
  const mixing = [findGalpha(equation), findSuperposition(equation)].filter((rule) => rule !== undefined);
  let remainder: Remainder | undefined;
  return {
    graph,
    get remainder(): Remainder {
      return remainder ??= solveRemainder(graph, degree);
    },
    get basis(): BasisField[] {
      return [...groups, ...this.remainder.fields];
    },
    mixing,
    finiteGroup,
    signChanges,
    usable: inComposingOrder([
      ...groups.map(({ group }) => group!),
      ...mixing,
      ...signChanges.flatMap(({ group }) => group ?? []),
    ]),
  };
}

/** The symmetries of an equation. They are kept, so asking again is cheap and gives the same values. */
export function deriveCatalogue(equation: Equation, degree: number = DEFAULT_DEGREE): Catalogue {
  return catalogues.get(`${degree} ${equation.text}`, () => derive(equation, degree));
}
