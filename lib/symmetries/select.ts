import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { InputError } from "../support/errors.ts";
import { deriveCatalogue, inComposingOrder } from "./catalogue.ts";
import type { MixingSymmetry, PointSymmetry, Symmetry } from "./symmetry.ts";

/** "full", "paper", "none", names with commas between them such as "g1,g3", or a list of names and symmetries. */
export type SymmetrySelection = string | readonly (string | Symmetry)[];

function named(equation: Equation, typed: string): readonly Symmetry[] {
  if (typed === "none") return [];
  const catalogue = deriveCatalogue(equation);
  const { usable } = catalogue;
  const name = typed === "gα" ? "galpha" : typed;
  if (name === "full") return usable;
  if (name === "paper" || name === "all") return usable.filter(({ kind }) => kind !== "discrete");
  const found = usable.filter((symmetry) => symmetry.name === name);
  if (found.length > 0) return found;
  const leftOut = [...catalogue.basis, ...catalogue.signChanges].find((entry) => entry.name === name)
    ?.leftOut;
  const cause = leftOut
    ? `The symmetry ${name} of ${equation.name} is left out: ${leftOut}.`
    : `The equation ${equation.name} has no symmetry ${JSON.stringify(name)}.`;
  const choices = usable.map((symmetry) => `${symmetry.name} (${symmetry.label})`).join(", ");
  throw new InputError(`${cause} Choose full, paper, none, or from ${choices}.`);
}

/**
 * The chosen symmetries of an equation, derived from the equation itself, in a fixed order with the caller's
 * own ones last, but quantised boosts before whatever changes the grid. "paper" (or "all") is every continuous
 * group that keeps the grid and every rule that mixes solutions, which for kdv, ks and burgers is the paper's set.
 * "full" adds the discrete symmetries.
 */
export function symmetriesOf(
  equation: Equation | string,
  selection: SymmetrySelection = "paper",
): Symmetry[] {
  const parsed = parseEquation(equation);
  const chosen = new Set<Symmetry>();
  for (const item of [selection].flat()) {
    if (typeof item === "string") {
      for (const name of item.split(",")) named(parsed, name.trim()).forEach((found) => chosen.add(found));
    } else if (typeof item?.sample === "function") chosen.add(item);
    else throw new InputError('symmetries must be names such as "g1,g3", or values made by defineSymmetry.');
  }
  if (chosen.size === 0) return [];
  const derived = deriveCatalogue(parsed).usable.filter((known) => chosen.has(known));
  const ordered = [...new Set([...derived, ...chosen])];
  const repeated = ordered.find(({ name }, index) =>
    ordered.findIndex((other) => other.name === name) < index
  );
  if (repeated) throw new InputError(`Two symmetries are called ${repeated.name}. Rename your own.`);
  return inComposingOrder(ordered);
}

/** The rule of this name that mixes two solutions of an equation. */
export function symmetryOf(equation: Equation | string, name: "galpha" | "superposition"): MixingSymmetry;
/**
 * One symmetry of an equation, by name.
 */
export function symmetryOf(equation: Equation | string, name: string): PointSymmetry;
export function symmetryOf(equation: Equation | string, name: string): Symmetry {
  const found = symmetriesOf(equation, name);
  if (found.length === 1) return found[0];
  throw new InputError(`symmetryOf takes one name, but got "${name}". For several, call symmetriesOf.`);
}
