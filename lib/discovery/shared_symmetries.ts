import type { Equation } from "../equations/equation.ts";
import { catalogueOf } from "../symmetries/catalogue.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";

/** Equal for symmetries that act alike. Names will not do, since each equation numbers its own. */
function describeAction(symmetry: Symmetry): string {
  if (symmetry.kind === "mixing") return symmetry.name;
  const { timeScale, timeShift, space, carriers, at } = symmetry.at(1);
  const parts = [timeScale, timeShift, space, carriers, [0, 1, 2].map(at)];
  return JSON.stringify(
    parts,
    (_, value) => typeof value === "number" ? Number(value.toPrecision(9)) : value,
  );
}

/** The usable symmetries of an equation that all the others have too. */
export function sharedSymmetries(equation: Equation, others: readonly Equation[]): Symmetry[] {
  const actions = others.map((other) => new Set(catalogueOf(other).usable.map(describeAction)));
  return catalogueOf(equation).usable
    .filter((symmetry) => actions.every((known) => known.has(describeAction(symmetry))));
}
