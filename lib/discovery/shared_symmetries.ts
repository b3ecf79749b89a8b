import type { Equation } from "../equations/equation.ts";
import { isIdentity } from "../numerics/matrix.ts";
import { deriveCatalogue } from "../symmetries/catalogue.ts";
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
  const actions = others.map((other) => new Set(deriveCatalogue(other).usable.map(describeAction)));
  return deriveCatalogue(equation).usable
    .filter((symmetry) => actions.every((known) => known.has(describeAction(symmetry))));
}

/** Whether a symmetry only moves the data along t, or along an axis of space. */
export function classifyShift(symmetry: Symmetry): "time" | "space" | undefined {
  if (symmetry.kind === "mixing") return undefined;
  const { timeScale, timeShift, space, carriers, at } = symmetry.at(1);
  const [early, late] = [0, 1].map(at);
  const keepsValues = [early, late].every(({ matrix, offset }) =>
    isIdentity(matrix) && offset.every((by) => by === 0)
  );
  const keepsGrid = timeScale === 1 && isIdentity(space) && early.shift.join() === late.shift.join();
  if (!keepsValues || !keepsGrid || carriers.length > 0) return undefined;
  return timeShift === 0 ? "space" : "time";
}
