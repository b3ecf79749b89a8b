// Symmetries that a reader would expect of an equation, but that are ruled out before any data is looked at.
import type { Choice } from "../augmentation/selection.ts";
import { sharedSymmetries } from "../discovery/shared_symmetries.ts";
import type { Equation, Row } from "../equations/equation.ts";
import { isPolynomial } from "../equations/system.ts";
import { deriveCatalogue } from "../symmetries/catalogue.ts";
import type { LeftOutSymmetry } from "./plan_file.ts";

/** The symmetries that an equation would have without its force. A mirror that only needs an offset is not lost. */
function listLostToForce(equation: Equation): LeftOutSymmetry[] {
  const { system } = equation;
  const unforce = (row: Row): Row => ({
    ...row,
    right: row.right.filter(({ wave, factors }) => !wave || factors.length > 0),
  });
  const bare = {
    ...system,
    evolution: system.evolution.map(unforce),
    constraints: system.constraints.map(unforce),
  };
  if (!isPolynomial(system) || JSON.stringify(bare) === JSON.stringify(system)) return [];
  const unforced = { name: equation.name, text: `${equation.text} without its force`, system: bare };
  const shared = sharedSymmetries(unforced, [equation]);
  const own = deriveCatalogue(equation).usable;
  return deriveCatalogue(unforced).usable
    .filter((symmetry) =>
      !shared.includes(symmetry) &&
      !own.some(({ name, kind }) => kind === "discrete" && name === symmetry.name)
    )
    .map(({ name, label, kind }) => ({
      name: kind === "discrete" ? name : `unforced-${name}`,
      label,
      reason: "the force breaks it",
    }));
}

/** What walls or a force take from an equation, and its discrete symmetries that suit no data. */
export function listMissing(equation: Equation, choice: Choice): LeftOutSymmetry[] {
  const { usable, signChanges } = deriveCatalogue(equation);
  const lostToWalls = usable.filter(({ name }) => !choice.symmetries.some((kept) => kept.name === name));
  const all = [
    ...lostToWalls.map(({ name, label }) => ({ name, label, reason: "it does not keep the walls" })),
    ...signChanges.flatMap(({ name, label, leftOut }) => leftOut ? { name, label, reason: leftOut } : []),
    ...listLostToForce(equation),
  ];
  return all.filter(({ name }, place) => all.findIndex((other) => other.name === name) === place);
}
