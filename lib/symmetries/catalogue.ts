import type { Equation } from "../equations/equation.ts";
import { rightSideOf } from "../equations/jet.ts";
import { type BasisField, basisOf, DEFAULT_DEGREE } from "./basis.ts";
import { type SignChange, signChangesOf } from "./discrete.ts";
import { galphaOf } from "./galpha.ts";
import { superpositionOf } from "./superposition.ts";
import type { MixingSymmetry, Symmetry } from "./symmetry.ts";

/** All that is derived from an equation. */
export interface Catalogue {
  readonly basis: readonly BasisField[];
  readonly mixing: readonly MixingSymmetry[];
  readonly signChanges: readonly SignChange[];
  /** What can augment data, in canonical order. */
  readonly usable: readonly Symmetry[];
}

const MOST_CATALOGUES = 64;
const catalogues = new Map<string, Catalogue>();

/** The symmetries of an equation. They are kept, so asking again is cheap and gives the same values. */
export function catalogueOf(equation: Equation, degree: number = DEFAULT_DEGREE): Catalogue {
  const key = `${degree} ${equation.text}`;
  let catalogue = catalogues.get(key);
  if (catalogue) return catalogue;
  const basis = basisOf(rightSideOf(equation), degree), signChanges = signChangesOf(equation);
  const mixing = [galphaOf(equation), superpositionOf(equation)].filter((rule) => rule !== undefined);
  const usable = [
    ...basis.flatMap(({ group }) => group ?? []),
    ...mixing,
    ...signChanges.flatMap(({ group }) => group ?? []),
  ];
  if (catalogues.size >= MOST_CATALOGUES) catalogues.clear();
  catalogues.set(key, catalogue = { basis, mixing, signChanges, usable });
  return catalogue;
}
