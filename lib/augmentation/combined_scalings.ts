// Scalings that must leave something as it is, such as dx or a bounded axis. One that changes it alone may keep it
// together with others: the logarithms of their factors add, so the combinations are a null space.
import type { Layout } from "../grids/trajectory.ts";
import { fitToGiven, fitToLayout } from "../symmetries/fitting.ts";
import { compose } from "../symmetries/point_map.ts";
import type { PointMap, PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";

/** Something that no scaling may change: the length of an axis, the time step, or a parameter by its place. */
export interface Invariant {
  readonly of: { readonly axis: number } | "time" | { readonly parameter: number };
  /** Why a scaling that must change it is left out. */
  readonly reason: string;
}

/** A symmetry as it will be used, or why it cannot be. */
export interface Combined {
  readonly symmetry: Symmetry;
  readonly reason?: string;
}

/** Some scalings with a factor on the parameter of each, and the rate at which together they change each invariant. */
interface Combination {
  readonly factors: ReadonlyMap<PointSymmetry, number>;
  readonly rates: readonly number[];
}

const ROUNDING = 1e-9;

function factorOn({ of }: Invariant, map: PointMap, layout: Layout): number {
  if (of === "time") return map.timeScale;
  if ("axis" in of) return fitToLayout(map, layout).space[of.axis * (layout.axes.length + 1)];
  return fitToGiven(map, layout).at(0).matrix[of.parameter * (layout.given!.length + 1)];
}

/** `own`, plus as much of `pivot` as cancels the first invariant that the pivot changes. */
function eliminate(own: Combination, pivot: Combination): Combination {
  const place = pivot.rates.findIndex((rate) => rate !== 0);
  const times = -own.rates[place] / pivot.rates[place];
  if (times === 0) return own;
  const factors = new Map(own.factors);
  for (const [scaling, factor] of pivot.factors) {
    factors.set(scaling, (factors.get(scaling) ?? 0) + times * factor);
  }
  return { factors, rates: own.rates.map((rate, i) => dropRounding(rate + times * pivot.rates[i])) };
}

function dropRounding(value: number): number {
  return Math.abs(value) < ROUNDING ? 0 : value;
}

function snapToOne(factor: number): number {
  return 1 + dropRounding(factor - 1) === 1 ? 1 : factor;
}

/** The group of a combination. It keeps the name of its last scaling, which the others only balance. */
function joinScalings(leading: PointSymmetry, { factors }: Combination): PointSymmetry {
  const parts = [...factors].filter(([, factor]) => dropRounding(factor) !== 0);
  if (parts.length === 1) return leading;
  return {
    ...leading,
    label: `${leading.label}, balanced by ${parts.slice(1).map(([{ name }]) => name).join(" and ")}`,
    at(epsilon) {
      const map = compose(...parts.map(([scaling, factor]) => scaling.at(factor * epsilon)));
      return { ...map, timeScale: snapToOne(map.timeScale), space: map.space.map(snapToOne) };
    },
  };
}

/** The same list, in which each scaling keeps the invariants, with the help of earlier ones, or has a reason. */
export function combineScalings(
  symmetries: readonly Symmetry[],
  invariants: readonly Invariant[],
  layout: Layout,
): Combined[] {
  const pivots: Combination[] = [];
  return symmetries.map((symmetry) => {
    if (symmetry.kind !== "continuous" || symmetry.quantum || invariants.length === 0) return { symmetry };
    const epsilon = symmetry.range ?? 1;
    const map = symmetry.at(epsilon);
    const rates = invariants.map((invariant) =>
      dropRounding(Math.log(Math.abs(factorOn(invariant, map, layout)))) / epsilon
    );
    const reduced = pivots.reduce(eliminate, { factors: new Map([[symmetry, 1]]), rates });
    if (reduced.rates.every((rate) => rate === 0)) return { symmetry: joinScalings(symmetry, reduced) };
    pivots.push(reduced);
    return { symmetry, reason: invariants[reduced.rates.findIndex((rate) => rate !== 0)].reason };
  });
}
