// Whether an equation can be solved forward in time. Only what solves asks: symmetries and given data need no solver.
import { InputError } from "../support/errors.ts";
import { WeakMemo } from "../support/memo.ts";
import { whyBeyondSolver } from "./beyond_solver.ts";
import { determinantAlong, directionsFor, leftEntries, type SeriesTerm, toSeries } from "./characteristic.ts";
import type { Equation, Row, System } from "./equation.ts";
import { failOnDependence } from "./normal_form.ts";
import { distinctRoots, modulus, ON_AXIS, over, ZERO } from "./roots.ts";
import { isPolynomial } from "./system.ts";
import { whyIllPosed } from "./well_posed.ts";

/** An operator's determinant along one direction. */
interface Ray {
  readonly direction: readonly number[];
  readonly series: readonly SeriesTerm[];
}

function determinantRays(rows: readonly Row[], first: number, dimensions: number): Ray[] {
  const entries = leftEntries(rows, 0, 0).map((entry) => ({ ...entry, column: entry.column - first }));
  const budget = { left: 50_000 };
  return directionsFor(entries, dimensions).flatMap((direction) => {
    const determinant = determinantAlong(entries, rows.length, direction, budget);
    return determinant ? [{ direction, series: toSeries(determinant) }] : [];
  });
}

function describe(direction: readonly number[], k: number): string {
  const entries = direction.map((entry) => Number((entry * k).toPrecision(4)));
  return entries.length === 1 ? `the wave number ${entries[0]}` : `the wave vector (${entries.join(", ")})`;
}

/** Whether the determinant is real, up to one factor, and of opposite signs on two rays of one quadrant. */
function changesSign(a: Ray, b: Ray): boolean {
  if (a.direction.some((entry, axis) => Math.sign(entry) !== Math.sign(b.direction[axis]))) return false;
  const ratios = [...a.series, ...b.series].map(({ value }) => over(value, a.series[0].value));
  const [first, second] = [a, b].map(({ series }) =>
    series.reduce((x, y) => x.order > y.order ? x : y).value
  );
  return ratios.every((ratio) => Math.abs(ratio.im) < ON_AXIS * modulus(ratio)) && over(first, second).re < 0;
}

/** Where a determinant vanishes, other than at the origin or along a whole axis. */
function findResonance(rays: readonly Ray[]): string | undefined {
  for (const { direction, series } of rays) {
    if (series.length === 0) {
      if (direction.includes(0)) continue;
      return `every multiple of ${describe(direction, 1)}`;
    }
    const degree = Math.max(...series.map(({ order }) => order));
    const coefficients = Array.from(
      { length: degree + 1 },
      (_, j) => series.find(({ order }) => order === j)?.value ?? ZERO,
    );
    const root = distinctRoots(coefficients).find((root) => Math.abs(root.im) < ON_AXIS * modulus(root));
    if (root) return describe(direction, Math.abs(root.re));
  }
  const crosses = rays.some((a) => rays.some((b) => a !== b && changesSign(a, b)));
  return crosses ? "the wave vectors of some direction" : undefined;
}

/** Refuses equations that repeat one another, so that they do not define all their unknowns. */
export function requireIndependent({ evolution, constraints, dimensions }: System): void {
  const areDependent = (rows: readonly Row[], first: number): boolean => {
    const rays = rows.length > 1 ? determinantRays(rows, first, dimensions) : [];
    return rays.length > 0 && rays.every(({ series }) => series.length === 0);
  };
  if (areDependent(evolution, 0)) failOnDependence(false);
  if (areDependent(constraints, evolution.length)) failOnDependence(true);
}

/** Why the time derivatives or the auxiliaries cannot be found at some wave number, if they cannot. */
function whySingular({ evolution, constraints, dimensions }: System): string | undefined {
  const rates = determinantRays(evolution, 0, dimensions);
  if (rates.some(({ series }) => series.every(({ order }) => order > 0))) {
    return "The operator on the time derivative vanishes at the wave number 0, so the mean has no equation. Use a " +
      'constraint: "w_t = F; w = Δpsi" for Δpsi_t = F, or "u_t = v; v_x = F" for u_xt = F.';
  }
  const stalled = findResonance(rates);
  if (stalled) {
    return `The operator on the time derivative vanishes at ${stalled}, where the equation cannot be solved for it. ` +
      "Check its signs: u_t - u_xxt has no such zero.";
  }
  const resonant = findResonance(determinantRays(constraints, evolution.length, dimensions));
  return resonant && `A constraint cannot be solved, as its operator vanishes at ${resonant}. ` +
      "Check its signs: Δv and v - Δv have no such zero.";
}

const reasons = new WeakMemo<System, string | undefined>();

/** Why an equation cannot be solved forward in time, with a remedy, in sentences. Undefined if it can. */
export function whyUnsolvable({ system, text }: Equation): string | undefined {
  return reasons.get(
    system,
    () =>
      isPolynomial(system)
        ? whySingular(system) ?? whyIllPosed(system, text)
        : whyBeyondSolver(system, text) ??
          whySingular({ ...system, constraints: system.constraints.filter(({ left }) => left.length > 0) }),
  );
}

/** Refuses an equation that cannot be solved forward in time. */
export function requireSolvable(equation: Equation): void {
  const reason = whyUnsolvable(equation);
  if (reason) throw new InputError(reason);
}
