import type { Equation } from "../equations/equation.ts";
import { catalogueOf } from "../symmetries/catalogue.ts";
import { fieldMapOf } from "../symmetries/point_map.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";

/** Equal for symmetries that act alike. Names will not do, since each equation numbers its own. */
function actionOf(symmetry: Symmetry, equation: Equation): string {
  if (symmetry.kind === "mixing") return symmetry.name;
  const { dimensions, components } = equation.system;
  const map = symmetry.at(1);
  const field = fieldMapOf(map, dimensions, components.length);
  const parts = [
    map.timeScale,
    map.timeShift,
    field.space,
    field.carriers,
    [0, 1, 2].map((t) => field.at(t)),
  ];
  return JSON.stringify(
    parts,
    (_, value) => typeof value === "number" ? Number(value.toPrecision(9)) : value,
  );
}

/** The usable symmetries of an equation that all the others have too. */
export function sharedSymmetries(equation: Equation, others: readonly Equation[]): Symmetry[] {
  const actions = others.map((other) =>
    new Set(catalogueOf(other).usable.map((own) => actionOf(own, other)))
  );
  return catalogueOf(equation).usable
    .filter((symmetry) => actions.every((known) => known.has(actionOf(symmetry, equation))));
}
