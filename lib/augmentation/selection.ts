import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { identityMap, shiftMap } from "../symmetries/point_map.ts";
import { symmetriesOf, type SymmetrySelection } from "../symmetries/select.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { selectKeepingWalls } from "../symmetries/keep_walls.ts";

/** The symmetries that a selection stands for, and how each came to be in it. */
export interface Choice {
  readonly symmetries: readonly Symmetry[];
  /** Those that the user asked for by name. Only these may stop the work. */
  readonly named: ReadonlySet<string>;
  /** Those that were passed as values, and so keep their own ranges. */
  readonly given: ReadonlySet<Symmetry>;
  /** Whether it includes "full", and so resampling in time. */
  readonly full: boolean;
}

/** The name under which resampling in time has a strength. */
export const RESAMPLING = "resample";

/** Without an equation, each of these selections includes every shift. */
export const EVERY_SHIFT: readonly string[] = ["shifts", "paper", "all", "full"];

/** The shifts along x and y have the names that they have among most equations' symmetries. */
const SHIFT_NAMES = ["g2", "g5", "g6"];

function shiftAlong(axis: number, { axes }: Layout): PointSymmetry {
  return {
    kind: "continuous",
    name: SHIFT_NAMES[axis],
    label: axis === 0 ? "space shift" : `shift in ${AXIS_NAMES[axis]}`,
    at: (distance) => shiftMap(axes.map((_, along) => along === axis ? distance : 0)),
    sample: (random, header) => random.uniform(0, header.axes[axis].length),
  };
}

/** What data may have whatever its equation, if nothing in that depends on t, x or y. */
function listShifts(layout: Layout): PointSymmetry[] {
  const inTime: PointSymmetry = {
    kind: "continuous",
    name: "g1",
    label: "time shift",
    shiftsTime: true,
    at: (timeShift) => ({ ...identityMap, timeShift }),
    sample: (random, { frames, dt }) => random.uniform(0, frames * dt),
  };
  return [inTime, ...layout.axes.map((_, axis) => shiftAlong(axis, layout))];
}

function chooseShifts(names: readonly string[], layout: Layout): Symmetry[] {
  const shifts = listShifts(layout);
  const choices = ["none", "shifts", ...shifts.map(({ name }) => name)];
  const stray = names.find((name) => ![...choices, ...EVERY_SHIFT].includes(name));
  if (stray !== undefined) {
    throw new InputError(
      `Without an equation there is no symmetry ${JSON.stringify(stray)}. Choose from ${
        choices.join(", ")
      }, or give the equation.`,
    );
  }
  const every = names.some((name) => EVERY_SHIFT.includes(name));
  return shifts.filter(({ name }) => every || names.includes(name));
}

/**
 * Resolves a selection. Without an equation there are only the shifts, and symmetries of one's own.
 * Between walls it has those that keep them, for the unfolded data.
 */
export function chooseSymmetries(
  equation: Equation | undefined,
  selection: SymmetrySelection,
  layout: Layout,
): Choice {
  const items = [selection].flat();
  const names = items.flatMap((item) =>
    typeof item === "string" ? item.split(",").map((name) => name.trim()) : []
  );
  const given = new Set(items.filter((item) => typeof item !== "string"));
  const named = new Set([
    ...names.map((name) => name.replace("α", "alpha")),
    ...[...given].map(({ name }) => name),
  ]);
  const all = equation ? symmetriesOf(equation, selection) : [...chooseShifts(names, layout), ...given];
  const symmetries = selectKeepingWalls(all, layout, equation);
  const lost = all.find(({ name }) => named.has(name) && !symmetries.some((kept) => kept.name === name));
  if (lost) {
    throw new InputError(
      `${lost.name} (${lost.label}) does not keep the walls. Leave it out of the symmetries.`,
    );
  }
  return { symmetries, named, given, full: equation !== undefined && names.includes("full") };
}

const MOST_STRENGTH = 100;

/** Refuses a strength that is no number in range, or that belongs to nothing in the choice. */
export function requireStrengths(
  strengths: Readonly<Record<string, number>>,
  { symmetries, full }: Choice,
): void {
  const names = [...symmetries.map(({ name }) => name), ...full ? [RESAMPLING] : []];
  if (typeof strengths !== "object" || strengths === null) {
    throw new InputError("strengths must be an object such as { g3: 0.5 }.");
  }
  for (const [name, strength] of Object.entries(strengths)) {
    if (!names.includes(name)) {
      throw new InputError(
        `A strength is given for ${JSON.stringify(name)}, which is not in use. In use: ${
          names.join(", ") || "nothing"
        }.`,
      );
    }
    if (typeof strength === "number" && strength >= 0 && strength <= MOST_STRENGTH) continue;
    throw new InputError(
      `The strength of ${name} must be a number from 0 to ${MOST_STRENGTH}, but is ${strength}.`,
    );
  }
}
